package spikes

import (
	"cmp"
	"context"
	"fmt"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// typeItems offers what can be done with the selected type.
func typeItems(h *host.Host) []*fyne.MenuItem {
	st := h.State()
	averages := st.AveragedTypes().Value
	found, err := st.Spikes()
	if averages == nil || err != nil {
		return nil
	}
	t := averages.Featured(st.View.Spikes.Type)
	merge := host.Submenu("Merge it into")
	for _, other := range found.Types() {
		if other.ID != t.ID {
			merge.ChildMenu.Items = append(merge.ChildMenu.Items, fyne.NewMenuItem(other.Title(), func() {
				if h.Try(h.Session.MergeTypes(t.ID, other.ID)) {
					h.Session.SelectType(other.ID, "")
				}
			}))
		}
	}
	merge.Disabled = len(merge.ChildMenu.Items) == 0
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Name "+t.Title()+"…", func() {
			h.AskText("Name this type", "Name", t.Name, func(name string) error { return h.Session.NameType(t.ID, name) })
		}),
		merge,
		fyne.NewMenuItem("Split it in two", func() {
			h.Run("Splitting the type", func(ctx context.Context) error { return h.Session.SplitType(ctx, st, t.ID) }, func() { h.Say(t.Title() + " is split") })
		}),
		fyne.NewMenuItem("Step through its spikes", func() {
			h.Session.SelectType(t.ID, "")
			h.Show("event", false)
			First(h)
		}),
	}
}

// typeChoice picks the type that a view is about.
type typeChoice struct {
	*host.Button
	host *host.Host
}

func newTypeChoice(h *host.Host, layer func() casefile.Layer) typeChoice {
	return typeChoice{h.NewChoice("", "The type of spike", func() []*fyne.MenuItem {
		var items []*fyne.MenuItem
		if averages := h.State().AveragedTypes().Value; averages != nil {
			for _, t := range averages.All {
				items = append(items, host.Item(fmt.Sprintf("%s (%d)", t.Title(), t.Count), t.ID == averages.Featured(h.State().View.Spikes.Type).ID,
					func() { h.Session.SelectType(t.ID, layer()) }))
			}
		}
		return items
	}), h}
}

func (c typeChoice) follow(st *review.State) {
	title := ""
	if averages := st.AveragedTypes().Value; averages != nil {
		title = averages.Featured(st.View.Spikes.Type).Title()
	}
	c.Label(cmp.Or(host.Fit(title, 110), "No type"))
}

func editChoice(h *host.Host) *host.Button {
	return h.NewChoice("Name, merge or split", "What can be done with the selected type", func() []*fyne.MenuItem { return typeItems(h) })
}
