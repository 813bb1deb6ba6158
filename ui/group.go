package ui

import (
	"errors"
	"fmt"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/ui/internal/host"
)

func toggleGroup(h *host.Host) { h.UpdateView(func(v *casefile.View) { v.Group = !v.Group }) }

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
	var names []string
	var ticked []bool
	for _, entry := range st.Seizures {
		z := st.SeizureOf(entry.ID)
		marked := z.Onset != nil && z.Baseline != nil
		if names, ticked = append(names, z.Name), append(ticked, marked && !z.Ungrouped); !marked {
			names[len(names)-1] += " (needs an onset and a baseline)"
		}
	}
	form := h.NewForm()
	checks := form.Ticks("Seizures", names, ticked)
	for i, check := range checks {
		if names[i] != st.Seizures[i].Name {
			check.Disable()
		}
	}
	form.Note("Group seizures that look alike. Each keeps its own baseline, and a channel that is bad in one is left out of the group.")
	form.Show("Group map", "Show the group", func() error {
		chosen, count := map[int]bool{}, 0
		for i, z := range st.Seizures {
			if chosen[z.ID] = ticked[i] || (checks[i].Disabled() && !z.Ungrouped); ticked[i] {
				count++
			}
		}
		if count < 2 {
			return errors.New("tick two seizures or more")
		}
		return h.Session.SetGroup(chosen)
	})
}
