package onset

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
)

// mapControls are the map's settings, beside the results that they affect.
type mapControls struct {
	latency, band, alpha, more *host.Button
}

func alphaName(alpha float64) string { return fmt.Sprint("p < ", alpha) }

func newMapControls(h *host.Host) *mapControls {
	c := &mapControls{}
	c.latency = h.NewChoice("", "The latency of t and p. It follows the time cursor", func() []*fyne.MenuItem {
		st := h.State()
		return host.Options(st.Latencies(), st.Latencies()[st.Latency()], onset.LatencyText, h.Session.ShowLatency)
	})
	c.band = h.NewChoice("", "The band of t. Dragging along the frequency axis sets it too", func() []*fyne.MenuItem {
		bands := []eeg.Band{{Low: 13, High: 30}, {Low: 30, High: 60}, {Low: 40, High: 120}, {Low: 60, High: 100}, {Low: 60, High: 200}, {Low: 100, High: 250}}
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

func (c *mapControls) objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{c.latency, c.band, c.alpha, c.more}
}

func (c *mapControls) update(st *review.State) {
	c.latency.Label("t at " + onset.LatencyText(st.Latencies()[st.Latency()]))
	c.band.Label(figure.BandText(st.Settings.Band))
	c.alpha.Label(alphaName(st.Settings.Alpha))
}

// EditSettings opens the dialog of all the analyses' settings.
func EditSettings(h *host.Host) {
	s := h.State().Settings
	apply := func(chosen casefile.Settings) error {
		return h.Session.Configure("change settings", func(set *casefile.Settings) {
			chosen.Montage = set.Montage
			*set = chosen
		})
	}
	form := h.NewForm()
	form.Numbers("Band of t (Hz)", &s.Band.Low, &s.Band.High)
	form.Numbers("Last latency, step (s)", &s.LastLatency, &s.LatencyStep)
	form.Numbers("Family-wise p", &s.Alpha)
	form.Numbers("EI from, to (s from onset)", &s.EIStretch.From, &s.EIStretch.To)
	form.Numbers("EI bias, threshold", &s.Detector.Bias, &s.Detector.Threshold)
	form.Numbers("Wavelet cycles", &s.Cycles)
	form.Note("Analyses use the montage on screen, without the display filters. They skip the mains frequency, which is set in the filter menu.")
	form.Show("Analysis settings", "OK", func() error { return apply(s) }, widget.NewButton("Published defaults", func() {
		form.Close()
		h.Try(apply(casefile.DefaultSettings()))
	}))
}
