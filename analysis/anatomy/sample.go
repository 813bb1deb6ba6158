package anatomy

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Sample interpolates trilinearly at a voxel index, which ToWorld.Inverse gives
// for a position. Voxels outside the volume count as 0.
func (v *Volume) Sample(index r3.Vec) float32 {
	if !v.near(index) {
		return 0
	}
	i, j, k := int(index.X+1)-1, int(index.Y+1)-1, int(index.Z+1)-1
	x, y, z := float32(index.X-float64(i)), float32(index.Y-float64(j)), float32(index.Z-float64(k))
	mix := func(a, b, t float32) float32 { return a + t*(b-a) }
	if i >= 0 && j >= 0 && k >= 0 && i+1 < v.Size[0] && j+1 < v.Size[1] && k+1 < v.Size[2] {
		w := v.Size[0]
		lo := v.Data[v.Index(i, j, k):]
		hi := lo[w*v.Size[1]:]
		return mix(
			mix(mix(lo[0], lo[1], x), mix(lo[w], lo[w+1], x), y),
			mix(mix(hi[0], hi[1], x), mix(hi[w], hi[w+1], x), y), z)
	}
	row := func(j, k int) float32 { return mix(v.At(i, j, k), v.At(i+1, j, k), x) }
	return mix(mix(row(j, k), row(j+1, k), y), mix(row(j, k+1), row(j+1, k+1), y), z)
}

// Nearest returns the voxel nearest to a voxel index, or 0 outside the volume.
func (v *Volume) Nearest(index r3.Vec) float32 {
	if !v.near(index) {
		return 0
	}
	return v.At(int(math.Floor(index.X+0.5)), int(math.Floor(index.Y+0.5)), int(math.Floor(index.Z+0.5)))
}

// near reports whether the index is less than a voxel outside the grid. NaN is not.
func (v *Volume) near(index r3.Vec) bool {
	return index.X > -1 && index.X < float64(v.Size[0]) &&
		index.Y > -1 && index.Y < float64(v.Size[1]) &&
		index.Z > -1 && index.Z < float64(v.Size[2])
}

// Sampler returns a function that interpolates the volume at a position.
func (v *Volume) Sampler() func(r3.Vec) float32 {
	toIndex := v.ToWorld.Inverse()
	return func(p r3.Vec) float32 { return v.Sample(toIndex.Apply(p)) }
}
