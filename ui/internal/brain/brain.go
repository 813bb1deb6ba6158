// Package brain is the view of the 3D brain.
package brain

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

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
	measure  *host.Button
	opacity  *host.Slider
	picture  figure.BrainPicture // on screen
	// draft is set during a drag, when frames must be quick rather than fine.
	draft atomic.Bool
}

var measures = map[casefile.Column]string{
	casefile.ByT: "t", casefile.ByIndex: "EI", casefile.ByDelay: "Delay", casefile.ByOrder: "Electrodes",
}

// New returns the view.
func New(h *host.Host) *View {
	v := &View{host: h, Plot: plot.New(h)}
	renderer := new(viewer3d.Renderer)
	p := v.Plot
	p.OnPaint = func(_ context.Context, f figure.Figure, c paint.Canvas) (func(), error) {
		quality := viewer3d.Fine
		if v.draft.Load() {
			quality = viewer3d.Draft
		}
		picture := f.(figure.Brain).Render(c, renderer, quality)
		return func() { v.picture = picture }, nil
	}
	p.OnHover, p.OnTap, p.OnDrag, p.OnScroll = v.hover, v.tap, v.drag, v.zoom
	p.OnMenu = func(paint.Point) []*fyne.MenuItem { return v.viewItems() }
	v.measure = h.NewChoice("", "What colours and sizes the contacts", func() []*fyne.MenuItem {
		return host.Options([]casefile.Column{casefile.ByT, casefile.ByIndex, casefile.ByDelay, casefile.ByOrder}, h.State().View.Brain.Measure,
			func(c casefile.Column) string { return measures[c] },
			func(c casefile.Column) { v.change(func(b *casefile.BrainView) { b.Measure = c }) })
	})
	v.opacity = h.NewSlider(0, 1, 0.05, func(value float64) { v.change(func(b *casefile.BrainView) { b.Opacity = value }) })
	v.controls = host.Strip(h.NewChoice("View", "Standard views. Drag to turn, Shift-drag to move, wheel to zoom", v.viewItems), v.measure,
		host.NewCaption("Cortex", false), host.Sized(90, 0, v.opacity.Slider))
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
	v.measure.Label(measures[st.View.Brain.Measure])
	v.opacity.Follow(st.View.Brain.Opacity)
	v.Plot.Set(figure.ShowBrain(st), "")
}

func (v *View) change(change func(*casefile.BrainView)) {
	v.host.Look(func(view *casefile.View) { change(&view.Brain) })
}

func (v *View) viewItems() []*fyne.MenuItem {
	current := v.host.State().View.Brain
	var items []*fyne.MenuItem
	for _, view := range []viewer3d.View{viewer3d.Left, viewer3d.Right, viewer3d.Front, viewer3d.Back, viewer3d.Top, viewer3d.Bottom} {
		items = append(items, host.Item(view.String(), view.Camera() == current.Camera, func() {
			v.change(func(b *casefile.BrainView) { b.Camera = view.Camera() })
		}))
	}
	return append(items, fyne.NewMenuItemSeparator(), host.Item("Labels", !current.HideLabels, func() {
		v.change(func(b *casefile.BrainView) { b.HideLabels = !b.HideLabels })
	}))
}

func (v *View) hover(at paint.Point) desktop.Cursor {
	m, ok := v.picture.MarkerAt(at)
	if !ok {
		v.host.Readout("Drag to turn, Shift-drag to move, wheel to zoom")
		return desktop.DefaultCursor
	}
	text := m.Trace
	for _, row := range v.Plot.Figure().(figure.Brain).Results.Ranking().Rows() {
		if row.Trace.Name == m.Trace {
			text += fmt.Sprintf("    t %s    EI %s", paint.Fixed(row.T, 1), paint.Fixed(row.EI, 2))
		}
	}
	v.host.Readout(text)
	return desktop.PointerCursor
}

func (v *View) tap(at paint.Point, _ fyne.KeyModifier) {
	if m, ok := v.picture.MarkerAt(at); ok {
		v.host.Session.SelectTrace(m.Trace)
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
		v.change(func(b *casefile.BrainView) { b.Camera = camera })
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
	v.change(func(b *casefile.BrainView) {
		c, before := &b.Camera, magnification(b.Camera)
		c.Zoom = min(max(before*math.Pow(1.15, -down), 0.5), 12)
		shift := (1/c.Zoom - 1/before) / unitsPerMM
		c.PanX, c.PanY = c.PanX+shift*(at.X-v.picture.Center.X), c.PanY-shift*(at.Y-v.picture.Center.Y)
	})
}
