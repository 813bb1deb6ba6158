package placement

import (
	"math"
	"slices"

	"ictus/analysis/anatomy"
	"ictus/internal/tissue/segment"

	"gonum.org/v1/gonum/spatial/r3"
)

// envelope is the smooth outer boundary of a brain.
type envelope struct {
	// height is the distance in mm above the boundary, negative inside.
	height  *anatomy.Volume
	toIndex anatomy.Affine
	// grid holds the voxels whose neighbours are all in height.
	grid r3.Box
	// top bounds the upper 100 mm, which leaves out face and neck.
	top r3.Box
}

var envelopes derived[anatomy.Brain, *envelope]

// envelopeOf is nil for a brain with nothing in it.
func envelopeOf(b *anatomy.Brain) *envelope {
	if b == nil {
		return nil
	}
	return envelopes.of(b, func() *envelope { return newEnvelope(segment.Hull(b)) })
}

func newEnvelope(height *anatomy.Volume) *envelope {
	if height == nil {
		return nil
	}
	const sigmaMM = 2.5
	smooth := segment.Blurred(height, sigmaMM)
	var skin []r3.Vec
	for at, p := range smooth.Voxels() {
		if smooth.Data[at] <= 0 && smooth.Data[at] > -3*segment.HullStepMM {
			skin = append(skin, p)
		}
	}
	if skin == nil {
		return nil
	}
	summit := anatomy.Bounds(skin).Max.Z
	grid, inset := smooth.Bounds(), r3.Vec{X: segment.HullStepMM, Y: segment.HullStepMM, Z: segment.HullStepMM}
	return &envelope{
		height: smooth, toIndex: smooth.ToWorld.Inverse(),
		grid: r3.Box{Min: r3.Add(grid.Min, inset), Max: r3.Sub(grid.Max, inset)},
		top:  anatomy.Bounds(slices.DeleteFunc(skin, func(p r3.Vec) bool { return p.Z < summit-100 })),
	}
}

func (e *envelope) clamp(p r3.Vec) r3.Vec {
	lo, hi := e.grid.Min, e.grid.Max
	return r3.Vec{X: min(max(p.X, lo.X), hi.X), Y: min(max(p.Y, lo.Y), hi.Y), Z: min(max(p.Z, lo.Z), hi.Z)}
}

// above returns the height of p in mm, negative inside.
func (e *envelope) above(p r3.Vec) float64 {
	q := e.clamp(p)
	return float64(e.height.Sample(e.toIndex.Apply(q))) + r3.Norm(r3.Sub(p, q))
}

func (e *envelope) normal(p r3.Vec) r3.Vec {
	slope := func(axis int) float64 {
		d := r3.Scale(2*segment.HullStepMM, anatomy.Identity().Axis(axis))
		return e.above(r3.Add(p, d)) - e.above(r3.Sub(p, d))
	}
	gradient := r3.Vec{X: slope(0), Y: slope(1), Z: slope(2)}
	if !(r3.Norm(gradient) > 1e-6) {
		return r3.Vec{Z: 1}
	}
	return r3.Unit(gradient)
}

// Outside returns the nearest point of the brain's smooth outer envelope, which
// bridges the sulci as the dura does, and the outward unit normal there. A brain
// with nothing in it returns p. The first call builds the envelope.
func Outside(b *anatomy.Brain, p r3.Vec) (onHull, normal r3.Vec) {
	e := envelopeOf(b)
	if e == nil {
		return p, r3.Vec{Z: 1}
	}
	p = e.clamp(p)
	for range 30 {
		height := e.above(p)
		if math.Abs(height) < 0.01 {
			break
		}
		p = r3.Sub(p, r3.Scale(height, e.normal(p)))
	}
	return p, e.normal(p)
}

// oneSided reports whether there is a cortex for just one hemisphere.
func oneSided(b *anatomy.Brain) bool {
	has := func(side anatomy.Side) bool {
		return slices.ContainsFunc(b.Surfaces, func(s anatomy.Surface) bool { return s.Structure == anatomy.Cortex && s.Side == side })
	}
	return has(anatomy.Left) != has(anatomy.Right)
}
