package onset

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
	"ictus/ui/internal/traces"
)

// mapControls are the map's settings, beside the results that they affect.
type mapControls struct {
	latency, band, alpha, more *host.Button
}

func alphaName(alpha float64) string { return fmt.Sprint("p < ", alpha) }

func newMapControls(h *host.Host) *mapControls {
	c := &mapControls{}
	c.latency = h.NewChoice("", "The latency of t and p (< and >). It stays at the onset until you step through the latencies, or play", func() []*fyne.MenuItem {
		st := h.State()
		text := func(latency float64) string { return onset.LatencyText(latency, st.Settings.WindowSeconds) }
		items := host.Options(st.Latencies(), st.Latencies()[st.Latency()], text, h.Session.ShowLatency)
		early := st.Settings.FirstLatency < 0
		return append(items, fyne.NewMenuItemSeparator(), host.Item("Latencies before the onset", early, func() { showEarlyLatencies(h, !early) }))
	})
	c.band = h.NewChoice("", "The band of t. Dragging along the frequency axis sets it too", func() []*fyne.MenuItem {
		bands := []eeg.Band{
			{Low: 1, High: 4}, {Low: 4, High: 8}, {Low: 8, High: 13}, {Low: 13, High: 30}, {Low: 30, High: 60},
			{Low: 40, High: 120}, {Low: 60, High: 100}, {Low: 60, High: 200}, {Low: 100, High: 250},
		}
		return host.Options(bands, h.State().Settings.Band, figure.BandText, func(band eeg.Band) {
			h.Try(h.Session.Configure("change band", func(s *casefile.Settings) { s.Band = band }))
		})
	})
	c.alpha = h.NewChoice("", "The family-wise significance level", func() []*fyne.MenuItem {
		return host.Options([]float64{0.05, 0.01, 0.001}, h.State().Settings.Alpha, alphaName, func(alpha float64) {
			h.Try(h.Session.Configure("change significance", func(s *casefile.Settings) { s.Alpha = alpha }))
		})
	})
	c.more = h.NewButton("More…", nil, "All the settings of the analyses", func() { EditSettings(h) })
	return c
}

// showEarlyLatencies starts the latencies three steps before the onset, or at it.
func showEarlyLatencies(h *host.Host, early bool) {
	h.Try(h.Session.Configure("change latencies", func(s *casefile.Settings) {
		s.FirstLatency = 0
		if early {
			s.FirstLatency = -3 * s.LatencyStep
		}
	}))
}

func (c *mapControls) objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{c.latency, c.band, c.alpha, c.more}
}

func (c *mapControls) update(st *review.State) {
	c.latency.Label("t at " + onset.LatencyText(st.Latencies()[st.Latency()], st.Settings.WindowSeconds))
	c.band.Label(figure.BandText(st.Settings.Band))
	c.alpha.Label(alphaName(st.Settings.Alpha))
}

// EditSettings opens the dialog of all the analyses' settings.
func EditSettings(h *host.Host) {
	s := h.State().Settings
	apply := func(chosen casefile.Settings) error {
		return h.Session.Configure("change settings", func(set *casefile.Settings) {
			chosen.Montage = set.Montage
			if chosen.AnalysisMontage != set.AnalysisMontage { // the traces of the results are shown
				chosen.Montage = chosen.AnalysisMontage
			}
			*set = chosen
		})
	}
	form := h.NewForm()
	host.Pick(form, "Montage of the results", traces.Montages(h), &s.AnalysisMontage, traces.MontageName)
	form.Numbers("Band of t (Hz)", &s.Band.Low, &s.Band.High)
	form.Numbers("Window of t (s)", &s.WindowSeconds)
	form.Numbers("First, last latency, step (s)", &s.FirstLatency, &s.LastLatency, &s.LatencyStep)
	form.Numbers("Family-wise p", &s.Alpha)
	form.Numbers("EI from, to (s from onset)", &s.EIStretch.From, &s.EIStretch.To)
	form.Numbers("EI bias, threshold", &s.Detector.Bias, &s.Detector.Threshold)
	form.Numbers("Wavelet cycles", &s.Cycles)
	form.Note("The montage on screen and the display filters change no result. The analyses skip the mains frequency, which is set in the filter menu.")
	usual := casefile.DefaultSettings()
	form.Note(fmt.Sprintf("The default band, window and p are the published ones. No bias or threshold is published for EI: %s and %s are Ictus's own.",
		phrase.Plain(usual.Detector.Bias), phrase.Plain(usual.Detector.Threshold)))
	form.Show("Analysis settings", "OK", func() error { return apply(s) }, widget.NewButton("Ictus's defaults", func() {
		form.Close()
		h.Try(apply(usual))
	}))
}
