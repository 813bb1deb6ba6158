package onset

import (
	"fyne.io/fyne/v2"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/ui/internal/host"
)

// Regions is the table of the map's peaks. A click on one shows it in the brain.
type Regions struct {
	list
	settings *MapControls
	source   *host.Button
}

var imageNames = map[bool]string{false: "Surface", true: "Volume"}

// NewRegions returns the view.
func NewRegions(h *host.Host) *Regions {
	v := &Regions{settings: NewMapControls(h)}
	// Its rows are regions, so there is no trace to reveal or to act on.
	v.init(h, func() ([]review.Row, figure.Rows) {
		return nil, v.Plot.Figure().(figure.Regions).Layout(v.Plot.Bounds())
	})
	v.source = h.NewChoice("", "The map that the peaks are taken from", func() []*fyne.MenuItem {
		return host.Options([]bool{false, true}, h.State().View.Results.InVolume,
			func(inVolume bool) string { return imageNames[inVolume] },
			func(inVolume bool) { h.Look(func(view *casefile.View) { view.Results.InVolume = inVolume }) })
	})
	v.controls = host.Strip(v.source, v.settings.latency, v.settings.band, v.settings.alpha)
	v.Plot.OnMenu = nil
	v.Plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		f := v.Plot.Figure().(figure.Regions)
		rows := f.Layout(v.Plot.Bounds())
		if i, ok := rows.At(at.Y); !v.scroller.Tap(rows, at) && ok {
			h.Session.Trace(f.Where(f.Peaks()[i]))
		}
	}
	return v
}

// Title implements host.View.
func (*Regions) Title() string { return "Regions" }

// Figure implements host.View.
func (*Regions) Figure() string { return "regions" }

// Update implements host.View.
func (v *Regions) Update(st *review.State) {
	v.settings.Update(st)
	if image := st.RegionMap().Value; image != nil {
		v.source.Label(imageNames[image.InVolume])
	} else {
		v.source.Label(imageNames[st.View.Results.InVolume])
	}
	v.Plot.Set(figure.ShowRegions(st), mapWarnings(st))
}
