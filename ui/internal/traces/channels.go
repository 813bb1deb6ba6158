package traces

import (
	"cmp"
	"errors"
	"slices"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/ui/internal/host"
)

// ChannelItems returns what can be done with some traces.
func ChannelItems(h *host.Host, traces []eeg.Derivation) []*fyne.MenuItem {
	montaged, err := h.State().Montaged()
	if err != nil {
		return nil
	}
	if traces = own(montaged, traces); len(traces) == 0 {
		return nil
	}
	names, what := signals.Names(traces), "these channels"
	if len(traces) == 1 {
		what = names[0]
	}
	channels := recorded(montaged, traces)
	var bad []*fyne.MenuItem
	for _, c := range channels {
		label := "Mark " + c.Name + " bad"
		if montaged.Bad[c.Name] {
			label = "Mark " + c.Name + " good again"
		}
		bad = append(bad, fyne.NewMenuItem(label, func() { h.Try(h.Session.SetBad([]string{c.Name}, !montaged.Bad[c.Name])) }))
	}
	if len(bad) > 2 {
		bad = []*fyne.MenuItem{fyne.NewMenuItem("Mark all their contacts bad, or good again", func() { ToggleBad(h, traces) })}
	}
	return append(bad,
		fyne.NewMenuItem("Hide "+what, func() { Hide(h, names, true) }),
		fyne.NewMenuItem("Show only "+what, func() {
			h.UpdateView(func(v *casefile.View) {
				v.Traces.Hidden = casefile.With(casefile.With(nil, true, signals.Names(montaged.Traces)...), false, names...)
			})
		}),
		host.Submenu("Gain of "+what, append(
			[]*fyne.MenuItem{host.Item("As its type", h.State().View.Traces.TraceGains[names[0]] == 0, func() { setGain(h, names, 0) })},
			gainItems(traces[0].Type, h.State().View.Traces.Gain(traces[0]), h.State().View.Traces.TraceGains[names[0]], func(gain float64) { setGain(h, names, gain) })...,
		)...),
		fyne.NewMenuItem("Type and electrode…", func() { Retype(h, channels) }),
	)
}

// own returns the montage's own traces of those names, which a projection on
// components may have stood in for.
func own(montaged *signals.Montaged, traces []eeg.Derivation) []eeg.Derivation {
	var found []eeg.Derivation
	for _, shown := range traces {
		if d, ok := montaged.Trace(shown.Name); ok {
			found = append(found, d)
		}
	}
	return found
}

// recorded returns the channels that the traces are named after: both contacts of
// a bipolar pair, and otherwise one.
func recorded(montaged *signals.Montaged, traces []eeg.Derivation) []eeg.Channel {
	var channels []eeg.Channel
	for _, d := range traces {
		for i, term := range d.Terms {
			c := montaged.Channels[term.Channel]
			if (i == 0 || slices.Contains(d.Contacts, c.Name)) && !slices.Contains(channels, c) {
				channels = append(channels, c)
			}
		}
	}
	return channels
}

// ToggleBad marks the traces' contacts bad, or good again if any was bad.
func ToggleBad(h *host.Host, traces []eeg.Derivation) {
	montaged, err := h.State().Montaged()
	if !h.Try(err) {
		return
	}
	var names []string
	for _, c := range recorded(montaged, own(montaged, traces)) {
		names = append(names, c.Name)
	}
	h.Try(h.Session.SetBad(names, !slices.ContainsFunc(names, func(name string) bool { return montaged.Bad[name] })))
}

// Hide hides traces, or shows them. Hidden traces are still analysed.
func Hide(h *host.Host, names []string, hidden bool) {
	h.UpdateView(func(v *casefile.View) { v.Traces.Hidden = casefile.With(v.Traces.Hidden, hidden, names...) })
}

var types = []eeg.Type{eeg.SEEG, eeg.ECoG, eeg.Scalp, eeg.ECG, eeg.EMG, eeg.EOG, eeg.DC, eeg.Trigger, eeg.Other}

// Retype lets the user correct what the channels' labels suggested.
func Retype(h *host.Host, channels []eeg.Channel) {
	// A file may list an electrode's contacts out of order, which a renumbering must not take up.
	place := func(c eeg.Channel) int {
		return slices.IndexFunc(channels, func(o eeg.Channel) bool { return o.Electrode == c.Electrode })
	}
	channels = slices.SortedStableFunc(slices.Values(channels), func(a, b eeg.Channel) int { return cmp.Or(place(a)-place(b), a.Number-b.Number) })
	first := channels[0]
	kind, electrode, columns, number := first.Type, first.Electrode, float64(first.Columns), 0.0
	form := h.NewForm()
	host.Pick(form, "Type", types, &kind, figure.TypeName)
	form.Text("Electrode", &electrode)
	form.Numbers("Renumber from", &number)
	form.Numbers("Contacts in a grid's row", &columns)
	form.Note("Leave a number at 0 to keep the contacts' numbers, or for a shaft or a strip. The change holds for every recording of the case.")
	form.Show("Type and electrode of "+phrase.Few(signals.ChannelNames(channels)), "OK", func() error {
		for _, n := range []float64{columns, number} {
			if n < 0 || n > 1024 || n != float64(int(n)) {
				return errors.New("contacts are counted in whole numbers up to 1024")
			}
		}
		edits := map[string]casefile.ChannelEdit{}
		for i, c := range channels {
			if number > 0 || c.Number == 0 {
				c.Number = max(1, int(number)) + i
			}
			edits[c.Name] = casefile.ChannelEdit{Type: kind, Electrode: electrode, Number: c.Number, Columns: int(columns), Reach: c.Reach, Confirmed: true}
		}
		return h.Session.EditChannels(edits)
	})
}
