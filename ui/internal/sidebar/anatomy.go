package sidebar

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/review"
	"ictus/ui/internal/anatomy"
	"ictus/ui/internal/video"
)

// listAnatomy says what the case has besides its recordings. A click offers the
// ways to change it.
func (v *View) listAnatomy(st *review.State) {
	h := v.host
	line := func(title, detail, hint string, items func() []*fyne.MenuItem) item {
		return item{title: title, detail: detail, hint: hint, icon: theme.MoreVerticalIcon(), menu: items}
	}
	brain := line("Brain", "template", "Open the patient's own anatomy", func() []*fyne.MenuItem { return anatomy.BrainItems(h) })
	if paths := st.Content.Anatomy; len(paths) > 0 {
		brain.detail, brain.hint = "the patient's", strings.Join(paths, ", ")
	}
	contacts := "none"
	if n := len(st.Implantation.Contacts); n > 0 {
		contacts = fmt.Sprint(n, " placed")
	}
	resection := "none"
	if saved := st.Content.Resection; saved.Mask != "" {
		resection = "mask"
	} else if len(saved.Contacts) > 0 {
		resection = fmt.Sprint(len(saved.Contacts), " contacts")
	}
	film := "none"
	if st.Recording().Video.Path != "" {
		film = "loaded"
	}
	v.anatomy.setItems(h, []item{
		brain,
		line("Contacts", contacts, "Load the contacts' positions, or place electrodes on a CT", func() []*fyne.MenuItem { return anatomy.ContactItems(h) }),
		line("Resection", resection, "What was removed or coagulated: findings then say whether they lie inside", func() []*fyne.MenuItem { return anatomy.ResectionItems(h) }),
		line("Video", film, "The patient's video for this recording", func() []*fyne.MenuItem { return video.Items(h) }),
	})
}
