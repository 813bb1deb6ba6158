package figure

import (
	"image/color"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
	"ictus/internal/study/onset"
)

// showsResults reports whether the traces on screen are those of the results.
func (f Traces) showsResults() bool {
	r := f.Results.Ranking()
	return !r.Empty() && r.Montage() == f.Montaged.Get().Montage
}

// Recruitments returns those that the page marks, or nil.
func (f Traces) Recruitments() *onset.Recruitments {
	if f.View.HideRecruitment || !f.showsResults() {
		return nil
	}
	return f.Results.Ranking().Recruitments
}

// RecruitmentOf returns a row's index among the Recruitments, or -1.
func (f Traces) RecruitmentOf(row int) int {
	r := f.Recruitments()
	if r == nil {
		return -1
	}
	return slices.IndexFunc(r.Traces, func(d eeg.Derivation) bool { return d.Name == f.Traces[row].Name })
}

// RecruitmentAt returns the index among the Recruitments of the one whose triangle is at a point.
func (f Traces) RecruitmentAt(l TraceLayout, at paint.Point) (index int, found bool) {
	const reach = 6
	row, onRow := l.Rows.At(at.Y)
	if !onRow || !l.Plot.Contains(at) || f.RecruitmentOf(row) < 0 {
		return 0, false
	}
	index = f.RecruitmentOf(row)
	foot := l.Rows.Box(row).Center().Y - triangleLift(l)
	return index, math.Abs(l.X(f.Recruitments().Each[index].Time)-at.X) <= reach && at.Y <= foot+2 && at.Y >= foot-2*reach
}

// triangleLift is how far above the middle of its row a triangle's tip lies.
func triangleLift(l TraceLayout) float64 { return min(14, max(0, l.Rows.Height/2-7)) }

func (f Traces) drawRecruitments(c paint.Canvas, l TraceLayout) {
	r := f.Recruitments()
	for row := l.Rows.First; r != nil && l.Rows.Shows(row); row++ {
		if i := f.RecruitmentOf(row); i >= 0 && f.Page.Contains(r.Each[i].Time) {
			ink := recruitmentInk(c.Theme, r, i)
			if f.Results.Ranking().Stale {
				ink = paint.Alpha(ink, 0.3)
			}
			tip := paint.Point{X: l.X(r.Each[i].Time), Y: l.Rows.Box(row).Center().Y - triangleLift(l)}
			drawTriangle(c, tip, min(7, l.Rows.Height), ink)
		}
	}
}

func recruitmentInk(t paint.Theme, r *onset.Recruitments, trace int) color.NRGBA {
	switch {
	case r.Suspects[trace].IsOpen():
		return t.Warning
	case r.Edited[trace]:
		return t.Accent
	}
	return t.Ink
}

// drawTriangle draws one that points down at a point, with a rim that sets it off from a trace.
func drawTriangle(c paint.Canvas, tip paint.Point, height float64, ink color.NRGBA) {
	draw := func(y, height float64, ink color.NRGBA) {
		c.Polygon([]paint.Point{{X: tip.X - 0.6*height, Y: y - height}, {X: tip.X + 0.6*height, Y: y - height}, {X: tip.X, Y: y}}, ink)
	}
	draw(tip.Y+2, height+3, c.Background)
	draw(tip.Y, height, ink)
}
