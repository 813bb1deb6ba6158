package paint

import "math"

const (
	// columnsPerUnit is a drawn trace's resolution: 384 columns an inch.
	columnsPerUnit = 4
	// tolerance is how far, in units, a drawn trace may stray from its columns.
	tolerance = 0.08
)

// recordTrace keeps a trace as lines through the two extremes of each column, with
// a break where there is no signal.
func (c Canvas) recordTrace(r Rect, t Trace) {
	whole := c.Pixels(r)
	c.clip = c.clip.Intersect(whole)
	box, zero := c.covered(whole), c.place(Point{Y: t.Y}).Y
	step := box.W / float64(max(whole.Dx(), len(t.Low)))
	extremes := func(column int) (top, bottom float64, ok bool) {
		if column >= len(t.Low) || !(t.Low[column] <= t.High[column]) {
			return 0, 0, false
		}
		y := func(value float32) float64 { // kept near the plot, since viewers mishandle huge numbers
			return min(max(zero+float64(value-t.Center)*t.Gain, box.Y-box.H), box.Bottom()+box.H)
		}
		a, b := y(t.Low[column]), y(t.High[column])
		return min(a, b), max(a, b), !math.IsNaN(a + b)
	}
	var points []Point
	for column := range len(t.Low) + 1 {
		first, second, ok := extremes(column)
		if !ok {
			if len(points) > 0 {
				points = simplify(points)
				c.record(shape{kind: curve, box: boundsOf(points), points: points, width: max(t.Width, 0.5), ink: t.Ink})
			}
			points = nil
			continue
		}
		// The order of the two is the one that joins its neighbours the shortest way.
		detour, last := 0.0, len(points)-1
		if last >= 0 {
			detour = math.Abs(points[last].Y-first) - math.Abs(points[last].Y-second)
		}
		if top, bottom, ok := extremes(column + 1); ok {
			detour += max(0, top-second, second-bottom) - max(0, top-first, first-bottom)
		}
		if detour > 0 {
			first, second = second, first
		}
		x := box.X + float64(column)*step
		if last >= 0 && points[last].Y == first { // the line crosses into this column there
			points[last].X = x
		} else {
			points = append(points, Point{x + step/4, first})
		}
		points = append(points, Point{x + 3*step/4, second})
	}
}

// simplify drops the points that lie within the tolerance of the line through those
// kept (Ramer, Douglas and Peucker). It takes a stretch at a time, since noise would
// make the whole quadratic.
func simplify(points []Point) []Point {
	const stretch = 128
	kept := []Point{points[0]}
	var split func(from, to int)
	split = func(from, to int) {
		a, b := points[from], points[to]
		dx, dy := b.X-a.X, b.Y-a.Y
		farthest, worst := 0, tolerance*tolerance
		for i := from + 1; i < to; i++ {
			x, y := points[i].X-a.X, points[i].Y-a.Y
			along := min(max((x*dx+y*dy)/(dx*dx+dy*dy), 0), 1)
			if x, y = x-along*dx, y-along*dy; x*x+y*y > worst {
				farthest, worst = i, x*x+y*y
			}
		}
		if farthest == 0 {
			kept = append(kept, b)
			return
		}
		split(from, farthest)
		split(farthest, to)
	}
	for from := 0; from < len(points)-1; from += stretch {
		split(from, min(from+stretch, len(points)-1))
	}
	return kept
}
