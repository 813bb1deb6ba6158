package inverse

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Accuracy compares a thresholded map with the source that made it, on cubes of 5 mm
// (Ramantani 2018, appendix).
type Accuracy struct {
	// TPR is the share of the source's cubes that the map holds, and FPR the share of
	// the map's cubes that hold none of the source. Both run from 0 to 1.
	TPR, FPR float64
	// VolumeRatio is the source's cubes over the map's: under 1, the map is too large.
	VolumeRatio float64
	// BarycentreMM runs from the source's barycentre to the map's, and PeakMM from there
	// to the map's maximum (RMBD), whatever the threshold.
	BarycentreMM, PeakMM float64
}

// Accuracy judges the part of one of the problem's maps that reaches a threshold, from
// 0 to 1. The true source is given as its points and its barycentre. The measures of
// volume suit a space that is a grid of 5 mm, whose points are the cubes' centres. All
// are NaN for a map of another space.
func (p *Problem) Accuracy(m Map, threshold float64, source []r3.Vec, barycentre r3.Vec) Accuracy {
	const sideMM = 5
	if nan := math.NaN(); len(m.Values) != len(p.Space.Positions) {
		return Accuracy{nan, nan, nan, nan, nan}
	}
	cube := func(at r3.Vec) r3.Vec {
		return r3.Vec{X: math.Round(at.X / sideMM), Y: math.Round(at.Y / sideMM), Z: math.Round(at.Z / sideMM)}
	}
	actual, found := map[r3.Vec]bool{}, map[r3.Vec]bool{}
	for _, at := range source {
		actual[cube(at)] = true
	}
	var sum r3.Vec
	var points, both float64
	for i, value := range m.Values {
		if value >= float32(threshold) {
			at := p.Space.Positions[i]
			sum, points, found[cube(at)] = r3.Add(sum, at), points+1, true
		}
	}
	for c := range found {
		if actual[c] {
			both++
		}
	}
	return Accuracy{
		TPR: both / float64(len(actual)), FPR: 1 - both/float64(len(found)), VolumeRatio: float64(len(actual)) / float64(len(found)),
		BarycentreMM: distance(r3.Scale(1/points, sum), barycentre), PeakMM: distance(m.Position, barycentre),
	}
}
