package placement

import (
	"math"
	"slices"

	"ictus/analysis/anatomy"

	"gonum.org/v1/gonum/spatial/r3"
)

// Shape judges an electrode from its contacts, in number order and in scanner
// RAS. A depth shaft is not subdural. columns is the length of a grid's rows,
// and 0 for a strip or a shaft. A nil brain judges by the contacts alone.
func Shape(b *anatomy.Brain, points []r3.Vec) (subdural bool, columns int) {
	if len(points) < 2 {
		return false, 0
	}
	if columns = rowLength(points); columns > 0 {
		return true, columns
	}
	// Strips usually have 10 mm between contacts, and shafts 3.5 or 5.
	pitch := medianStep(points, 1)
	wide := pitch >= 7
	first, last := points[0], points[len(points)-1]
	length := r3.Norm(r3.Sub(last, first))
	if length == 0 {
		return false, 0
	}
	bend := 0.0
	for i, p := range points[1:] {
		bend = max(bend, r3.Norm(r3.Cross(r3.Sub(p, first), r3.Sub(last, first)))/length)
		if r3.Norm(r3.Sub(p, points[i])) > 4*pitch {
			wide = false // several electrodes under one name
		}
	}
	if wide && bend > max(3, 0.08*length) {
		return true, 0
	}
	e := envelopeOf(b)
	if e == nil {
		return false, 0
	}
	lowest, highest, offMidline := math.Inf(1), math.Inf(-1), 0.0
	for _, p := range points {
		height := e.above(p)
		lowest, highest = min(lowest, height), max(highest, height)
		offMidline = max(offMidline, math.Abs(p.X-e.top.Center().X))
	}
	dive := (highest - lowest) / length
	if wide {
		return dive < 0.45 && lowest > -12 || offMidline < 7, 0
	}
	return dive < 0.3 && lowest > -4, 0
}

// medianStep is the median distance between contacts whose numbers are lag apart.
func medianStep(points []r3.Vec, lag int) float64 {
	steps := make([]float64, len(points)-lag)
	for i := range steps {
		steps[i] = r3.Norm(r3.Sub(points[i+lag], points[i]))
	}
	slices.Sort(steps)
	return steps[(len(steps)-1)/2]
}

// rowLength finds the lag at which contacts are neighbours again, or 0 if there is none.
func rowLength(points []r3.Vec) int {
	if len(points) < 4 {
		return 0
	}
	pitch := medianStep(points, 1)
	columns, nearest := 0, 2.3*pitch
	for lag := 2; lag <= min(64, (len(points)+1)/2); lag++ {
		if step := medianStep(points, lag); step < nearest && step < 0.65*float64(lag)*pitch {
			columns, nearest = lag, step
		}
	}
	return columns
}
