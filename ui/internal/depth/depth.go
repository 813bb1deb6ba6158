// Package depth holds the views that compare depth contacts with the surface: the
// matrix of correlations, one pair, and the distances of the components' dipoles.
package depth

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// View is one of the tabs. They differ only in what they are given here.
type View struct {
	Plot *plot.Plot

	host        *host.Host
	name, title string
	controls    *controls
	show        func(*review.State) figure.Shown
}

// Views returns the tabs in order.
func Views(h *host.Host) []host.View {
	return []host.View{newMatrix(h), newPair(h), newDistances(h), newTable(h)}
}

// Title implements host.View.
func (v *View) Title() string { return v.title }

// Figure implements host.View.
func (v *View) Figure() string { return v.name }

// Content implements host.View.
func (v *View) Content() fyne.CanvasObject { return v.Plot }

// Controls implements host.View.
func (v *View) Controls() fyne.CanvasObject { return v.controls.strip }

// Raised implements host.Raiser.
func (v *View) Raised() {
	if (v.name == "depth" || v.name == "pair") && v.host.State().Correlations().Value != nil {
		v.host.ShowLayer(casefile.DepthPair)
	}
}

// Update implements host.View.
func (v *View) Update(st *review.State) {
	v.controls.follow(st)
	shown := v.show(st)
	if v.host.Running(taskTitle) {
		if shown.Stale = true; shown.Figure == nil {
			shown.Err = nil
		}
	}
	v.Plot.Set(shown, warning(st, shown.Figure))
}

// warning returns the gravest doubt about a figure, or "". About lists them all.
func warning(st *review.State, f figure.Figure) string {
	var warnings []string
	switch f := f.(type) {
	case nil:
		return ""
	case figure.Matrix:
		warnings = f.Result.Get().Warnings
	case figure.Distances:
		warnings = f.Result.Get().Warnings
	}
	if name := st.DepthSeizure(); name != "" {
		return "This stretch holds " + name + ": the method is meant for rest."
	} else if len(warnings) > 0 {
		return warnings[0]
	}
	return ""
}

// point has the plot describe what is under the pointer, and act on it at a click. find
// returns "" and nil where there is nothing.
func (v *View) point(find func(at paint.Point) (text string, tap func())) {
	v.Plot.OnHover = func(at paint.Point) desktop.Cursor {
		text, tap := find(at)
		if v.host.Readout(text); tap == nil {
			return desktop.DefaultCursor
		}
		return desktop.PointerCursor
	}
	v.Plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		if _, tap := find(at); tap != nil {
			tap()
		}
	}
}

// scroll makes the plot's rows scroll. It follows point.
func (v *View) scroll(rows func() figure.Rows, first func(*casefile.DepthView) *int) {
	scroller := &plot.Scroller{
		First: func() int {
			view := v.host.State().View.Depth
			return *first(&view)
		},
		SetFirst: func(row int) { v.host.Look(func(view *casefile.View) { *first(&view.Depth) = row }) },
	}
	tap := v.Plot.OnTap
	v.Plot.OnScroll = func(_ paint.Point, _, down float64, _ fyne.KeyModifier) { scroller.Wheel(rows(), down) }
	v.Plot.OnDrag = func(from paint.Point, _ fyne.KeyModifier) plot.Drag { return scroller.Grab(rows(), from) }
	v.Plot.OnTap = func(at paint.Point, held fyne.KeyModifier) {
		if !scroller.Tap(rows(), at) {
			tap(at, held)
		}
	}
}

// onCourses puts the cursor at the time that is clicked in a pair's time courses.
func onCourses(h *host.Host, f figure.Pair, bounds paint.Rect, at paint.Point) (string, func()) {
	switch courses, lags := f.Layout(bounds); {
	case courses.Plot.Contains(at):
		return paint.Fixed(courses.Time(at.X), 2) + " s    The arrow keys turn the page", func() { h.Session.GoTo(courses.Time(at.X)) }
	case lags.Plot.Contains(at):
		return "Cross-correlation of the envelopes at " + figure.Seconds(lags.Time(at.X), 2) + "    The green band counts as zero lag", nil
	}
	return "", nil
}

func newMatrix(h *host.Host) *View {
	v := &View{Plot: plot.New(h), host: h, name: "depth", title: "Correlations", controls: newControls(h, false), show: figure.ShowMatrix}
	matrix := func() figure.Matrix { return v.Plot.Figure().(figure.Matrix) }
	v.point(func(at paint.Point) (string, func()) {
		f := matrix()
		l, c := f.Layout(v.Plot.Bounds()), f.Result.Get()
		signal, contact, ok := l.At(at)
		switch {
		case l.Below.Contains(at):
			return onCourses(h, f.Pair, l.Below, at)
		case !ok:
			return "", nil
		case contact < 0:
			contact = c.Strongest(signal)
		}
		return f.Describe(signal, contact), func() {
			h.Session.SelectPair(c.Inputs.Surface.Modality, c.Signals[signal].Name, c.Inputs.Contacts[contact].Name)
		}
	})
	v.scroll(func() figure.Rows { return matrix().Layout(v.Plot.Bounds()).Rows }, func(view *casefile.DepthView) *int { return &view.First })
	return v
}

func newPair(h *host.Host) *View {
	v := &View{Plot: plot.New(h), host: h, name: "pair", title: "Pair", controls: newControls(h, false), show: figure.ShowPair}
	v.point(func(at paint.Point) (string, func()) {
		return onCourses(h, v.Plot.Figure().(figure.Pair), v.Plot.Bounds(), at)
	})
	return v
}

// onDistance leads from a distance back to its pair, in its band.
func onDistance(h *host.Host, d review.Distance) (string, func()) {
	return figure.DistanceText(d), func() {
		if h.Session.ReadOnly == nil {
			configure(h, func(s *casefile.DepthStudy) { s.Band, s.Epoch = d.Band, d.Epoch })
		}
		h.Try(h.Session.SetMontage(d.Montage))
		h.Session.SelectPair(d.Modality, d.Finding.Name, d.Contact)
	}
}

func newDistances(h *host.Host) *View {
	v := &View{Plot: plot.New(h), host: h, name: "distances", title: "Distances", controls: newControls(h, true), show: figure.ShowDistances}
	v.point(func(at paint.Point) (text string, tap func()) {
		nearest := 7.0
		for _, strip := range v.Plot.Figure().(figure.Distances).Layout(v.Plot.Bounds()) {
			for i, row := range strip.Rows {
				if gap := math.Hypot(strip.Dot(i).X-at.X, strip.Dot(i).Y-at.Y); gap < nearest {
					text, tap = onDistance(h, row)
					nearest = gap
				}
			}
		}
		return text, tap
	})
	return v
}

func newTable(h *host.Host) *View {
	v := &View{Plot: plot.New(h), host: h, name: "dipoles", title: "Table", controls: newControls(h, true), show: figure.ShowDistanceTable}
	table := func() figure.DistanceTable { return v.Plot.Figure().(figure.DistanceTable) }
	rows := func() figure.Rows { return table().Layout(v.Plot.Bounds()) }
	v.point(func(at paint.Point) (string, func()) {
		if row, ok := rows().At(at.Y); ok {
			return onDistance(h, table().Sorted()[row])
		}
		return "", nil
	})
	v.scroll(rows, func(view *casefile.DepthView) *int { return &view.FirstDistance })
	return v
}
