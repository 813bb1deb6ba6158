package placement

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// Midline returns the x that parts the hemispheres. It is not known for a brain with
// nothing in it, or with one hemisphere alone.
func Midline(b *anatomy.Brain) (x float64, known bool) {
	e := envelopeOf(b)
	if e == nil || oneSided(b) {
		return 0, false
	}
	return e.top.Center().X, true
}

// Reversed reports whether a depth electrode's tip and entry seem to be swapped. A shaft
// leaves the brain just beyond its entry, and never through the base of the skull.
func Reversed(b *anatomy.Brain, tip, entry r3.Vec) bool {
	const clearMM, steeplyDown = 10, -0.8
	e := envelopeOf(b)
	if e == nil || tip == entry {
		return false
	}
	outwards := r3.Unit(r3.Sub(entry, tip))
	beyondEntry := e.wayOut(entry, outwards)
	beyondTip := e.wayOut(tip, r3.Scale(-1, outwards))
	switch {
	case outwards.Z < steeplyDown:
		return true
	case outwards.Z > -steeplyDown:
		return false
	}
	return beyondEntry > beyondTip+clearMM
}

// wayOut returns how far a point must go in a direction to leave the brain, in mm.
func (e *envelope) wayOut(from, direction r3.Vec) float64 {
	const longestMM = 250
	last := 0.0
	for mm := 0.0; mm < longestMM; mm++ {
		if e.above(r3.Add(from, r3.Scale(mm, direction))) < 0 {
			last = mm
		}
	}
	return last
}

// Overlap reports whether an electrode lies on top of another: two of its contacts are
// within 2.5 mm of the other's line, or one is within 0.8 mm, a shaft's own thickness.
// Both lists of contacts are in order.
func Overlap(contacts, other []r3.Vec) bool {
	const besideMM, withinMM = 2.5, 0.8
	beside := 0
	for _, p := range contacts {
		mm := distanceToLine(p, other)
		if mm < withinMM {
			return true
		}
		if mm < besideMM {
			beside++
		}
	}
	return beside > 1
}

// distanceToLine measures to the line that joins some contacts. It leaves out steps longer
// than any between neighbours, such as from one row of a grid to the next.
func distanceToLine(p r3.Vec, line []r3.Vec) float64 {
	const longestStepMM = 15
	nearest := math.Inf(1)
	for i, to := range line {
		step := r3.Sub(line[max(i-1, 0)], to)
		along := 0.0
		if length := r3.Norm(step); length > 0 && length < longestStepMM {
			along = min(max(r3.Dot(r3.Sub(p, to), step)/(length*length), 0), 1)
		}
		nearest = min(nearest, r3.Norm(r3.Sub(p, r3.Add(to, r3.Scale(along, step)))))
	}
	return nearest
}
