package components

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// graphView is the view of who leads whom.
type graphView struct {
	host.Tab
	plot                 *plot.Plot
	host                 *host.Host
	nodes, band, stretch *host.Button
	threshold            *host.Slider
	thresholdText        *host.Caption
}

func bandName(b eeg.Band) string { return phrase.Capital(figure.BandText(b)) }

func stretchName(s eeg.Span) string { return fmt.Sprintf("%g to %g s", s.From, s.To) }

func newGraph(h *host.Host) *graphView {
	v := &graphView{host: h, plot: plot.New(h), thresholdText: host.NewCaption("", false)}
	configure := func(name string, change func(*casefile.GraphSettings)) error {
		return h.Session.Configure(name, func(s *casefile.Settings) { change(&s.Graph) })
	}
	other := fyne.NewMenuItem("Other…", func() {
		set := h.State().Settings.Graph
		form := h.NewForm()
		form.Numbers("Band (Hz)", &set.Band.Low, &set.Band.High)
		form.Numbers("From, to (s)", &set.Stretch.From, &set.Stretch.To)
		form.Note("A band of 0 to 0 takes the whole signal. Times count from the onset, or from the start of a stretch between seizures.")
		form.Show("The graph's band and stretch", "OK", func() error { return configure("change graph", func(g *casefile.GraphSettings) { *g = set }) })
	})
	v.nodes = h.NewChoice("", "The graph's nodes", func() []*fyne.MenuItem {
		channels := len(h.State().View.Components.Channels) > 0
		return []*fyne.MenuItem{
			host.Item("The ticked components", !channels, func() { h.UpdateView(func(view *casefile.View) { view.Components.Channels = nil }) }),
			host.Item("The channels selected on the traces", channels, func() { GraphSelected(h) }),
		}
	})
	v.band = h.NewChoice("", "Narrow bands blur the waveform that gives direction and lag", func() []*fyne.MenuItem {
		bands := []eeg.Band{{}, {Low: 4, High: 13}, {Low: 13, High: 30}, {Low: 15, High: 45}, {Low: 30, High: 100}}
		return append(host.Options(bands, h.State().Settings.Graph.Band, bandName, func(band eeg.Band) {
			h.Try(configure("change graph", func(g *casefile.GraphSettings) { g.Band = band }))
		}), other)
	})
	v.stretch = h.NewChoice("", "The stretch, from the onset", func() []*fyne.MenuItem {
		stretches := []eeg.Span{{From: -10, To: 0}, {To: 5}, {To: 10}, {To: 20}, {To: 30}, {To: 60}}
		return append(host.Options(stretches, h.State().Settings.Graph.Stretch, stretchName, func(stretch eeg.Span) {
			h.Try(configure("change graph", func(g *casefile.GraphSettings) { g.Stretch = stretch }))
		}), other)
	})
	v.threshold = h.NewSlider(0, 1, 0.01, func(value float64) {
		h.Try(configure("change threshold", func(g *casefile.GraphSettings) { g.Threshold = math.Round(100*value) / 100 }))
	})
	v.Tab = host.NewTab("graph", "h² graph", v.plot, v.nodes, v.band, v.stretch, host.Sized(58, 0, v.thresholdText), host.Sized(76, 0, v.threshold.Slider))
	v.plot.Point(v.nodeAt)
	return v
}

// GraphSelected makes the selected channels the graph's nodes.
func GraphSelected(h *host.Host) {
	selected := slices.DeleteFunc(h.State().Selected(), func(d eeg.Derivation) bool { return d.Type == eeg.Component })
	if len(selected) < 2 {
		h.Try(components.NeedChannels)
		return
	}
	h.UpdateView(func(view *casefile.View) { view.Components.Channels = signals.Names(selected) })
	h.Show("graph", false)
}

func (v *graphView) nodeAt(at paint.Point) (string, func()) {
	for _, n := range v.plot.Figure().(figure.Graph).Layout(v.plot.Bounds()) {
		if math.Hypot(n.At.X-at.X, n.At.Y-at.Y) < n.Radius+8 {
			return n.Name + "    out-strength " + phrase.Fixed(n.Strength, 2), func() { v.host.Session.SelectFinding(n.Name) }
		}
	}
	return "", nil
}

// Update implements host.View.
func (v *graphView) Update(st *review.State) {
	set := st.Settings.Graph
	v.nodes.Label(phrase.If(len(st.View.Components.Channels) > 0, "Channels", "Ticked"))
	v.band.Label(bandName(set.Band))
	v.stretch.Label(stretchName(set.Stretch))
	v.threshold.Follow(set.Threshold)
	v.thresholdText.Set("h² ≥ " + phrase.Fixed(set.Threshold, 2))
	shown := figure.ShowGraph(st)
	var warnings []string
	if f, ok := shown.Figure.(figure.Graph); ok {
		warnings = slices.Clip(f.Result.Get().Warnings)
	}
	if set.Band.High > 0 && set.Band.High <= 15 && set.Threshold < 0.3 {
		warnings = append(warnings, "In so slow a band, unrelated signals reach an h² of 0.3.")
	}
	v.plot.Set(shown, strings.Join(warnings, " "))
}
