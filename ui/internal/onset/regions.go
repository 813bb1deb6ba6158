package onset

import (
	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
)

// regions is the table of the map's peaks. A click on one shows it in the brain.
type regions struct {
	list
	settings *mapControls
	source   *host.Button
}

var imageNames = map[bool]string{false: "Surface", true: "Volume"}

func newRegions(h *host.Host) *regions {
	v := &regions{settings: newMapControls(h)}
	// Its rows are regions, so there is no trace to reveal or to act on.
	v.init(h, func() ([]onset.Row, figure.Rows) {
		return nil, v.plot.Figure().(figure.Regions).Layout(v.plot.Bounds())
	})
	v.source = h.NewChoice("", "The map that the peaks are taken from", func() []*fyne.MenuItem {
		return host.Options([]bool{false, true}, h.State().View.Results.InVolume,
			host.Lookup(imageNames),
			func(inVolume bool) { h.UpdateView(func(view *casefile.View) { view.Results.InVolume = inVolume }) })
	})
	v.Tab = host.NewTab("regions", "Regions", v.plot, v.source, v.settings.latency, v.settings.band, v.settings.alpha)
	v.plot.OnMenu = nil
	v.plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		f := v.plot.Figure().(figure.Regions)
		if i, ok := f.Layout(v.plot.Bounds()).At(at.Y); ok {
			h.Session.SelectNearestTrace(f.Where(f.Peaks()[i]))
		}
	}
	return v
}

// Update implements host.View.
func (v *regions) Update(st *review.State) {
	v.settings.update(st)
	if image := st.RegionMap().Value; image != nil {
		v.source.Label(imageNames[image.InVolume])
	} else {
		v.source.Label(imageNames[st.View.Results.InVolume])
	}
	v.plot.Set(figure.ShowRegions(st), mapWarnings(st))
}
