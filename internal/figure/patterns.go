package figure

import (
	"context"
	"math"
	"slices"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/stats"
	"ictus/internal/electrodes/placement"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
)

// Patterns is the dendrogram of the types' scalp patterns.
type Patterns struct{ Typed }

// ShowPatterns returns the dendrogram.
func ShowPatterns(st *review.State) Shown {
	return showTyped(st, func(t Typed) (Figure, error) {
		if f := (Patterns{t}); len(f.leaves()) > 0 {
			return f, nil
		}
		return nil, scalpOf(t.Featured())
	})
}

// Caption implements Figure.
func (f Patterns) Caption() string {
	return sentences("The types' scalp patterns (+1, −1 or 0 for each electrode, by Walsh's test; right-sided foci mirrored), joined by city-block distance and average linkage.", f.caption())
}

func (f Patterns) leaves() []interictal.AveragedType {
	return slices.DeleteFunc(slices.Clone(f.Averages.Get().All), func(a interictal.AveragedType) bool { return a.Scalp == nil })
}

// rightSided goes by the dominant contact's position, or failing that by the scalp.
func (f Patterns) rightSided(a interictal.AveragedType) bool {
	if implant := f.Implant.Get(); implant != nil {
		if p, ok := implant.Position(a.Traces[a.Dominant]); ok {
			return implant.Anatomy.Midplane.Side(p) == anatomy.Right
		}
	}
	x, _, _ := onHead(a.ScalpNames[slices.Index(a.Scalp.Amplitudes, slices.Min(a.Scalp.Amplitudes))])
	return x > 0.1
}

// Layout returns the types in the order of the leaves, their patterns, and the joins.
func (f Patterns) Layout(bounds paint.Rect) (rows Rows, leaves []interictal.AveragedType, patterns [][]int, joins []stats.Join, order []int) {
	leaves = f.leaves()
	for _, a := range leaves {
		pattern := slices.Clone(a.Scalp.Signs)
		for i, opposite := range placement.Mirror(a.ScalpNames) {
			if f.rightSided(a) {
				pattern[i] = a.Scalp.Signs[opposite]
			}
		}
		patterns = append(patterns, pattern)
	}
	joins, order = spikes.Dendrogram(patterns)
	return FitRows(bounds.Inset(0, 2, 0, 18), 0, len(leaves), 1, 90), leaves, patterns, joins, order
}

// Draw implements Figure.
func (f Patterns) Draw(_ context.Context, c paint.Canvas) error {
	rows, leaves, patterns, joins, order := f.Layout(c.Bounds)
	const names = 130
	tree := Axis{Span: eeg.Span{To: 1}, Plot: rows.Area.Inset(names+rows.Height+24, 0, 16, 0)}
	nodes := make([]paint.Point, len(leaves))
	for row, i := range order {
		a, box := leaves[i], rows.Box(row)
		if a.ID == f.Selected && c.Screen {
			rows.DrawSelection(c, row)
		}
		nodes[i] = paint.Point{X: tree.Plot.X, Y: box.Center().Y}
		title, note := paint.Style{Size: min(12, box.H-1), Bold: true, Ink: typeInk(c.Theme, a.ID)}, a.Traces[a.Dominant].Name
		if f.rightSided(a) {
			note += ", mirrored"
		}
		if box.H < 28 {
			c.Text(6, box.Center().Y, title.Fit(a.Title()+", "+note, names+box.H), title)
			continue
		}
		c.Text(6, box.Center().Y-7, title.Fit(a.Title(), names-8), title)
		c.Text(6, box.Center().Y+7, small.Fit(note, names-8), muted(c, small))
		weights := make([]float64, len(patterns[i]))
		for k, sign := range patterns[i] {
			weights[k] = float64(sign)
		}
		drawHead(c, paint.Rect{X: names, Y: box.Y + 2, W: box.H + 18, H: box.H - 4}, a.ScalpNames, weights, f.rightSided(a))
	}
	for _, j := range joins {
		tree.Span.To = max(tree.Span.To, math.Ceil(j.Height))
	}
	for _, j := range joins {
		a, b, x := nodes[j.A], nodes[j.B], tree.X(j.Height)
		c.HLine(a.X, x, a.Y, 1.5, c.Ink)
		c.HLine(b.X, x, b.Y, 1.5, c.Ink)
		c.VLine(x, min(a.Y, b.Y), max(a.Y, b.Y), 1.5, c.Ink)
		nodes = append(nodes, paint.Point{X: x, Y: (a.Y + b.Y) / 2})
	}
	y := rows.Box(rows.Count).Y + 9
	c.Text(tree.Plot.X-12, y, "distance; blue is −, red is +", muted(c, smallRight))
	for _, tick := range paint.Ticks(0, tree.Span.To, max(1, paint.Step(tree.Span.To*30/tree.Plot.W))) {
		c.Text(tree.X(tick), y, phrase.Plain(tick), smallMid)
	}
	return nil
}
