package ui

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/signals"
	"ictus/internal/study/onset"
	"ictus/ui/internal/plot"
)

// plot returns the plot of a view, given by its name among figure.Views, and
// first brings its tab to the front.
func (u *user) plot(name string) *plot.Plot {
	u.t.Helper()
	if name == "overview" {
		return u.work.overview
	}
	for _, p := range u.work.panes {
		for _, view := range p.views {
			if view.Name() != name {
				continue
			}
			if view != p.current {
				u.work.showView(view)
				u.settle()
			}
			return find[*plot.Plot](view.Content())[0]
		}
	}
	u.t.Fatalf("there is no view %q", name)
	return nil
}

// notice returns the words over a plot's picture, or in its place.
func (u *user) notice(name string) string {
	u.t.Helper()
	return words(u.plot(name))
}

// picture returns a copy of a plot's pixels.
func (u *user) picture(name string) *image.RGBA {
	u.t.Helper()
	p := u.plot(name)
	rasters := find[*canvas.Raster](p)
	if rasters == nil {
		u.t.Fatalf("the view %q has no picture: %s", name, words(p))
	}
	img := *rasters[0].Generator(int(p.Bounds().W), int(p.Bounds().H)).(*image.RGBA)
	img.Pix = slices.Clone(img.Pix)
	return &img
}

// shown returns a view's plot and the figure that is on screen in it.
func shown[F figure.Figure](u *user, name string) (*plot.Plot, F) {
	u.t.Helper()
	p := u.plot(name)
	f, ok := p.Figure().(F)
	if !ok {
		u.t.Fatalf("the view %q shows no figure: %s", name, words(p))
	}
	return p, f
}

// spot is a point on a plot.
type spot struct {
	plot *plot.Plot
	paint.Point
}

func spotAt(p *plot.Plot, x, y float64) spot { return spot{p, paint.Point{X: x, Y: y}} }

func (s spot) moved(dx, dy float64) spot { return spotAt(s.plot, s.X+dx, s.Y+dy) }

func (s spot) event() fyne.PointEvent { return fyne.PointEvent{Position: plot.Position(s.Point)} }

func (u *user) page() (figure.Traces, figure.TraceLayout) {
	u.t.Helper()
	p, f := shown[figure.Traces](u, "traces")
	return f, f.Layout(p.Bounds())
}

func (u *user) traceNames() []string {
	u.t.Helper()
	f, _ := u.page()
	return signals.Names(f.Traces)
}

// rowY returns the height of a named row, which must be on screen.
func (u *user) rowY(rows figure.Rows, names []string, name string) float64 {
	u.t.Helper()
	row := slices.Index(names, name)
	if !rows.Shows(row) {
		u.t.Fatalf("%s is not on screen among %q", name, names)
	}
	return rows.Box(row).Center().Y
}

// at is a time on a trace.
func (u *user) at(seconds float64, trace string) spot {
	u.t.Helper()
	_, l := u.page()
	return spotAt(u.plot("traces"), l.X(seconds), u.rowY(l.Rows, u.traceNames(), trace))
}

// onOverview is a time on the strip of the whole recording.
func (u *user) onOverview(seconds float64) spot {
	u.t.Helper()
	p, f := shown[figure.Overview](u, "overview")
	a := f.Layout(p.Bounds())
	return spotAt(p, a.X(seconds), a.Plot.Center().Y)
}

// onMap is a place on a channel's row in the view "latencies", whose axis counts
// latencies, or in "ratio", whose axis is in s.
func (u *user) onMap(name string, along float64, trace string) spot {
	u.t.Helper()
	p, f := shown[interface {
		figure.Figure
		Sorted() []onset.Row
		Layout(paint.Rect, []onset.Row) figure.MapLayout
	}](u, name)
	l := f.Layout(p.Bounds(), f.Sorted())
	return spotAt(p, l.X(along), u.rowY(l.Rows, rowNames(f.Sorted()), trace))
}

// ranked returns the table's rows in the order on screen.
func (u *user) ranked() []onset.Row {
	u.t.Helper()
	_, f := shown[figure.Ranking](u, "ranking")
	return f.Sorted()
}

func (u *user) result(trace string) onset.Row {
	u.t.Helper()
	rows := u.ranked()
	return rows[u.match(rowNames(rows), trace)]
}

// onTable is a cell of the table, or with no trace the column's heading.
func (u *user) onTable(title, trace string) spot {
	u.t.Helper()
	p, f := shown[figure.Ranking](u, "ranking")
	rows, headings := f.Layout(p.Bounds(), f.Sorted())
	var titles []string
	for _, h := range headings {
		titles = append(titles, h.Title)
	}
	s := spot{p, headings[u.match(titles, title)].Box.Center()}
	if trace != "" {
		s.Y = u.rowY(rows, rowNames(f.Sorted()), trace)
	}
	return s
}

func rowNames(rows []onset.Row) []string {
	names := make([]string, len(rows))
	for i, row := range rows {
		names[i] = row.Trace.Name
	}
	return names
}

// holding does something with modifier keys held.
func (u *user) holding(held fyne.KeyModifier, action func()) {
	u.keyboard.held = held
	action()
	u.keyboard.held = 0
}

func (u *user) mouse(s spot) *desktop.MouseEvent {
	return &desktop.MouseEvent{PointEvent: s.event(), Button: desktop.MouseButtonPrimary, Modifier: u.keyboard.held}
}

// hover leaves the pointer on a spot, and returns the status line's readout.
func (u *user) hover(s spot) string {
	s.plot.MouseMoved(u.mouse(s))
	u.settle()
	return u.status.pointed
}

func (u *user) tap(s spot) {
	e := u.mouse(s)
	s.plot.MouseDown(e)
	s.plot.MouseUp(e)
	s.plot.Tapped(&e.PointEvent)
	u.settle()
}

// rightClick picks from the menu of a spot.
func (u *user) rightClick(s spot, path ...string) {
	u.t.Helper()
	u.pick(s.plot.OnMenu(s.Point), path...)
}

// drag moves in steps, with the window following each, as under a slow hand.
func (u *user) drag(from, to spot) {
	const steps = 3
	dx, dy := (to.X-from.X)/steps, (to.Y-from.Y)/steps
	from.plot.MouseDown(u.mouse(from))
	for i := 1.0; i <= steps; i++ {
		from.plot.Dragged(&fyne.DragEvent{PointEvent: from.moved(i*dx, i*dy).event(), Dragged: fyne.NewDelta(float32(dx), float32(dy))})
		u.settle()
	}
	from.plot.MouseUp(u.mouse(to))
	from.plot.DragEnd()
	u.settle()
}

// wheel turns the wheel some clicks towards the user.
func (u *user) wheel(s spot, clicks float32) {
	s.plot.Scrolled(&fyne.ScrollEvent{PointEvent: s.event(), Scrolled: fyne.NewDelta(0, -25*clicks)})
	u.settle()
}
