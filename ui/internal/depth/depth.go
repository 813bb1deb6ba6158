// Package depth holds the views that compare depth contacts with the surface: the
// matrix of correlations, one pair, and the distances of the components' dipoles.
package depth

import (
	"math"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/depth"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// Views returns the tabs in order.
func Views(h *host.Host) []host.View {
	return []host.View{newMatrix(h), newPair(h), newDistances(h), newTable(h)}
}

// newView returns a tab of the distances if pooled is set, and otherwise one of the
// correlations, beside which the brain shows the selected pair.
func newView(h *host.Host, name, title string, pooled bool, show func(*review.State) figure.Shown) (host.View, *plot.Plot) {
	p, c := plot.New(h), newControls(h, pooled)
	p.Task = taskTitle
	return &host.Funcs{
		Tab: host.NewTab(name, title, p, c.objects()...),
		OnUpdate: func(st *review.State) {
			c.follow(st)
			shown := show(st)
			p.Set(shown, warning(st, shown.Figure))
		},
		OnBroughtToFront: func() {
			if !pooled && h.State().Correlations().Err == nil {
				h.ShowLayer(casefile.DepthPair)
			}
		},
	}, p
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

// onCourses puts the cursor at the time that is clicked in a pair's time courses.
func onCourses(h *host.Host, f figure.Pair, bounds paint.Rect, at paint.Point) (string, func()) {
	switch courses, lags := f.Layout(bounds); {
	case courses.Plot.Contains(at):
		return phrase.Fixed(courses.Time(at.X), 2) + " s    The arrow keys turn the page", func() { h.Session.GoTo(courses.Time(at.X)) }
	case lags.Plot.Contains(at):
		return "Cross-correlation of the envelopes at " + phrase.Seconds(lags.Time(at.X), 2) + "    The green band counts as zero lag", nil
	}
	return "", nil
}

func newMatrix(h *host.Host) host.View {
	v, p := newView(h, "depth", "Correlations", false, figure.ShowMatrix)
	matrix := func() figure.Matrix { return p.Figure().(figure.Matrix) }
	p.Point(func(at paint.Point) (string, func()) {
		f := matrix()
		l, c := f.Layout(p.Bounds()), f.Result.Get()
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
	p.Scroll(func() figure.Rows { return matrix().Layout(p.Bounds()).Rows }, func(view *casefile.View) *int { return &view.Depth.First })
	return v
}

func newPair(h *host.Host) host.View {
	v, p := newView(h, "pair", "Pair", false, figure.ShowPair)
	p.Point(func(at paint.Point) (string, func()) {
		return onCourses(h, p.Figure().(figure.Pair), p.Bounds(), at)
	})
	return v
}

// onDistance leads from a distance back to its pair, in its band.
func onDistance(h *host.Host, d depth.Distance) (string, func()) {
	return figure.DistanceText(d), func() {
		if h.Session.ReadOnly == nil {
			configure(h, func(s *casefile.DepthStudy) { s.Band, s.Epoch = d.Band, d.Epoch })
		}
		h.Try(h.Session.SetMontage(d.Montage))
		h.Session.SelectPair(d.Modality, d.Finding.Name, d.Contact)
	}
}

func newDistances(h *host.Host) host.View {
	v, p := newView(h, "distances", "Distances", true, figure.ShowDistances)
	p.Point(func(at paint.Point) (text string, tap func()) {
		nearest := 7.0
		for _, strip := range p.Figure().(figure.Distances).Layout(p.Bounds()) {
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

func newTable(h *host.Host) host.View {
	v, p := newView(h, "dipoles", "Table", true, figure.ShowDistanceTable)
	table := func() figure.DistanceTable { return p.Figure().(figure.DistanceTable) }
	rows := func() figure.Rows { return table().Layout(p.Bounds()) }
	p.Point(func(at paint.Point) (string, func()) {
		if row, ok := rows().At(at.Y); ok {
			return onDistance(h, table().Sorted()[row])
		}
		return "", nil
	})
	p.Scroll(rows, func(view *casefile.View) *int { return &view.Depth.FirstDistance })
	return v
}
