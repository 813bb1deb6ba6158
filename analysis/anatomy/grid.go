package anatomy

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Voxels yields each voxel's place in Data and its position.
func (v *Volume) Voxels() iter.Seq2[int, r3.Vec] {
	return func(yield func(int, r3.Vec) bool) {
		for k := range v.Size[2] {
			for j := range v.Size[1] {
				for i := range v.Size[0] {
					if !yield(v.Index(i, j, k), v.ToWorld.Apply(r3.Vec{X: float64(i), Y: float64(j), Z: float64(k)})) {
						return
					}
				}
			}
		}
	}
}

// VolumeAround returns zeros on an upright grid that covers the box and a margin.
// Its voxels are stepMM wide, or wider where it would have over 256 along an axis.
func VolumeAround(box r3.Box, marginMM, stepMM float64) *Volume {
	size := box.Size()
	step := max(stepMM, (max(size.X, size.Y, size.Z)+2*marginMM)/255)
	count := func(mm float64) int { return int(math.Ceil((mm+2*marginMM)/step)) + 1 }
	return NewVolume([3]int{count(size.X), count(size.Y), count(size.Z)},
		Affine{{step, 0, 0, box.Min.X - marginMM}, {0, step, 0, box.Min.Y - marginMM}, {0, 0, step, box.Min.Z - marginMM}})
}

// Set writes the voxel nearest to a voxel index, if that is in the volume.
func (v *Volume) Set(index r3.Vec, value float32) {
	i, j, k := int(math.Round(index.X)), int(math.Round(index.Y)), int(math.Round(index.Z))
	if v.near(index) && min(i, j, k) >= 0 && i < v.Size[0] && j < v.Size[1] && k < v.Size[2] {
		v.Data[v.Index(i, j, k)] = value
	}
}

// Bounds returns the box around the centres of all voxels, in mm.
func (v *Volume) Bounds() r3.Box {
	corners := r3.Box{Max: r3.Vec{X: float64(v.Size[0] - 1), Y: float64(v.Size[1] - 1), Z: float64(v.Size[2] - 1)}}.Vertices()
	for i, c := range corners {
		corners[i] = v.ToWorld.Apply(c)
	}
	return Bounds(corners)
}

// Mask returns a volume on the same grid that is 1 where keep accepts the
// voxel's value and 0 elsewhere. The level 0.5 of a smoothed mask is a smooth
// outline of a segmented structure.
func (v *Volume) Mask(keep func(value float32) bool) *Volume {
	mask := NewVolume(v.Size, v.ToWorld)
	for i, value := range v.Data {
		if keep(value) {
			mask.Data[i] = 1
		}
	}
	return mask
}
