package placement

import (
	"math"

	"ictus/analysis/anatomy"
	"ictus/internal/numeric/order"

	"gonum.org/v1/gonum/spatial/r3"
)

// Shape judges an electrode from its contacts, in number order and in scanner
// RAS. A depth shaft is not subdural. columns is the length of a grid's rows,
// and 0 for a strip or a shaft. A nil brain judges by the contacts alone.
func Shape(b *anatomy.Brain, points []r3.Vec) (subdural bool, columns int) {
	if len(points) < 2 {
		return false, 0
	}
	if rows := FindRows(counting(len(points)), points); rows.Length > 0 {
		return true, rows.Length
	}
	return Subdural(b, points), 0
}

// counting returns the numbers from 1 to n.
func counting(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i + 1
	}
	return numbers
}

// Subdural tells a strip from a shaft by its contacts, in number order and in scanner
// RAS. A nil brain judges by the contacts alone, and takes a straight strip for a shaft.
func Subdural(b *anatomy.Brain, points []r3.Vec) bool {
	if len(points) < 2 {
		return false
	}
	// Strips usually have 10 mm between contacts, and shafts 3.5 or 5.
	pitch := medianStep(points)
	wide := pitch >= 7
	first, last := points[0], points[len(points)-1]
	length := r3.Norm(r3.Sub(last, first))
	if length == 0 {
		return false
	}
	bend := 0.0
	for i, p := range points[1:] {
		bend = max(bend, r3.Norm(r3.Cross(r3.Sub(p, first), r3.Sub(last, first)))/length)
		if r3.Norm(r3.Sub(p, points[i])) > 4*pitch {
			wide = false // several electrodes under one name
		}
	}
	if wide && bend > max(3, 0.08*length) {
		return true
	}
	e := envelopeOf(b)
	if e == nil {
		return false
	}
	lowest, highest, offMidline := math.Inf(1), math.Inf(-1), 0.0
	for _, p := range points {
		height := e.above(p)
		lowest, highest = min(lowest, height), max(highest, height)
		offMidline = max(offMidline, math.Abs(p.X-e.top.Center().X))
	}
	dive := (highest - lowest) / length
	if wide {
		return dive < 0.45 && lowest > -12 || offMidline < 7
	}
	return dive < 0.3 && lowest > -4
}

// medianStep is the median distance between contacts that follow each other.
func medianStep(points []r3.Vec) float64 {
	steps := make([]float64, len(points)-1)
	for i := range steps {
		steps[i] = r3.Norm(r3.Sub(points[i+1], points[i]))
	}
	return order.Quantile(steps, 0.5, order.Lower)
}
