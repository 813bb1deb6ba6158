package implant

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// metalHU is the least contrast that counts as metal.
const metalHU = 500

// shaft looks at a CT from an electrode's first guess. In its frame Z runs from
// contact 1 towards the last, and X and Y across.
type shaft struct {
	ct               *anatomy.Volume
	toWorld, toVoxel anatomy.Affine
	// ring holds radii around the shaft, in voxels, that clear a contact's bloom.
	ring [6]r3.Vec
}

func newShaft(ct *anatomy.Volume, tip, along r3.Vec) *shaft {
	other := r3.Vec{X: 1}
	if math.Abs(along.X) > 0.7 {
		other = r3.Vec{Y: 1}
	}
	x := r3.Unit(r3.Cross(other, along))
	y := r3.Cross(along, x)
	s := &shaft{ct: ct, toWorld: anatomy.Affine{
		{x.X, y.X, along.X, tip.X},
		{x.Y, y.Y, along.Y, tip.Y},
		{x.Z, y.Z, along.Z, tip.Z},
	}}
	s.toVoxel = s.toWorld.Then(ct.ToWorld.Inverse())
	for i := range s.ring {
		sin, cos := math.Sincos(math.Pi * float64(i) / float64(len(s.ring)))
		perMM := r3.Add(r3.Scale(cos, s.toVoxel.Axis(0)), r3.Scale(sin, s.toVoxel.Axis(1)))
		s.ring[i] = r3.Scale(2.2+0.6/r3.Norm(perMM), perMM)
	}
	return s
}

// contrast returns by how many HU the point p outshines its surroundings across
// the shaft. Each diameter of the ring counts with its darker end. A plate of
// bone is bright at both ends of some diameter and so vanishes, while another
// electrode lights only one end and takes nothing away.
func (s *shaft) contrast(p r3.Vec) float64 {
	const tissueHU, ceilingHU = 100, 4000
	at := s.toVoxel.Apply(p)
	centre := s.ct.Sample(at)
	if !(centre > tissueHU) {
		return 0
	}
	around := float32(tissueHU)
	for _, radius := range s.ring {
		if hu := min(s.ct.Sample(r3.Add(at, radius)), s.ct.Sample(r3.Sub(at, radius))); hu > around {
			around = hu
		}
	}
	if !(centre > around) {
		return 0
	}
	return float64(min(centre-around, ceilingHU))
}

// presence is the contrast on a scale from 0 to 1, where any clear contact
// reaches 1, so that a brighter electrode does not attract a fainter one.
func presence(contrast float64) float64 { return min(contrast/(2*metalHU), 1) }

// disc returns the points of a square grid in the XY plane that lie within radius.
func disc(radius, step float64) []r3.Vec {
	var points []r3.Vec
	n := int(radius / step)
	for j := -n; j <= n; j++ {
		for i := -n; i <= n; i++ {
			if p := (r3.Vec{X: float64(i) * step, Y: float64(j) * step}); r3.Norm(p) <= radius {
				points = append(points, p)
			}
		}
	}
	return points
}
