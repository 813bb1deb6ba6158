package brain

import (
	"sync"
	"sync/atomic"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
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

// StartingCamera returns the camera that a drag or a zoom starts from: the user's, which
// may be ahead of the picture, or else the one that the finding gave the view on screen.
func StartingCamera(h *host.Host, onScreen casefile.BrainView) viewer3d.Camera {
	if current := h.State().View.Brain; current.CameraChosen {
		return current.Camera
	}
	return onScreen.Camera
}

// Turn returns the drag that turns the brain, starting from the camera on screen.
func (f *Frames) Turn(h *host.Host, p *plot.Plot, start viewer3d.Camera, from paint.Point) plot.Drag {
	const degreesPerUnit = 0.45
	return f.drag(h, p, start, from, func(c viewer3d.Camera, dx, dy float64) viewer3d.Camera {
		return c.Orbit(dx*degreesPerUnit, dy*degreesPerUnit)
	})
}

// cameraMove returns a camera after a drag of some units.
type cameraMove func(start viewer3d.Camera, dx, dy float64) viewer3d.Camera

func (f *Frames) drag(h *host.Host, p *plot.Plot, start viewer3d.Camera, from paint.Point, move cameraMove) plot.Drag {
	return func(to paint.Point, done bool) {
		f.dragging.Store(!done)
		change(h, func(b *casefile.BrainView) { b.ChooseCamera(move(start, to.X-from.X, to.Y-from.Y)) })
		if done {
			p.Redraw()
		}
	}
}
