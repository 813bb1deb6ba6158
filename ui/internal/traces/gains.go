package traces

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/ui/internal/host"
)

// shownTypes lists the types of channel on the page, the brain's first.
func shownTypes(st *review.State) []eeg.Type {
	montaged, err := st.Displayed()
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(append([]eeg.Type{eeg.Component}, types...), func(t eeg.Type) bool {
		return !slices.ContainsFunc(montaged.Traces, func(d eeg.Derivation) bool { return d.Type == t })
	})
}

// TypeGainItems offers each type's gain, and the polarity.
func TypeGainItems(h *host.Host) []*fyne.MenuItem {
	view := h.State().View.Traces
	var items []*fyne.MenuItem
	for _, t := range shownTypes(h.State()) {
		gain := view.TypeGain(t)
		items = append(items, host.Submenu(figure.TypeName(t)+": "+figure.GainText(t, gain)+"/cm", gainItems(t, gain, gain, func(chosen float64) {
			h.UpdateView(func(v *casefile.View) { v.Traces.Gains = casefile.With(v.Traces.Gains, chosen, t) })
		})...))
	}
	items = append(items, fyne.NewMenuItem("Fit to this page", func() { FitGains(h) }), fyne.NewMenuItemSeparator())
	polarity := func(positiveUp bool) string {
		return phrase.If(positiveUp, "Positive up", "Negative up")
	}
	return append(items, host.Options([]bool{false, true}, view.PositiveUp, polarity, func(up bool) {
		h.UpdateView(func(v *casefile.View) { v.Traces.PositiveUp = up })
	})...)
}

// FitGains sets each type's gain to suit the page, and drops the traces' own.
func FitGains(h *host.Host) {
	montaged, err := h.State().Displayed()
	if !h.Try(err) {
		return
	}
	page := h.State().View.Traces.Page()
	h.Go(func() func() {
		gains, err := montaged.FitGains(context.Background(), page)
		return func() {
			if h.Try(err) {
				h.UpdateView(func(v *casefile.View) {
					v.Traces.TraceGains = nil
					for t, gain := range gains {
						v.Traces.Gains = casefile.With(v.Traces.Gains, gain, t)
					}
				})
			}
		}
	})
}

// Enlarge draws all traces larger by some steps of gain, or smaller.
func Enlarge(h *host.Host, steps int) {
	present := shownTypes(h.State())
	h.UpdateView(func(v *casefile.View) {
		view := &v.Traces
		for _, t := range present {
			view.Gains = casefile.With(view.Gains, signals.StepGain(view.TypeGain(t), -steps), t)
		}
		for name, gain := range view.TraceGains {
			view.TraceGains = casefile.With(view.TraceGains, signals.StepGain(gain, -steps), name)
		}
	})
}

// EnlargeSelected is Enlarge for the selected traces alone.
func EnlargeSelected(h *host.Host, steps int) {
	for _, d := range h.State().Selected() {
		view := h.State().View.Traces
		gain := signals.StepGain(view.Gain(d), -steps)
		if gain == view.TypeGain(d.Type) {
			gain = 0
		}
		setGain(h, []string{d.Name}, gain)
	}
}

func setGain(h *host.Host, names []string, gain float64) {
	h.UpdateView(func(v *casefile.View) { v.Traces.TraceGains = casefile.With(v.Traces.TraceGains, gain, names...) })
}

// gainItems offers the standard gains around one, with the current one ticked.
func gainItems(t eeg.Type, around, current float64, choose func(float64)) []*fyne.MenuItem {
	var gains []float64
	for step := -7; step <= 7; step++ {
		gains = append(gains, signals.StepGain(around, step))
	}
	return host.Options(slices.Compact(gains), current, func(gain float64) string { return figure.GainText(t, gain) + "/cm" }, choose)
}
