package traces

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/internal/review/signals"
	"ictus/ui/internal/host"
	"ictus/ui/internal/timeline"
)

// MontageName names a montage for the user.
func MontageName(m eeg.Montage) string {
	return map[eeg.Montage]string{
		eeg.Recorded: "As recorded", eeg.Bipolar: "Bipolar", eeg.Transverse: "Bipolar, transverse", eeg.Average: "Average", eeg.Laplacian: "Laplacian",
		casefile.Custom: "Custom",
	}[m]
}

// MontageItems offers the montages. The transverse one needs scalp channels.
func MontageItems(h *host.Host) []*fyne.MenuItem {
	montages := []eeg.Montage{eeg.Recorded, eeg.Bipolar, eeg.Average, eeg.Laplacian}
	if source, err := h.State().Source(); err == nil && slices.Contains(source.Modalities(), casefile.OnScalp) {
		montages = slices.Insert(montages, 2, eeg.Transverse)
	}
	if len(h.State().Custom) > 0 {
		montages = append(montages, casefile.Custom)
	}
	return host.Options(montages, h.State().Settings.Montage, MontageName, func(m eeg.Montage) { h.Try(h.Session.SetMontage(m)) })
}

// Types lists the types of channel on the page, the brain's first.
func Types(st *review.State) []eeg.Type {
	source, err := st.Displayed()
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(append([]eeg.Type{eeg.Component}, types...), func(t eeg.Type) bool {
		return !slices.ContainsFunc(source.Traces, func(d eeg.Derivation) bool { return d.Type == t })
	})
}

func hertz(hz float64) string {
	if hz == 0 {
		return "Off"
	}
	return fmt.Sprint(hz, " Hz")
}

// setFilter refuses cut-offs that the recording cannot take.
func setFilter(h *host.Host, highPass, lowPass float64) error {
	source, err := h.State().Source()
	if err != nil {
		return err
	}
	if lowPass > 0 && highPass >= lowPass {
		return errors.New("the high-pass must lie below the low-pass")
	}
	if _, err := dsp.NewFilter(dsp.FilterSpec{HighPass: highPass, LowPass: lowPass}, signals.TopRate(source.Traces)); err != nil {
		return err
	}
	h.Look(func(v *casefile.View) { v.Traces.HighPass, v.Traces.LowPass = highPass, lowPass })
	return nil
}

// FilterItems offers the display filters and the mains frequency.
func FilterItems(h *host.Host) []*fyne.MenuItem {
	view, mains := h.State().View.Traces, h.State().Recording().Mains
	setNotch := func(on bool) { h.Look(func(v *casefile.View) { v.Traces.Notch = on }) }
	return []*fyne.MenuItem{
		host.Submenu("High-pass", host.Options([]float64{0, 0.05, 0.16, 0.3, 0.53, 1, 1.6, 3, 5, 10, 30, 80}, view.HighPass, hertz,
			func(hz float64) { h.Try(setFilter(h, hz, view.LowPass)) })...),
		host.Submenu("Low-pass", host.Options([]float64{0, 15, 30, 50, 70, 120, 200, 300, 500}, view.LowPass, hertz,
			func(hz float64) { h.Try(setFilter(h, view.HighPass, hz)) })...),
		host.Submenu("Notch", host.Options([]float64{0, 50, 60}, h.State().Filter().Notch, hertz, func(hz float64) {
			if hz == 0 || hz == mains || h.Try(h.Session.SetMains(hz)) {
				setNotch(hz > 0)
			}
		})...),
		fyne.NewMenuItem("Other cut-offs…", func() { EditFilters(h) }),
		fyne.NewMenuItemSeparator(),
		host.Submenu("Mains, which analyses skip", host.Options([]float64{0, 50, 60}, mains, hertz, func(hz float64) { h.Try(h.Session.SetMains(hz)) })...),
	}
}

// EditFilters asks for the cut-offs.
func EditFilters(h *host.Host) {
	view := h.State().View.Traces
	form := h.NewForm()
	form.Numbers("High-pass (Hz)", &view.HighPass)
	form.Numbers("Low-pass (Hz)", &view.LowPass)
	form.Note("0 turns a filter off. Filters change only how traces are shown.")
	form.Show("Filters", "OK", func() error { return setFilter(h, view.HighPass, view.LowPass) })
}

