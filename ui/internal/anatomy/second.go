package anatomy

import (
	"context"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// SecondItems offers what can be done about the second implantation.
func SecondItems(h *host.Host) []*fyne.MenuItem {
	st := h.State()
	none := len(st.Second.Contacts) == 0
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Load its positions, or its case…", func() { AskSecond(h) }),
		{Label: "Show it beside the first", Checked: st.View.Brain.Second, Disabled: none && !st.View.Brain.Second, Action: func() {
			h.Look(func(v *casefile.View) { v.Brain.Second = !v.Brain.Second })
		}},
		{Label: "Remove it", Disabled: none, Action: func() { h.Try(h.Session.SetSecond(casefile.Second{})) }},
	}
}

// AskSecond asks for a second implantation: a table of positions, such as a plan, or
// another case of the same patient, which brings its index too.
func AskSecond(h *host.Host) {
	const title = "Cannot load the second implantation"
	h.AskFile("The second implantation: a table of positions, or its .ictus case", func(path string) {
		withAnatomy(h, title, func(a *review.Anatomy) {
			var second casefile.Second
			var in *review.Import
			h.Run("Loading the second implantation", func(ctx context.Context) (err error) {
				second, in, err = readSecond(ctx, a, path)
				return err
			}, func() {
				checkOn(h, a, review.NoRecording, in, func(*review.Implant) error {
					second.Implantation = in.Implantation
					h.Show("brain", true)
					return h.Session.SetSecond(second)
				})
			})
		})
	})
}

func readSecond(ctx context.Context, a *review.Anatomy, path string) (second casefile.Second, in *review.Import, err error) {
	if !strings.EqualFold(filepath.Ext(path), casefile.Extension) {
		in, err = review.ReadContacts(ctx, a, path)
	} else if second, err = review.ReadSecond(path); err == nil {
		in, err = review.NewImport(ctx, a, second.Implantation)
	}
	return second, in, err
}
