// Package brain is the view of the 3D brain.
package brain

import (
	"cmp"
	"context"
	"math"
	"strings"
	"sync"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/viewer3d"
)

// degreesPerUnit is how far a drag turns the brain.
const degreesPerUnit = 0.45

// View is the brain with its electrodes.
type View struct {
	Plot *plot.Plot

	host     *host.Host
	controls fyne.CanvasObject
	layer    LayerChoice
	opacity  *host.Slider
	picture  figure.BrainPicture // on screen
	density  float64             // its pixels in a unit

	rendering sync.Mutex
	renderer  viewer3d.Renderer
	// draft is set during a drag, when frames must be quick rather than fine.
	draft atomic.Bool
}

// New returns the view.
func New(h *host.Host) *View {
	v := &View{host: h, Plot: plot.New(h), opacity: newOpacity(h)}
	p := v.Plot
	p.OnPaint = func(_ context.Context, f figure.Figure, c paint.Canvas) (func(), error) {
		quality := viewer3d.Fine
		if v.draft.Load() {
			quality = viewer3d.Draft
		}
		v.rendering.Lock()
		defer v.rendering.Unlock()
		picture := f.(figure.Brain).Render(c, &v.renderer, quality)
		return func() { v.picture, v.density = picture, c.Scale }, nil
	}
	p.OnHover, p.OnTap, p.OnDrag, p.OnScroll = v.hover, v.tap, v.drag, v.zoom
	p.OnMenu = func(paint.Point) []*fyne.MenuItem { return viewItems(h) }
	v.layer = NewLayerChoice(h, func(view *casefile.View) *casefile.Layer { return &view.Brain.Layer })
	v.controls = host.Strip(newViewChoice(h), v.layer.Button, host.NewCaption("Cortex", false), host.Sized(90, 0, v.opacity.Slider))
	return v
}

// Title implements host.View.
func (*View) Title() string { return "3D brain" }

// Figure implements host.View.
func (*View) Figure() string { return "brain" }

// Content implements host.View.
func (v *View) Content() fyne.CanvasObject { return v.Plot }

// Controls implements host.View.
func (v *View) Controls() fyne.CanvasObject { return v.controls }

// Update implements host.View.
func (v *View) Update(st *review.State) {
	v.layer.Follow(st.View)
	v.opacity.Follow(st.View.Brain.Opacity)
	v.Plot.Set(figure.ShowBrain(st), Warning(st))
}

// surfaceAt returns the place on the brain under a point. The caller holds rendering.
func (v *View) surfaceAt(at paint.Point) (r3.Vec, bool) {
	hit, ok := v.renderer.Pick(int(at.X*v.density), int(at.Y*v.density))
	return hit.Position, ok && hit.Kind == viewer3d.OnSurface
}

func (v *View) hover(at paint.Point) desktop.Cursor {
	if !v.rendering.TryLock() {
		return desktop.DefaultCursor // the frame that is being drawn will ask again
	}
	defer v.rendering.Unlock()
	f := v.Plot.Figure().(figure.Brain)
	if m, ok := v.picture.MarkerAt(at, v.renderer.Hidden); ok {
		v.host.Readout(m.Trace + "    " + f.Implant.Get().Regions[m.Trace] + "    " + f.ValueText(m.Trace))
		return desktop.PointerCursor
	}
	text := "Drag to turn, Shift-drag to move, wheel to zoom"
	if p, ok := v.surfaceAt(at); ok {
		text = strings.Join(append(f.Describe(p), text), "    ")
	}
	v.host.Readout(text)
	return desktop.DefaultCursor
}

func (v *View) tap(at paint.Point, _ fyne.KeyModifier) {
	v.rendering.Lock()
	m, marked := v.picture.MarkerAt(at, v.renderer.Hidden)
	p, onBrain := v.surfaceAt(at)
	v.rendering.Unlock()
	switch {
	case marked && m.Finding != nil && v.host.State().View.Brain.Layer == casefile.DepthPair:
		v.host.Show("pair", false)
	case marked && m.Finding != nil && m.Finding.Music.Values != nil:
		v.host.Session.SelectType(m.Finding.Component, v.host.State().View.Brain.Layer)
	case marked:
		v.host.Session.SelectFinding(m.Trace)
	case onBrain:
		v.host.Session.Point(p)
	}
}

func (v *View) drag(from paint.Point, held fyne.KeyModifier) plot.Drag {
	start, unitsPerMM := v.host.State().View.Brain.Camera, v.picture.UnitsPerMM
	return func(to paint.Point, done bool) {
		dx, dy := to.X-from.X, to.Y-from.Y
		camera := start.Orbit(dx*degreesPerUnit, dy*degreesPerUnit)
		if held != 0 && unitsPerMM > 0 {
			camera = start
			camera.PanX, camera.PanY = start.PanX+dx/unitsPerMM, start.PanY-dy/unitsPerMM
		}
		v.draft.Store(!done)
		change(v.host, func(b *casefile.BrainView) { b.Camera = camera })
		if done {
			v.Plot.Redraw()
		}
	}
}

// zoom keeps what is under the pointer in place.
func (v *View) zoom(at paint.Point, _, down float64, _ fyne.KeyModifier) {
	shown := v.Plot.Figure().(figure.Brain).View.Camera
	magnification := func(c viewer3d.Camera) float64 { return cmp.Or(c.Zoom, 1) }
	unitsPerMM := v.picture.UnitsPerMM / magnification(shown) // at zoom 1
	if unitsPerMM == 0 {
		return
	}
	change(v.host, func(b *casefile.BrainView) {
		c, before := &b.Camera, magnification(b.Camera)
		c.Zoom = min(max(before*math.Pow(1.15, -down), 0.5), 12)
		shift := (1/c.Zoom - 1/before) / unitsPerMM
		c.PanX, c.PanY = c.PanX+shift*(at.X-v.picture.Center.X), c.PanY-shift*(at.Y-v.picture.Center.Y)
	})
}
