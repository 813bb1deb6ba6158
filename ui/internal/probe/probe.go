// Package probe is the view that simulates a source at the picked place, to see what
// the case's electrodes would make of it.
package probe

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"ictus/analysis/simulate"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/viewer3d"
)

const (
	name  = "probe"
	title = "Would we see it?"
	// degreesPerUnit is how far a drag turns the brain.
	degreesPerUnit = 0.45
)

type view struct {
	host                     *host.Host
	plot                     *plot.Plot
	controls                 fyne.CanvasObject
	area, activity, modality *host.Button
	density                  float64 // of the picture on screen

	rendering sync.Mutex
	renderers [2]viewer3d.Renderer
	// draft is set during a drag, when frames must be quick rather than fine.
	draft atomic.Bool
}

// Views returns the view.
func Views(h *host.Host) []host.View {
	v := &view{host: h, plot: plot.New(h)}
	v.plot.OnPaint = func(ctx context.Context, f figure.Figure, c paint.Canvas) (func(), error) {
		quality := viewer3d.Fine
		if v.draft.Load() {
			quality = viewer3d.Draft
		}
		v.rendering.Lock()
		defer v.rendering.Unlock()
		return func() { v.density = c.Scale }, f.(figure.Probe).Render(ctx, c, &v.renderers, quality)
	}
	v.plot.OnHover, v.plot.OnTap, v.plot.OnDrag = v.hover, v.tap, v.drag
	v.plot.OnMenu = func(paint.Point) []*fyne.MenuItem { return viewItems(h) }
	choice := func(hint string, items func(*host.Host) []*fyne.MenuItem) *host.Button {
		return h.NewChoice("View", hint, func() []*fyne.MenuItem { return items(h) })
	}
	v.area = choice("The area of cortex that is active", areaItems)
	v.activity = choice("What the simulated source does", activityItems)
	v.modality = choice("The electrodes that record it", modalityItems)
	again := h.NewButton("", theme.ViewRefreshIcon(), "Simulate again with other background, to see how much the answer varies", func() { simulateAgain(h) })
	v.controls = host.Strip(choice("The 3D brain or the slices, and the point of view", viewItems), v.area, v.activity, v.modality, again)
	return []host.View{v}
}

func (*view) Title() string                 { return title }
func (*view) Figure() string                { return name }
func (v *view) Content() fyne.CanvasObject  { return v.plot }
func (v *view) Controls() fyne.CanvasObject { return v.controls }

func (v *view) Update(st *review.State) {
	asked, warning := st.ProbeView(), ""
	v.area.Label(areaTitle(asked.AreaCM2))
	v.activity.Label(figure.ActivityTitle(asked.Activity))
	v.modality.Label(modalityTitle(asked.Modality))
	if implant := st.Implant().Value; implant != nil {
		warning = implant.Warning()
	}
	v.plot.Set(figure.AskProbe(st), warning)
}

func (v *view) hover(at paint.Point) desktop.Cursor {
	if !v.rendering.TryLock() {
		return desktop.DefaultCursor // the frame that is being drawn will ask again
	}
	defer v.rendering.Unlock()
	f := v.plot.Figure().(figure.Probe)
	if p, ok := f.Pick(v.plot.Bounds(), at, &v.renderers, v.density); ok {
		v.host.Readout(strings.Join(append(f.Stage.Describe(p), "Click to simulate a source here"), "    "))
		return desktop.CrosshairCursor
	}
	v.host.Readout("Green: the simulated source. Yellow dot: sLORETA's peak. Arrow: the dipole. Drag to turn the brain")
	return desktop.DefaultCursor
}

func (v *view) tap(at paint.Point, _ fyne.KeyModifier) {
	v.rendering.Lock()
	p, ok := v.plot.Figure().(figure.Probe).Pick(v.plot.Bounds(), at, &v.renderers, v.density)
	v.rendering.Unlock()
	if ok {
		v.host.Session.Point(p)
	}
}

