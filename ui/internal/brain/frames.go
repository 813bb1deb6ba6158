package brain

import (
	"sync"
	"sync/atomic"

	"ictus/internal/figure/paint"
	"ictus/internal/review/casefile"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/viewer3d"
)

// Frames paces a view that renders the brain. Its lock guards the view's renderers,
// which draw on one goroutine and pick on another.
type Frames struct {
	sync.Mutex
	dragging atomic.Bool
}

// Quality is that of the next frame: quick during a drag, and otherwise fine.
func (f *Frames) Quality() viewer3d.Quality {
	if f.dragging.Load() {
		return viewer3d.Draft
	}
	return viewer3d.Fine
}

// Turn returns the drag that turns the brain.
func (f *Frames) Turn(h *host.Host, p *plot.Plot, from paint.Point) plot.Drag {
	const degreesPerUnit = 0.45
	return f.drag(h, p, from, func(c viewer3d.Camera, dx, dy float64) viewer3d.Camera {
		return c.Orbit(dx*degreesPerUnit, dy*degreesPerUnit)
	})
}

func (f *Frames) drag(h *host.Host, p *plot.Plot, from paint.Point, move func(start viewer3d.Camera, dx, dy float64) viewer3d.Camera) plot.Drag {
	start := h.State().View.Brain.Camera
	return func(to paint.Point, done bool) {
		f.dragging.Store(!done)
		change(h, func(b *casefile.BrainView) { b.Camera = move(start, to.X-from.X, to.Y-from.Y) })
		if done {
			p.Redraw()
		}
	}
}
