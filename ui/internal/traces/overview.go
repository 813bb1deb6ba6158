package traces

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/ui/internal/timeline"
)

// NewOverview returns the strip of the whole recording. A click or a drag turns
// the page there, and an armed mark can be placed on it.
func NewOverview(h *host.Host) *plot.Plot {
	p := plot.New(h)
	line := timeline.New(h, p)
	shown := func() (figure.Overview, figure.Axis) {
		f := p.Figure().(figure.Overview)
		return f, f.Layout(p.Bounds())
	}
	center := func(t float64) {
		h.UpdateView(func(v *casefile.View) { v.Traces.Start = t - v.Traces.Seconds/2 })
	}
	p.Unveiled = true
	p.OnHover = func(at paint.Point) desktop.Cursor {
		f, a := shown()
		h.Readout(f.Clock(a.Time(at.X), 0) + "    " + f.Relative(a.Time(at.X)))
		return desktop.PointerCursor
	}
	p.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		_, a := shown()
		center(a.Time(at.X))
	}
	p.OnDrag = func(from paint.Point, _ fyne.KeyModifier) plot.Drag {
		_, a := shown()
		if h.Tool.Stretch() {
			return line.Drag(a, from, timeline.Grip{})
		}
		return func(to paint.Point, _ bool) { center(a.Time(to.X)) }
	}
	p.OnScroll = func(at paint.Point, across, down float64, held fyne.KeyModifier) {
		_, a := shown()
		line.Scroll(a, at, across+down, held)
	}
	return p
}
