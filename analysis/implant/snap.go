package implant

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"ictus/analysis/anatomy"
	"ictus/internal/tissue/segment"
)

// Snap moves one electrode onto its metal in a CT. The contacts are given from
// the deepest outwards, in the CT's world, and each end may be some 4 mm off. The
// electrode moves as a whole: it may bend gently and stretch by up to 3 %, and
// contact 1 goes to the deep end of the metal.
//
// found counts the contacts that then lie on metal. Where that is less than a
// third of them, or fewer than two, or the volume is not a CT, a copy of contacts
// is returned and found is 0.
func Snap(ct *anatomy.Volume, contacts []r3.Vec) (snapped []r3.Vec, found int) {
	const shortestMM, longestMM = 2, 400
	n := len(contacts)
	if n < 2 || !segment.IsCT(ct) {
		return slices.Clone(contacts), 0
	}
	offsets := make([]float64, n)
	for i := 1; i < n; i++ {
		offsets[i] = offsets[i-1] + r3.Norm(r3.Sub(contacts[i], contacts[i-1]))
	}
	chord := r3.Sub(contacts[n-1], contacts[0])
	if !(r3.Norm(chord) >= shortestMM && offsets[n-1] <= longestMM) {
		return slices.Clone(contacts), 0
	}
	s := newShaft(ct, contacts[0], r3.Unit(chord))
	line := s.centre(s.search(offsets), -4, offsets[n-1]+4)
	shift, _ := s.slide(line, offsets)
	// Now that the ends are known, what lies beyond them can be left out.
	line = s.centre(line, shift-1, shift+offsets[n-1]+1)
	shift, stretch := s.slide(line, offsets)
	for _, offset := range offsets {
		p := line.walk(line.at(0), shift+stretch*offset)
		if s.contrast(p) >= metalHU {
			found++
		}
		snapped = append(snapped, s.toWorld.Apply(p))
	}
	if found < 2 || 3*found < n {
		return slices.Clone(contacts), 0
	}
	return snapped, found
}

// slide finds where the contacts lie along the course: the shift of contact 1 in
// mm, and the factor on the offsets. It correlates the CT along the course with
// the electrode's image at several degrees of blooming. Separate contacts are
// located by their peaks, and merged ones by the end of the metal.
func (s *shaft) slide(line course, offsets []float64) (shift, stretch float64) {
	const (
		stepMM      = 0.2
		reach       = 30 // steps
		stretchCost = 1.5
	)
	// The empty stretch beyond the tip tells contact 1 from contact 2.
	lead := int((min(offsets[1], 10) + 2) / stepMM)
	size := lead + int(offsets[len(offsets)-1]/stepMM) + 5
	profile := make([]float64, size+2*reach)
	p := line.walk(line.at(0), -float64(lead+reach)*stepMM)
	for i := range profile {
		profile[i] = s.contrast(p)
		p = line.walk(p, stepMM)
	}
	// The tip weighs most, since bone, a bolt or wires may hide the other end.
	weights := make([]float64, size)
	for i := range weights {
		weights[i] = 1
		if float64(i-lead)*stepMM < offsets[1]/2 {
			weights[i] = 4
		}
	}
	image := make([]float64, size)
	best := math.Inf(-1)
	stretch = 1
	for percent := -3.0; percent <= 3; percent++ {
		factor := 1 + percent/100
		for _, sigma := range []float64{0.7, 1, 1.3, 1.7} {
			for _, saturation := range []float64{2, 0.6} {
				for i := range image {
					image[i] = min(bloom(float64(i-lead)*stepMM/factor, offsets, sigma), saturation)
				}
				for at := 0; at <= 2*reach; at++ {
					score := stat.Correlation(image, profile[at:at+size], weights) - stretchCost*math.Abs(factor-1)
					if score > best {
						best, shift, stretch = score, float64(at-reach)*stepMM, factor
					}
				}
			}
		}
	}
	return shift, stretch
}

// bloom is the brightness at z of contacts that each appear as a Gaussian of height 1.
func bloom(z float64, offsets []float64, sigma float64) float64 {
	sum := 0.0
	for _, offset := range offsets {
		if d := (z - offset) / sigma; math.Abs(d) < 4 {
			sum += math.Exp(-d * d / 2)
		}
	}
	return sum
}
