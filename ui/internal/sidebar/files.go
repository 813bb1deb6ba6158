package sidebar

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

func (v *View) listFiles(st *review.State) {
	h := v.host
	var items []item
	for _, r := range st.Recordings {
		it := item{
			title: r.Name(), hint: r.Path, bold: r.ID == st.View.Recording, icon: theme.FileIcon(),
			tap: func() { h.Session.ShowRecording(r.ID) },
			menu: func() []*fyne.MenuItem {
				return []*fyne.MenuItem{
					fyne.NewMenuItem("Details…", func() { Details(h, r) }),
					fyne.NewMenuItem("Locate…", func() { Locate(h, r) }),
					fyne.NewMenuItem("Remove from the case, with its marks", func() { h.Try(h.Session.RemoveRecording(r.ID)) }),
				}
			},
		}
		if montaged, err := st.MontagedOf(r.ID); err != nil {
			it.detail, it.icon = "missing", theme.WarningIcon()
		} else if it.detail = phrase.Duration(montaged.Header().Duration()); len(montaged.Header().Warnings) > 0 {
			it.icon, it.hint, it.tapIcon = theme.WarningIcon(), strings.Join(montaged.Header().Warnings, " "), func() { Details(h, r) }
		}
		items = append(items, it)
		for _, z := range st.Seizures {
			if z.Recording == r.ID {
				items = append(items, seizureItem(h, st.SeizureOf(z.ID), z.ID == st.View.Seizure))
			}
		}
	}
	v.files.setItems(h, items)
}

func seizureItem(h *host.Host, z review.Seizure, selected bool) item {
	it := item{
		title: z.Name, indent: 20, selected: selected, hint: "Click to go to this seizure; right-click to rename or delete it",
		tap: func() { h.Session.ShowSeizure(z.ID) },
		menu: func() []*fyne.MenuItem {
			return []*fyne.MenuItem{
				fyne.NewMenuItem("Rename…", func() { RenameSeizure(h, z) }),
				fyne.NewMenuItem("Delete, with its marks", func() { h.Try(h.Session.DeleteSeizure(z.ID)) }),
			}
		},
	}
	if z.Onset == nil {
		it.detail = "no onset"
	} else if z.Baseline == nil {
		it.detail = "no baseline"
	} else if warnings := h.State().BaselineWarnings(z); warnings != nil {
		it.detail, it.hint = "check baseline", strings.Join(warnings, " ")
	}
	return it
}
