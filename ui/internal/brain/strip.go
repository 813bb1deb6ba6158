package brain

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// Strip is the surface map at every latency. A click on one goes to its time.
type Strip struct {
	Plot *plot.Plot

	controls fyne.CanvasObject
	opacity  *host.Slider
}

// NewStrip returns the view, which shares the 3D brain's camera.
func NewStrip(h *host.Host) *Strip {
	v := &Strip{Plot: plot.New(h), opacity: newOpacity(h)}
	v.controls = host.Strip(newViewChoice(h), host.NewCaption("Cortex", false), host.Sized(90, 0, v.opacity.Slider))
	v.Plot.OnHover = func(paint.Point) desktop.Cursor {
		h.Readout("Click a latency to go to it. The 3D brain sets the point of view")
		return desktop.PointerCursor
	}
	v.Plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		f := v.Plot.Figure().(figure.Strip)
		if k := slices.IndexFunc(f.Layout(v.Plot.Bounds()), func(cell paint.Rect) bool { return cell.Contains(at) }); k >= 0 {
			h.Session.ShowLatency(f.Latencies()[k])
		}
	}
	return v
}

// Title implements host.View.
func (*Strip) Title() string { return "Propagation" }

// Figure implements host.View.
func (*Strip) Figure() string { return "strip" }

// Content implements host.View.
func (v *Strip) Content() fyne.CanvasObject { return v.Plot }

// Controls implements host.View.
func (v *Strip) Controls() fyne.CanvasObject { return v.controls }

// Update implements host.View.
func (v *Strip) Update(st *review.State) {
	v.opacity.Follow(st.View.Brain.Opacity)
	v.Plot.Set(figure.ShowStrip(st), Warning(st))
}
