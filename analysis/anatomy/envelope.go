package anatomy

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// ballMM is the radius of the ball that is rolled over a brain to bridge its sulci.
	ballMM         = 12
	envelopeStepMM = 2
	envelopeMargin = ballMM + 4*envelopeStepMM
	// scalpMM is the usual depth of the brain under the skin.
	scalpMM = 15
)

// envelope is the smooth outer boundary of a brain.
type envelope struct {
	// height is the distance in mm above the boundary, negative inside.
	height  *Volume
	toIndex Affine
	// grid holds the voxels whose neighbours are all in height.
	grid r3.Box
	// top bounds the upper 100 mm, which leaves out face and neck.
	top r3.Box
}

var envelopes derived[Brain, *envelope]

// envelope wraps the cortex, or else the atlas, or else the MRI. It is nil without any.
func (b *Brain) envelope() *envelope {
	if b == nil {
		return nil
	}
	return envelopes.of(b, func() *envelope {
		if solid := b.cortexVoxels(); solid != nil {
			return newEnvelope(wrap(solid))
		}
		if b.Atlas != nil && b.Atlas.Labels != nil {
			if solid := b.Atlas.Labels.voxelsAbove(0); solid != nil {
				return newEnvelope(wrap(solid))
			}
		}
		if b.MRI == nil {
			return nil
		}
		height, stripped := b.MRI.outline()
		if height != nil && !stripped {
			for at := range height.Data {
				height.Data[at] += scalpMM
			}
		}
		return newEnvelope(height)
	})
}

// cortexVoxels marks the voxels that the cortex passes through.
func (b *Brain) cortexVoxels() *Volume {
	var meshes []*Mesh
	var corners []r3.Vec
	for _, s := range b.Surfaces {
		if (s.Structure == Cortex || s.Structure == White) && s.Mesh != nil && len(s.Mesh.Triangles) > 0 {
			box := Bounds(s.Mesh.Vertices)
			meshes, corners = append(meshes, s.Mesh), append(corners, box.Min, box.Max)
		}
	}
	if meshes == nil {
		return nil
	}
	solid := VolumeAround(Bounds(corners), envelopeMargin, envelopeStepMM)
	toIndex := solid.ToWorld.Inverse()
	for _, m := range meshes {
		for _, p := range m.Vertices {
			solid.Set(toIndex.Apply(p), 1)
		}
		for i := range m.Triangles {
			t := m.Triangle(i)
			u, w := r3.Sub(t[1], t[0]), r3.Sub(t[2], t[0])
			n := min(32, math.Ceil(math.Sqrt(max(r3.Norm2(u), r3.Norm2(w)))/envelopeStepMM))
			for a := 0.0; a <= n && n > 1; a++ {
				for c := 0.0; a+c <= n; c++ {
					solid.Set(toIndex.Apply(r3.Add(t[0], r3.Add(r3.Scale(a/n, u), r3.Scale(c/n, w)))), 1)
				}
			}
		}
	}
	return solid
}

// voxelsAbove marks, on an envelope's grid, where the volume is above level. It is nil if nowhere.
func (v *Volume) voxelsAbove(level float32) *Volume {
	part := v.cropped(func(value float32) bool { return value > level }, 0)
	if part == nil {
		return nil
	}
	solid := VolumeAround(part.bounds(), envelopeMargin, envelopeStepMM)
	toSolid := part.ToWorld.Then(solid.ToWorld.Inverse())
	for at, index := range (&Volume{Size: part.Size, ToWorld: toSolid}).Voxels() {
		if part.Data[at] != 0 {
			solid.Set(index, 1)
		}
	}
	return solid
}

// wrap returns the signed distance to the morphological closing of the marked voxels.
func wrap(solid *Volume) *Volume {
	toSolid, _ := solid.distances()
	air := NewVolume(solid.Size, solid.ToWorld)
	air.Data[0] = 1
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, next := range air.neighbours(queue[0]) {
			if next >= 0 && next < len(toSolid) && air.Data[next] == 0 && toSolid[next] > ballMM*ballMM {
				air.Data[next] = 1
				queue = append(queue, next)
			}
		}
	}
	toAir, _ := air.distances()
	// Rounding to the grid pushes the boundary out by about half a voxel.
	rounding := solid.spacing(0) / 2
	for at := range air.Data {
		if air.Data[at] != 0 {
			air.Data[at] = float32(math.Sqrt(float64(toSolid[at])) + rounding)
		} else {
			air.Data[at] = float32(ballMM - math.Sqrt(float64(toAir[at])) + rounding)
		}
	}
	return air
}

func newEnvelope(height *Volume) *envelope {
	if height == nil {
		return nil
	}
	const sigmaMM = 2.5
	smooth, weight := height.Smoothed(sigmaMM), height.Mask(func(float32) bool { return true }).Smoothed(sigmaMM)
	var skin []r3.Vec
	for at, p := range smooth.Voxels() {
		if smooth.Data[at] /= weight.Data[at]; smooth.Data[at] <= 0 && smooth.Data[at] > -3*envelopeStepMM {
			skin = append(skin, p)
		}
	}
	if skin == nil {
		return nil
	}
	summit := Bounds(skin).Max.Z
	grid, inset := smooth.bounds(), r3.Vec{X: envelopeStepMM, Y: envelopeStepMM, Z: envelopeStepMM}
	return &envelope{
		height: smooth, toIndex: smooth.ToWorld.Inverse(),
		grid: r3.Box{Min: r3.Add(grid.Min, inset), Max: r3.Sub(grid.Max, inset)},
		top:  Bounds(slices.DeleteFunc(skin, func(p r3.Vec) bool { return p.Z < summit-100 })),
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
		d := r3.Scale(2*envelopeStepMM, Identity().Axis(axis))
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
func (b *Brain) Outside(p r3.Vec) (onHull, normal r3.Vec) {
	e := b.envelope()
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

// templateTop is envelope.top of the template, on whose scalp the positions lie.
var templateTop = r3.NewBox(-70, -104, -18, 70, 72, 82)

// ScalpPosition carries a built-in position to this brain: through FromMNI, or
// else by matching the width, length and top of the two brains. It is an
// estimate, good to a centimetre or two.
func (b *Brain) ScalpPosition(name string) (r3.Vec, bool) {
	p, ok := ScalpPosition(name)
	if !ok || b == nil {
		return p, ok
	}
	if b.FromMNI != nil {
		return b.FromMNI.Apply(p), true
	}
	e := b.envelope()
	if e == nil || b.oneSided() {
		return r3.Vec{}, false
	}
	wide, long := e.top.Size().X/templateTop.Size().X, e.top.Size().Y/templateTop.Size().Y
	from, to := templateTop.Center(), e.top.Center()
	return r3.Vec{X: to.X + wide*(p.X-from.X), Y: to.Y + long*(p.Y-from.Y), Z: e.top.Max.Z + (wide+long)/2*(p.Z-templateTop.Max.Z)}, true
}

// oneSided reports whether there is a cortex for just one hemisphere.
func (b *Brain) oneSided() bool {
	has := func(side Side) bool {
		return slices.ContainsFunc(b.Surfaces, func(s Surface) bool { return s.Structure == Cortex && s.Side == side })
	}
	return has(Left) != has(Right)
}
