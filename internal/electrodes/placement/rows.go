package placement

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/numeric/order"
)

// Rows is the layout of a grid. Its zero value is a shaft or a strip.
type Rows struct {
	// Length is the number of contacts in a row.
	Length int
	// Shift is the number of a row's last contact, modulo Length. It is 0 for a grid
	// that is numbered from 1, or on from another with rows of the same length.
	Shift int
}

// Same reports whether the contacts numbered a and b lie in one row.
func (r Rows) Same(a, b int) bool {
	row := func(n int) int { return (n - r.Shift + 2*r.Length - 1) / r.Length }
	return r.Length == 0 || row(a) == row(b)
}

// FindRows finds a grid's rows from its contacts' numbers, which ascend and may have
// holes, and their positions in any frame.
//
// Two things mark rows of length c: contacts n and n+c are neighbours, and the step from
// a row's end to the next row's start is long. Each layout scores the logarithm of that
// step over that distance, so the scale cancels, and one misplaced contact cannot win.
func FindRows(numbers []int, points []r3.Vec) Rows {
	const longestRow, leastScore = 32, 0.3
	if len(points) < 4 {
		return Rows{}
	}
	at := map[int]r3.Vec{}
	for i, n := range numbers {
		at[n] = points[i]
	}
	span := numbers[len(numbers)-1] - numbers[0] + 1
	var best Rows
	bestScore := leastScore
	for length := 2; length <= min(longestRow, span-2); length++ {
		across, ok := acrossRows(at, length)
		if !ok || length == 2 && isLine(points) {
			continue
		}
		for shift := range length {
			rows := Rows{length, shift}
			score := rows.score(numbers, points, across)
			if shift != 0 {
				score -= leastScore // an unusual numbering needs more evidence
			}
			if score > bestScore {
				best, bestScore = rows, score
			}
		}
	}
	return best
}

// acrossRows is the median distance between rows of that length. Where every second
// contact was recorded, as on a chessboard, it is had from the diagonals.
func acrossRows(at map[int]r3.Vec, length int) (mm float64, ok bool) {
	var straight, diagonal []float64
	for n, p := range at {
		if q, ok := at[n+length]; ok {
			straight = append(straight, r3.Norm(r3.Sub(p, q)))
		} else if q, ok := at[n+length+1]; ok {
			diagonal = append(diagonal, r3.Norm(r3.Sub(p, q))/math.Sqrt2)
		}
	}
	if len(diagonal) > 3*len(straight) && length > 3 {
		straight = diagonal
	}
	return order.Quantile(straight, 0.5, order.Lower), len(straight) >= max(2, min(len(at)/4, length/2))
}

// score is 0 for a layout whose rows do not lie side by side.
func (r Rows) score(numbers []int, points []r3.Vec, across float64) float64 {
	var along, ends []float64
	for i := 1; i < len(numbers); i++ {
		step, skipped := r3.Norm(r3.Sub(points[i], points[i-1])), numbers[i]-numbers[i-1]
		if r.Same(numbers[i-1], numbers[i]) {
			along = append(along, step/float64(max(1, skipped)))
		} else {
			ends = append(ends, step)
		}
	}
	pitch := order.Quantile(along, 0.5, order.Lower)
	if pitch == 0 || len(ends) == 0 || across > min(2.3, 0.65*float64(r.Length))*pitch {
		return 0
	}
	logStep := 0.0
	for _, step := range ends {
		logStep += math.Log(max(step, pitch/2)) / float64(len(ends))
	}
	// No end is further from the next row's start than the row is long.
	logStep = min(logStep, math.Log(pitch*math.Hypot(float64(r.Length-1), 1)))
	return logStep - math.Log(max(across, pitch))
}

// isLine reports whether points, in any order, lie near one straight line.
func isLine(points []r3.Vec) bool {
	var from, to r3.Vec
	for _, p := range points {
		for _, q := range points {
			if r3.Norm(r3.Sub(p, q)) > r3.Norm(r3.Sub(from, to)) {
				from, to = p, q
			}
		}
	}
	axis := r3.Sub(to, from)
	return !slices.ContainsFunc(points, func(p r3.Vec) bool {
		return r3.Norm(r3.Cross(r3.Sub(p, from), axis)) > 0.12*r3.Norm2(axis)
	})
}
