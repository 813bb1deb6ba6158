package segment

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

func spacing(v *anatomy.Volume, axis int) float64 { return r3.Norm(v.ToWorld.Axis(axis)) }

// cropped returns the voxels that keep accepts, with zeros for the others, on
// the part of the grid that holds them and a margin. It is nil if there is none.
func cropped(v *anatomy.Volume, keep func(float32) bool, marginMM float64) *anatomy.Volume {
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
	shift := anatomy.Identity()
	for axis := range 3 {
		margin := int(min(32, math.Ceil(marginMM/spacing(v, axis))))
		lo[axis] -= margin
		size[axis], shift[axis][3] = hi[axis]+margin+1-lo[axis], float64(lo[axis])
	}
	part := anatomy.NewVolume(size, shift.Then(v.ToWorld))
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
func Flood(v *anatomy.Volume, height []uint8) {
	var queues [256][]int
	for at, part := range v.Data {
		if part != 0 {
			queues[height[at]] = append(queues[height[at]], at)
		}
	}
	for level := 255; level >= 0; level-- {
		for i := 0; i < len(queues[level]); i++ {
			at := queues[level][i]
			for _, next := range neighbours(v, at) {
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
func neighbours(v *anatomy.Volume, at int) [6]int {
	row, plane := v.Size[0], v.Size[0]*v.Size[1]
	return [6]int{at - 1, at + 1, at - row, at + row, at - plane, at + plane}
}

// Blurred is v.Smoothed without the darkening of the volume's faces, where a scan may cut
// through the head.
func Blurred(v *anatomy.Volume, sigmaMM float64) *anatomy.Volume {
	smooth := v.Smoothed(sigmaMM)
	for i, cover := range v.Mask(func(float32) bool { return true }).Smoothed(sigmaMM).Data {
		smooth.Data[i] /= cover
	}
	return smooth
}