// TypeGainItems offers each type's gain, and the polarity.
func TypeGainItems(h *host.Host) []*fyne.MenuItem {
	view := h.State().View.Traces
	var items []*fyne.MenuItem
	for _, t := range Types(h.State()) {
		gain := view.TypeGain(t)
		items = append(items, host.Submenu(figure.TypeName(t)+": "+figure.GainText(t, gain)+"/cm", GainItems(t, gain, gain, func(chosen float64) {
			h.Look(func(v *casefile.View) { v.Traces.Gains = casefile.With(v.Traces.Gains, chosen, t) })
		})...))
	}
	items = append(items, fyne.NewMenuItem("Fit to this page", func() { FitGains(h) }), fyne.NewMenuItemSeparator())
	polarity := func(positiveUp bool) string {
		return map[bool]string{false: "Negative up", true: "Positive up"}[positiveUp]
	}
	return append(items, host.Options([]bool{false, true}, view.PositiveUp, polarity, func(up bool) {
		h.Look(func(v *casefile.View) { v.Traces.PositiveUp = up })
	})...)
}

// FitGains sets each type's gain to suit the page, and drops the traces' own.
func FitGains(h *host.Host) {
	source, err := h.State().Displayed()
	if !h.Try(err) {
		return
	}
	page := h.State().View.Traces.Page()
	h.Go(func() func() {
		gains, err := source.FitGains(context.Background(), page)
		return func() {
			if h.Try(err) {
				h.Look(func(v *casefile.View) {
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
	present := Types(h.State())
	h.Look(func(v *casefile.View) {
		view := &v.Traces
		for _, t := range present {
			view.Gains = casefile.With(view.Gains, review.StepGain(view.TypeGain(t), -steps), t)
		}
		for name, gain := range view.TraceGains {
			view.TraceGains = casefile.With(view.TraceGains, review.StepGain(gain, -steps), name)
		}
	})
}

// EnlargeSelected is Enlarge for the selected traces alone.
func EnlargeSelected(h *host.Host, steps int) {
	for _, d := range h.State().Selected() {
		view := h.State().View.Traces
		gain := review.StepGain(view.Gain(d), -steps)
		if gain == view.TypeGain(d.Type) {
			gain = 0
		}
		setGain(h, []string{d.Name}, gain)
	}
}

var pageLengths = []float64{casefile.ShortestPage, 1, 2, 5, 10, 15, 20, 30, 60, 120, 300, casefile.LongestPage}

// setPage keeps the cursor in place if it is on the page, and else the page's start.
func setPage(h *host.Host, seconds float64) {
	h.Look(func(v *casefile.View) {
		share := 0.0
		if v.HasCursor && v.Traces.Page().Contains(v.Cursor) {
			share = (v.Cursor - v.Traces.Start) / v.Traces.Seconds
		}
		timeline.Zoom(&v.Traces, seconds, share)
	})
}

// PageItems offers the lengths of a page.
func PageItems(h *host.Host) []*fyne.MenuItem {
	return host.Options(pageLengths, h.State().View.Traces.Seconds, figure.Duration, func(seconds float64) { setPage(h, seconds) })
}

// StepPage goes to the next longer standard page, or the next shorter.
func StepPage(h *host.Host, longer bool) {
	i, exact := slices.BinarySearch(pageLengths, h.State().View.Traces.Seconds)
	if !longer {
		i--
	} else if exact {
		i++
	}
	setPage(h, pageLengths[min(max(i, 0), len(pageLengths)-1)])
}

var signalNames = map[casefile.Signals]string{
	casefile.AsRecorded: "The recording", casefile.AllComponents: "Its components", casefile.TickedAbove: "Ticked components and the recording",
	casefile.OnlyTicked: "With only the ticked components", casefile.WithoutTicked: "Without the ticked components",
}

// SignalItems offers what the page can show.
func SignalItems(h *host.Host) []*fyne.MenuItem {
	all := []casefile.Signals{casefile.AsRecorded, casefile.AllComponents, casefile.TickedAbove, casefile.OnlyTicked, casefile.WithoutTicked}
	return host.Options(all, h.State().View.Traces.Signals, func(s casefile.Signals) string { return signalNames[s] }, func(s casefile.Signals) { ShowSignals(h, s) })
}

// ShowSignals changes what the page shows. It keeps its place among the channels
// unless other rows come in.
func ShowSignals(h *host.Host, signals casefile.Signals) {
	h.Look(func(v *casefile.View) {
		if rows := []casefile.Signals{casefile.AllComponents, casefile.TickedAbove}; slices.Contains(rows, signals) || slices.Contains(rows, v.Traces.Signals) {
			v.Traces.First = 0
		}
		v.Traces.Signals = signals
	})
}
