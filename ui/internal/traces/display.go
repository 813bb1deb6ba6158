package traces

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/phrase"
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

// Montages lists those that the recording on screen can be shown in. The transverse one needs scalp channels.
func Montages(h *host.Host) []eeg.Montage {
	montages := []eeg.Montage{eeg.Recorded, eeg.Bipolar, eeg.Average, eeg.Laplacian}
	if montaged, err := h.State().Montaged(); err == nil && slices.Contains(montaged.Modalities(), casefile.OnScalp) {
		montages = slices.Insert(montages, 2, eeg.Transverse)
	}
	if len(h.State().Custom) > 0 {
		montages = append(montages, casefile.Custom)
	}
	return montages
}

// MontageItems offers the montages for the traces, and the one on screen for the results too.
func MontageItems(h *host.Host) []*fyne.MenuItem {
	settings := h.State().Settings
	items := host.Options(Montages(h), settings.Montage, MontageName, func(m eeg.Montage) { h.Try(h.Session.SetMontage(m)) })
	if settings.Montage == settings.AnalysisMontage {
		return items
	}
	label := "Compute the results in this montage too (now " + strings.ToLower(MontageName(settings.AnalysisMontage)) + ")"
	return append(items, fyne.NewMenuItemSeparator(), fyne.NewMenuItem(label, func() { h.Try(h.Session.SetAnalysisMontage(settings.Montage)) }))
}

var pageLengths = []float64{casefile.ShortestPage, 1, 2, 5, 10, 15, 20, 30, 60, 120, 300, casefile.LongestPage}

// setPage keeps the cursor in place if it is on the page, and else the page's start.
func setPage(h *host.Host, seconds float64) {
	h.UpdateView(func(v *casefile.View) {
		share := 0.0
		if v.HasCursor && v.Traces.Page().Contains(v.Cursor) {
			share = (v.Cursor - v.Traces.Start) / v.Traces.Seconds
		}
		timeline.Zoom(&v.Traces, seconds, share)
	})
}

// PageItems offers the lengths of a page.
func PageItems(h *host.Host) []*fyne.MenuItem {
	return host.Options(pageLengths, h.State().View.Traces.Seconds, phrase.Duration, func(seconds float64) { setPage(h, seconds) })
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
	return host.Options(all, h.State().View.Traces.Signals, host.Lookup(signalNames), func(s casefile.Signals) { ShowSignals(h, s) })
}

// ShowSignals changes what the page shows. It keeps its place among the channels
// unless other rows come in.
func ShowSignals(h *host.Host, signals casefile.Signals) {
	h.UpdateView(func(v *casefile.View) {
		if rows := []casefile.Signals{casefile.AllComponents, casefile.TickedAbove}; slices.Contains(rows, signals) || slices.Contains(rows, v.Traces.Signals) {
			v.Traces.First = 0
		}
		v.Traces.Signals = signals
	})
}
