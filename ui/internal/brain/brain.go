// Package brain is the view of the 3D brain.
package brain

import (
	"cmp"
	"context"
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/viewer3d"
)

// View is the brain with its electrodes.
type View struct {
	host.Tab
	plot    *plot.Plot
	host    *host.Host
	layer   LayerChoice
	opacity *host.Slider
	picture figure.BrainPicture // on screen
	density float64             // its pixels in a unit

	frames   Frames
	renderer viewer3d.Renderer
}

// New returns the view.
func New(h *host.Host) *View {
	v := &View{host: h, plot: plot.New(h), opacity: newOpacity(h)}
	p := v.plot
	p.OnPaint = func(_ context.Context, f figure.Figure, c paint.Canvas) (func(), error) {
		v.frames.Lock()
		defer v.frames.Unlock()
		picture := f.(figure.Brain).Render(c, &v.renderer, v.frames.Quality())
		return func() { v.picture, v.density = picture, c.Scale }, nil
	}
	p.OnHover, p.OnTap, p.OnDrag, p.OnScroll = v.hover, v.tap, v.drag, v.zoom
	p.OnMenu = func(paint.Point) []*fyne.MenuItem { return viewItems(h) }
	v.layer = NewLayerChoice(h, func(view *casefile.View) *casefile.Layer { return &view.Brain.Layer })
	v.Tab = host.NewTab("brain", "3D brain", v.plot, newViewChoice(h), v.layer.Button, host.NewCaption("Cortex", false), host.Sized(90, 0, v.opacity.Slider))
	return v
}

// Update implements host.View.
func (v *View) Update(st *review.State) {
	v.layer.Follow(st.View)
	v.opacity.Follow(st.View.Brain.Opacity)
	v.plot.Set(figure.ShowBrain(st), Warning(st))
}

// surfaceAt returns the place on the brain under a point. The caller locks frames.
func (v *View) surfaceAt(at paint.Point) (r3.Vec, bool) {
	hit, ok := v.renderer.Pick(int(at.X*v.density), int(at.Y*v.density))
	return hit.Position, ok && hit.Kind == viewer3d.OnSurface
}

func (v *View) hover(at paint.Point) desktop.Cursor {
	if !v.frames.TryLock() {
		return desktop.DefaultCursor // the frame that is being drawn will ask again
	}
	defer v.frames.Unlock()
	f := v.plot.Figure().(figure.Brain)
	if v.picture.FarNotice.Contains(at) {
		v.host.Readout("Hollow, dashed or striped marks lie in the other hemisphere. Click to look at it")
		return desktop.PointerCursor
	}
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
	v.frames.Lock()
	m, marked := v.picture.MarkerAt(at, v.renderer.Hidden)
	p, onBrain := v.surfaceAt(at)
	v.frames.Unlock()
	switch {
	case v.picture.FarNotice.Contains(at):
		shown := v.plot.Figure().(figure.Brain)
		change(v.host, func(b *casefile.BrainView) { *b = shown.FromOtherSide() })
	case marked && m.Finding != nil && v.host.State().View.Brain.Layer == casefile.DepthPair:
		v.host.Show("pair", false)
	case marked && m.Finding != nil && m.Finding.Music.Values != nil:
		v.host.Session.SelectType(m.Finding.Component, v.host.State().View.Brain.Layer)
	case marked:
		v.host.Session.SelectFinding(m.Trace)
	case onBrain:
		v.host.Session.PickPosition(p)
	}
}

func (v *View) drag(from paint.Point, held fyne.KeyModifier) plot.Drag {
	unitsPerMM := v.picture.UnitsPerMM
	start := StartingCamera(v.host, v.plot.Figure().(figure.Brain).View)
	if held == 0 || unitsPerMM <= 0 {
		return v.frames.Turn(v.host, v.plot, start, from)
	}
	return v.frames.drag(v.host, v.plot, start, from, func(c viewer3d.Camera, dx, dy float64) viewer3d.Camera {
		c.PanX, c.PanY = c.PanX+dx/unitsPerMM, c.PanY-dy/unitsPerMM
		return c
	})
}

// zoom keeps what is under the pointer in place.
func (v *View) zoom(at paint.Point, _, down float64, _ fyne.KeyModifier) {
	shown := v.plot.Figure().(figure.Brain).View.Camera
	magnification := func(c viewer3d.Camera) float64 { return cmp.Or(c.Zoom, 1) }
	unitsPerMM := v.picture.UnitsPerMM / magnification(shown) // at zoom 1
	if unitsPerMM == 0 {
		return
	}
	start := StartingCamera(v.host, v.plot.Figure().(figure.Brain).View)
	change(v.host, func(b *casefile.BrainView) {
		b.ChooseCamera(start)
		c, before := &b.Camera, magnification(b.Camera)
		c.Zoom = min(max(before*math.Pow(1.15, -down), 0.5), 12)
		shift := (1/c.Zoom - 1/before) / unitsPerMM
		c.PanX, c.PanY = c.PanX+shift*(at.X-v.picture.Center.X), c.PanY-shift*(at.Y-v.picture.Center.Y)
	})
}
