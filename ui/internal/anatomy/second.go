package anatomy

import (
	"context"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/ui/internal/host"
)

// SecondImplantationItems offers what can be done about the second implantation.
func SecondImplantationItems(h *host.Host) []*fyne.MenuItem {
	st := h.State()
	none := len(st.SecondImplantation.Contacts) == 0
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Load its positions, or its case…", func() { AskSecondImplantation(h) }),
		{Label: "Show it beside the first", Checked: st.View.Brain.ShowSecondImplantation, Disabled: none && !st.View.Brain.ShowSecondImplantation, Action: func() {
			h.UpdateView(func(v *casefile.View) { v.Brain.ShowSecondImplantation = !v.Brain.ShowSecondImplantation })
		}},
		{Label: "Remove it", Disabled: none, Action: func() { h.Try(h.Session.SetSecondImplantation(casefile.SecondImplantation{})) }},
	}
}

// AskSecondImplantation asks for a second implantation: a table of positions, such as a plan, or
// another case of the same patient, which brings its index too.
func AskSecondImplantation(h *host.Host) {
	const title = "Cannot load the second implantation"
	h.AskFile("The second implantation: a table of positions, or its .ictus case", func(path string) {
		withAnatomy(h, title, func(a *imaging.Anatomy) {
			var second casefile.SecondImplantation
			var in *imaging.Import
			h.Run("Loading the second implantation", func(ctx context.Context) (err error) {
				second, in, err = readSecondImplantation(ctx, a, path)
				return err
			}, func() {
				checkOn(h, a, signals.NoRecording, in, func(*imaging.Implant) error {
					second.Implantation = in.Implantation
					h.Show("brain", true)
					return h.Session.SetSecondImplantation(second)
				})
			})
		})
	})
}

func readSecondImplantation(ctx context.Context, a *imaging.Anatomy, path string) (second casefile.SecondImplantation, in *imaging.Import, err error) {
	if !strings.EqualFold(filepath.Ext(path), casefile.Extension) {
		in, err = imaging.ReadContacts(ctx, a, path)
	} else if second, err = review.ReadSecondImplantation(path); err == nil {
		in, err = imaging.NewImport(ctx, a, second.Implantation)
	}
	return second, in, err
}