func (v *view) drag(from paint.Point, _ fyne.KeyModifier) plot.Drag {
	if l := v.plot.Figure().(figure.Probe).Layout(v.plot.Bounds()); !l.Patch.Contains(from) && !l.Brain.Contains(from) {
		return func(to paint.Point, done bool) {
			if done {
				v.tap(to, 0)
			}
		}
	}
	start := v.host.State().View.Brain.Camera
	return func(to paint.Point, done bool) {
		v.draft.Store(!done)
		v.host.Look(func(view *casefile.View) {
			view.Brain.Camera = start.Orbit((to.X-from.X)*degreesPerUnit, (to.Y-from.Y)*degreesPerUnit)
		})
		if done {
			v.plot.Redraw()
		}
	}
}

// ask changes the simulated source, and brings its view to the front if it is not there.
func ask(h *host.Host, change func(*casefile.ProbeView)) {
	h.Look(func(v *casefile.View) { change(&v.Probe) })
	for _, front := range h.State().View.Tabs {
		if front == name {
			return
		}
	}
	h.Show(name, false)
}

func simulateAgain(h *host.Host) { ask(h, func(p *casefile.ProbeView) { p.Draw++ }) }

func areaTitle(cm2 float64) string { return paint.Number(cm2, 3) + " cm²" }

func modalityTitle(m casefile.Modality) string { return figure.Capital(m.Title()) }

func areaItems(h *host.Host) []*fyne.MenuItem {
	return host.Options(casefile.ProbeAreas, h.State().ProbeView().AreaCM2, areaTitle, func(cm2 float64) {
		ask(h, func(p *casefile.ProbeView) { p.AreaCM2 = cm2 })
	})
}

func activityItems(h *host.Host) []*fyne.MenuItem {
	return host.Options(casefile.ProbeActivities, h.State().ProbeView().Activity, figure.ActivityTitle, func(a simulate.Activity) {
		ask(h, func(p *casefile.ProbeView) { p.Activity = a })
	})
}

func modalityItems(h *host.Host) []*fyne.MenuItem {
	source, err := h.State().Source()
	if err != nil {
		return nil
	}
	return host.Options(source.Modalities(), h.State().ProbeView().Modality, modalityTitle, func(m casefile.Modality) {
		ask(h, func(p *casefile.ProbeView) { p.Modality = m })
	})
}

func viewItems(h *host.Host) []*fyne.MenuItem {
	current := h.State().View
	items := []*fyne.MenuItem{
		host.Item("Slices, to pick a deep place", current.Probe.Slices, func() { ask(h, func(p *casefile.ProbeView) { p.Slices = !p.Slices }) }),
		fyne.NewMenuItem("Everything, filling the window", func() { h.Show(name, true) }),
		fyne.NewMenuItemSeparator(),
	}
	for _, side := range []viewer3d.View{viewer3d.Left, viewer3d.Right, viewer3d.Front, viewer3d.Back, viewer3d.Top, viewer3d.Bottom} {
		items = append(items, host.Item(side.String(), side.Camera() == current.Brain.Camera, func() {
			h.Look(func(v *casefile.View) { v.Brain.Camera, v.Probe.Slices = side.Camera(), false })
		}))
	}
	return items
}

// Items returns the commands for the Analysis menu.
func Items(h *host.Host) []*fyne.MenuItem {
	items := []*fyne.MenuItem{
		fyne.NewMenuItem(title, func() { h.Show(name, true) }),
		fyne.NewMenuItemSeparator(),
		host.Submenu("Area", areaItems(h)...),
		host.Submenu("Activity", activityItems(h)...),
	}
	if modalities := modalityItems(h); len(modalities) > 0 {
		items = append(items, host.Submenu("Electrodes", modalities...))
	}
	return append(items, fyne.NewMenuItem("Again, with other background", func() { simulateAgain(h) }))
}

// Remedy returns the action that cures one of the view's errors, or "" and nil.
func Remedy(h *host.Host, err error) (string, func()) {
	if !errors.Is(err, review.NeedPlace) {
		return "", nil
	}
	return "Use the crosshair", func() {
		if implant := h.State().Implant().Value; implant != nil {
			h.Session.Point(figure.Crosshair(h.State(), implant))
		}
	}
}
