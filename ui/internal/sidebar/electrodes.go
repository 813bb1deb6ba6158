package sidebar

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/ui/internal/traces"
)

func (v *View) listElectrodes(st *review.State) {
	montaged, err := st.Montaged()
	if err != nil {
		v.electrodes.setItems(v.host, nil)
		return
	}
	var items []item
	for _, group := range montaged.Groups {
		if it, ok := v.electrodeItem(st, montaged, group); ok {
			items = append(items, it)
		}
	}
	v.electrodes.setItems(v.host, items)
}

func (v *View) electrodeItem(st *review.State, montaged *signals.Montaged, group string) (item, bool) {
	h, members := v.host, montaged.Group(group)
	names := signals.Names(members)
	hidden, bad := 0, 0
	for _, name := range names {
		if st.View.Traces.Hidden[name] {
			hidden++
		}
	}
	for _, c := range montaged.Channels {
		if montaged.Bad[c.Name] && signals.GroupOf(c.Type, c.Electrode) == group {
			bad++
		}
	}
	it := item{
		title: group, detail: fmt.Sprint(len(names)), ink: figure.GroupColor(h.Theme, montaged, group), icon: theme.CheckButtonCheckedIcon(),
		selected: slices.Contains(names, st.View.Trace), hint: "Tick to show or hide it; click its name to go to it; right-click for more",
		tapIcon: func() { traces.Hide(h, names, hidden == 0) },
		tap: func() {
			h.Session.SelectTrace(names[0])
			traces.Hide(h, names, false)
			first := slices.Index(signals.Names(h.State().Visible()), names[0])
			h.UpdateView(func(view *casefile.View) { view.Traces.First = first })
		},
		menu: func() []*fyne.MenuItem { return traces.ChannelItems(h, members) },
	}
	if hidden == len(names) {
		it.icon, it.faint = theme.CheckButtonIcon(), true
	} else if hidden > 0 {
		it.detail = fmt.Sprintf("%d of %d", len(names)-hidden, len(names))
	}
	if bad > 0 {
		it.detail = fmt.Sprintf("%d bad · %s", bad, it.detail)
	}
	return it, len(names) > 0
}
