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

// Sampler returns a function that interpolates the volume at a position.
func (v *Volume) Sampler() func(r3.Vec) float32 {
	toIndex := v.ToWorld.Inverse()
	return func(p r3.Vec) float32 { return v.Sample(toIndex.Apply(p)) }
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

func (v *Volume) spacing(axis int) float64 { return r3.Norm(v.ToWorld.Axis(axis)) }

// bounds returns the box around the centres of all voxels.
func (v *Volume) bounds() r3.Box {
	corners := r3.Box{Max: r3.Vec{X: float64(v.Size[0] - 1), Y: float64(v.Size[1] - 1), Z: float64(v.Size[2] - 1)}}.Vertices()
	for i, c := range corners {
		corners[i] = v.ToWorld.Apply(c)
	}
	return Bounds(corners)
}

// cropped returns the voxels that keep accepts, with zeros for the others, on
// the part of the grid that holds them and a margin. It is nil if there is none.
func (v *Volume) cropped(keep func(float32) bool, marginMM float64) *Volume {
	last := float32(0)
	kept := keep(last)
	accepts := func(value float32) bool {
		if value != last {
			last, kept = value, keep(value)
		}
		return kept
	}
	lo, hi := v.Size, [3]int{-1, -1, -1}
	for k := range v.Size[2] {
		for j := range v.Size[1] {
			for i, value := range v.Data[v.Index(0, j, k):][:v.Size[0]] {
				if accepts(value) {
					lo, hi = [3]int{min(lo[0], i), min(lo[1], j), min(lo[2], k)}, [3]int{max(hi[0], i), max(hi[1], j), k}
				}
			}
		}
	}
	if hi[0] < 0 {
		return nil
	}
	var size [3]int
	shift := Identity()
	for axis := range 3 {
		margin := int(min(32, math.Ceil(marginMM/v.spacing(axis))))
		lo[axis] -= margin
		size[axis], shift[axis][3] = hi[axis]+margin+1-lo[axis], float64(lo[axis])
	}
	part := NewVolume(size, shift.Then(v.ToWorld))
	for k := range size[2] {
		for j := range size[1] {
			for i := range size[0] {
				if value := v.At(lo[0]+i, lo[1]+j, lo[2]+k); accepts(value) {
					part.Data[part.Index(i, j, k)] = value
				}
			}
		}
	}
	return part
}

// Flood spreads the values that are not 0 over the other voxels, in place,
// highest first: a watershed of height, which has a value for each voxel.
func (v *Volume) Flood(height []uint8) {
	var queues [256][]int
	for at, part := range v.Data {
		if part != 0 {
			queues[height[at]] = append(queues[height[at]], at)
		}
	}
	for level := 255; level >= 0; level-- {
		for i := 0; i < len(queues[level]); i++ {
			at := queues[level][i]
			for _, next := range v.neighbours(at) {
				if next >= 0 && next < len(height) && v.Data[next] == 0 {
					v.Data[next] = v.Data[at]
					turn := min(level, int(height[next]))
					queues[turn] = append(queues[turn], next)
				}
			}
		}
	}
}

// neighbours returns the places in Data around one. At the border they wrap or lie outside.
func (v *Volume) neighbours(at int) [6]int {
	row, plane := v.Size[0], v.Size[0]*v.Size[1]
	return [6]int{at - 1, at + 1, at - row, at + row, at - plane, at + plane}
}
