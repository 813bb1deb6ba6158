package ui

import (
	"errors"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/review/casefile"
	"ictus/ui/internal/host"
)

func toggleGroup(h *host.Host) { h.Look(func(v *casefile.View) { v.Group = !v.Group }) }

// groupItems offers the group map, where the case has seizures enough for one.
func groupItems(h *host.Host) []*fyne.MenuItem {
	st := h.State()
	if len(st.Seizures) < 2 && !st.View.Group {
		return nil
	}
	return []*fyne.MenuItem{
		fyne.NewMenuItemSeparator(),
		host.Item(fmt.Sprintf("Group map of %d seizures", len(st.Grouped())), st.View.Group, func() { toggleGroup(h) }),
		fyne.NewMenuItem("Choose the group's seizures…", func() { chooseGroup(h) }),
	}
}

func chooseGroup(h *host.Host) {
	st := h.State()
	chosen := map[int]bool{}
	checks := container.NewVBox()
	for _, entry := range st.Seizures {
		z := st.SeizureOf(entry.ID)
		chosen[z.ID] = !z.Ungrouped
		check := &widget.Check{Text: z.Name, Checked: !z.Ungrouped, OnChanged: func(on bool) { chosen[z.ID] = on }}
		if z.Onset == nil || z.Baseline == nil {
			check.Text, check.Checked = z.Name+" (needs an onset and a baseline)", false
			check.Disable()
		}
		checks.Add(check)
	}
	form := h.NewForm()
	form.Row("Seizures", host.Sized(0, min(checks.MinSize().Height, 300), container.NewVScroll(checks)))
	form.Note("Group seizures that look alike. Each keeps its own baseline, and a channel that is bad in one is left out of the group.")
	form.Show("Group map", "Show the group", func() error {
		ticked := 0
		for _, check := range checks.Objects {
			if check.(*widget.Check).Checked {
				ticked++
			}
		}
		if ticked < 2 {
			return errors.New("tick two seizures or more")
		}
		return h.Session.SetGroup(chosen)
	})
}
