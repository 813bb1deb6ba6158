// Package simulator is the view that simulates a source at the picked place, to see what
// the case's electrodes would make of it.
package simulator

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/ui/internal/brain"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/viewer3d"
)

const (
	name  = "probe"
	title = "Would we see it?"
)

type view struct {
	host.Tab
	host                     *host.Host
	plot                     *plot.Plot
	area, activity, modality *host.Button
	density                  float64 // of the picture on screen

	frames    brain.Frames
	renderers [2]viewer3d.Renderer
}

// New returns the view.
func New(h *host.Host) host.View {
	v := &view{host: h, plot: plot.New(h)}
	v.plot.OnPaint = func(ctx context.Context, f figure.Figure, c paint.Canvas) (func(), error) {
		v.frames.Lock()
		defer v.frames.Unlock()
		return func() { v.density = c.Scale }, f.(figure.Simulation).Render(ctx, c, &v.renderers, v.frames.Quality())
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
	v.Tab = host.NewTab(name, title, v.plot, choice("The 3D brain or the slices, and the point of view", viewItems), v.area, v.activity, v.modality, again)
	return v
}

func (v *view) Update(st *review.State) {
	asked := st.SimulationView()
	v.area.Label(areaTitle(asked.AreaCM2))
	v.activity.Label(figure.ActivityTitle(asked.Activity))
	v.modality.Label(modalityTitle(asked.Modality))
	v.plot.Set(figure.AskSimulation(st), brain.Warning(st))
}

func (v *view) hover(at paint.Point) desktop.Cursor {
	if !v.frames.TryLock() {
		return desktop.DefaultCursor // the frame that is being drawn will ask again
	}
	defer v.frames.Unlock()
	f := v.plot.Figure().(figure.Simulation)
	if p, ok := f.Pick(v.plot.Bounds(), at, &v.renderers, v.density); ok {
		v.host.Readout(strings.Join(append(f.Electrodes.Describe(p), "Click to simulate a source here"), "    "))
		return desktop.CrosshairCursor
	}
	v.host.Readout("Green: the simulated source. Yellow dot: sLORETA's peak. Arrow: the dipole. Drag to turn the brain")
	return desktop.DefaultCursor
}

func (v *view) tap(at paint.Point, _ fyne.KeyModifier) {
	v.frames.Lock()
	p, ok := v.plot.Figure().(figure.Simulation).Pick(v.plot.Bounds(), at, &v.renderers, v.density)
	v.frames.Unlock()
	if ok {
		v.host.Session.PickPosition(p)
	}
}

func (v *view) drag(from paint.Point, _ fyne.KeyModifier) plot.Drag {
	if l := v.plot.Figure().(figure.Simulation).Layout(v.plot.Bounds()); !l.Patch.Contains(from) && !l.Brain.Contains(from) {
		return func(to paint.Point, done bool) {
			if done {
				v.tap(to, 0)
			}
		}
	}
	return v.frames.Turn(v.host, v.plot, brain.StartingCamera(v.host, v.plot.Figure().(figure.Simulation).Brain), from)
}
