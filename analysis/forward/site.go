package forward

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// site is what a contact reads besides the boundary's term. A scalp electrode has no taps.
type site struct {
	// Taps holds the contact itself, then its images. Those not in use have no Gain.
	Taps    [10]tap
	Outside bool
}

// tap reads Gain times a source's infinite-medium potential at Position.
type tap struct {
	Position r3.Vec
	Gain     float64
}

// place finds a contact's site in a medium of the given resistivity.
//
// Under the skull, a contact's field on it is too sharp for the mesh. The images that
// the contact has in the sphere that fits the skull there, a point and a line beyond
// it, cancel the sharp part, and are added back in closed form. They change nothing
// but the error: Green's formula gives zero at any point outside.
func (s *surface) place(contact r3.Vec, resistivity float64) (placed site) {
	const (
		onSurfaceMM     = 0.2 // a contact this near is on the skull, whichever its side
		leastMM         = 0.02
		usualMM, growth = 2, 1.75
	)
	foot := s.nearest(contact)
	if foot.distance > onSurfaceMM && !s.contains(contact) {
		return site{Outside: true}
	}
	top, normal := s.curved(foot.corners, foot.weights)
	depth := r3.Dot(r3.Sub(top, contact), normal)
	if depth < leastMM && foot.distance < s.reach {
		contact, depth = step(top, -leastMM, normal), leastMM
	}
	placed.Taps[0] = tap{contact, resistivity}
	if !(depth > 0) {
		return placed
	}
	curvature := max(-0.5/depth, min(0.5/depth, s.curvature(foot.corners)))
	gain := 1 / (1 - curvature*depth)
	for k, height, from := 1, gain*depth, gain*depth; k < len(placed.Taps); k++ {
		image := step(contact, depth+height, normal)
		if height > s.reach/4 && (s.contains(image) || s.within(image, height/3)) {
			break
		}
		placed.Taps[k] = tap{image, gain * resistivity}
		// The line's next piece is gathered where it acts the same on a source usualMM deep.
		to := growth*(from+usualMM) - usualMM
		height, gain, from = math.Sqrt(growth)*(from+usualMM)-usualMM, curvature*(to-from), to
	}
	return placed
}

// complete adds to the boundary's three terms in dst those that reach the site directly.
func (s *site) complete(dst []float64, source r3.Vec, inside bool) {
	if s.Outside || !inside {
		dst[0], dst[1], dst[2] = math.NaN(), math.NaN(), math.NaN()
		return
	}
	var v r3.Vec
	for _, t := range &s.Taps {
		if t.Gain == 0 {
			break
		}
		v = r3.Add(v, infinite(t.Gain, t.Position, source))
	}
	dst[0], dst[1], dst[2] = dst[0]+v.X, dst[1]+v.Y, dst[2]+v.Z
}
