package depth

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/depth"
	"ictus/ui/internal/host"
)

// controls is the row over a view.
type controls struct {
	surface, band, epoch, sweep, more *host.Button
	// pooled is set over the distances.
	pooled bool
}

func configure(h *host.Host, change func(*casefile.DepthStudy)) {
	h.Try(h.Session.ConfigureDepth(change))
}

func bandText(b eeg.Band) string {
	if name := depth.BandName(b); !strings.Contains(name, ":") {
		return phrase.Capital(name) + " " + figure.BandText(b)
	}
	return figure.BandText(b)
}

func epochText(seconds float64) string { return fmt.Sprintf("%g s epochs", seconds) }

func surfaceText(m casefile.Modality, channels bool) string {
	return figure.SurfaceName(m) + phrase.If(channels, " channels", " components")
}

func sweepText(sweep bool) string {
	return phrase.If(sweep, "All published epochs and montages", "This epoch and montage")
}

// newControls returns those of the distances, which pool surfaces and bands, or else
// those of the correlations.
func newControls(h *host.Host, pooled bool) *controls {
	c, plan := &controls{pooled: pooled}, depth.PublishedPlan()
	other := fyne.NewMenuItem("Other…", func() { editSettings(h) })
	c.surface = h.NewChoice("", "What the depth contacts are compared with", func() []*fyne.MenuItem { return surfaceItems(h) })
	c.band = h.NewChoice("", "The band whose power is followed", func() []*fyne.MenuItem {
		return append(host.Options(plan.Bands, h.State().Depth.Filled().Band, bandText, func(band eeg.Band) {
			configure(h, func(s *casefile.DepthStudy) { s.Band = band })
		}), other)
	})
	c.epoch = h.NewChoice("", "The length of the epochs, of which one starts every 2 s", func() []*fyne.MenuItem {
		return append(host.Options(plan.Epochs, h.State().Depth.Filled().Epoch, epochText, func(seconds float64) {
			configure(h, func(s *casefile.DepthStudy) { s.Epoch = seconds })
		}), other)
	})
	c.sweep = h.NewChoice("", "A cohort's model takes epochs of 5 to 20 s, in the average and bipolar montages", func() []*fyne.MenuItem {
		return host.Options([]bool{false, true}, h.State().Depth.Sweep, sweepText, func(sweep bool) {
			configure(h, func(s *casefile.DepthStudy) { s.Sweep = sweep })
		})
	})
	c.more = h.NewChoice("More", "The stretch, the settings and the method", func() []*fyne.MenuItem { return commands(h) })
	return c
}

func (c *controls) objects() []fyne.CanvasObject {
	if c.pooled {
		return []fyne.CanvasObject{c.sweep, c.epoch, c.more}
	}
	return []fyne.CanvasObject{c.surface, c.band, c.epoch, c.more}
}

func surfaceItems(h *host.Host) (items []*fyne.MenuItem) {
	st := h.State()
	montaged, err := st.Montaged()
	if err != nil {
		return nil
	}
	for _, m := range depth.SurfaceModalities(montaged) {
		for _, channels := range []bool{false, true} {
			items = append(items, host.Item(surfaceText(m, channels), m == st.SurfaceModality() && channels == st.Depth.Channels, func() {
				h.UpdateView(func(v *casefile.View) { v.Depth = casefile.DepthView{Modality: m} })
				if channels != st.Depth.Channels {
					configure(h, func(s *casefile.DepthStudy) { s.Channels = channels })
				}
			}))
		}
	}
	return items
}

func (c *controls) follow(st *review.State) {
	study, modality := st.Depth.Filled(), st.SurfaceModality()
	host.Visible(c.surface, modality != "")
	c.surface.Label(surfaceText(modality, study.Channels))
	c.band.Label(figure.BandText(study.Band))
	c.epoch.Label(epochText(study.Epoch))
	c.sweep.Label(sweepText(study.Sweep))
	if c.pooled {
		host.Visible(c.epoch, !study.Sweep)
	}
}
