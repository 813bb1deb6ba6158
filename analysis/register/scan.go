package register

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/order"
	"ictus/internal/tissue/segment"
)

// headLevel separates tissue from air in a prepared scan.
const headLevel = 0.15

// prepare returns the scan with voxels no finer than needed and intensities from
// 0, for air, to 1. Its errors complete a sentence that names the scan.
func prepare(ctx context.Context, v *anatomy.Volume) (*anatomy.Volume, error) {
	if v == nil || len(v.Data) == 0 || len(v.Data) != v.Size[0]*v.Size[1]*v.Size[2] {
		return nil, errors.New("is missing: load it first")
	}
	if !(math.Abs(v.ToWorld.Determinant()) > 1e-6 && r3.Norm(v.ToWorld.Axis(3)) < 1e6) {
		return nil, errors.New("has no valid voxel size or position: convert it again from the scanner's files")
	}
	for axis, n := range v.Size {
		if extent := float64(n) * r3.Norm(v.ToWorld.Axis(axis)); n < 4 || !(extent >= 30 && extent <= 2500) {
			return nil, errors.New("is not the size of a head: choose a series that covers the whole head, and check its voxel size")
		}
	}
	scale := scaleCT
	if !segment.IsCT(v) {
		scale = scaleMRI(v)
	}
	v = shrink(ctx, v, 1.7, scale)
	if slices.Max(v.Data)-slices.Min(v.Data) < headLevel {
		return nil, errors.New("is blank: choose another series")
	}
	return v, nil
}

// scaleCT spreads air, fat, fluid, brain and bone over the range. Padding becomes
// air, and metal becomes bone.
func scaleCT(hu float32) float32 {
	switch {
	case !(hu > -900):
		return 0
	case hu < -100:
		return (hu + 900) * (0.25 / 800)
	case hu < 100:
		return 0.25 + (hu+100)*(0.35/200)
	case hu < 1300:
		return 0.6 + (hu-100)*(0.4/1200)
	}
	return 1
}

// scaleMRI maps the darkest voxels to 0, and the brightest 1 % of the rest to 1.
func scaleMRI(v *anatomy.Volume) func(float32) float32 {
	var values []float32
	for i := 0; i < len(v.Data); i += len(v.Data)/100000 | 1 {
		if x := v.Data[i]; kernel.Finite(x) {
			values = append(values, x)
		}
	}
	var low, gain float32
	if len(values) > 0 {
		slices.Sort(values)
		low = order.Quantile(values, 0.02, order.Above)
		if above := slices.IndexFunc(values, func(x float32) bool { return x > low }); above >= 0 {
			gain = 1 / (order.Quantile(values[above:], 0.99, order.Above) - low)
		}
	}
	return func(x float32) float32 {
		if x = (x - low) * gain; x > 0 {
			return min(x, 1)
		}
		return 0
	}
}

// shrink averages the scaled voxels in blocks of at most blockMM a side. It stops
// early when ctx is cancelled.
func shrink(ctx context.Context, v *anatomy.Volume, blockMM float64, scale func(float32) float32) *anatomy.Volume {
	var block, size [3]int
	var toFine anatomy.Affine
	for axis, n := range v.Size {
		block[axis] = max(1, int(blockMM/r3.Norm(v.ToWorld.Axis(axis))))
		size[axis] = n / block[axis]
		toFine[axis][axis], toFine[axis][3] = float64(block[axis]), float64(block[axis]-1)/2
	}
	small := anatomy.NewVolume(size, toFine.Then(v.ToWorld))
	share := 1 / float32(block[0]*block[1]*block[2])
	for k := 0; k < size[2]*block[2] && ctx.Err() == nil; k++ {
		for j := range size[1] * block[1] {
			src := v.Data[v.Index(0, j, k):]
			dst := small.Data[small.Index(0, j/block[1], k/block[2]):][:size[0]]
			for i := range dst {
				var sum float32
				for _, x := range src[i*block[0]:][:block[0]] {
					sum += scale(x)
				}
				dst[i] += sum * share
			}
		}
	}
	return small
}

// cranium estimates the middle of the brain in a blurred scan: the centroid of the
// top 13 cm of tissue, which leaves out neck and shoulders.
func cranium(v *anatomy.Volume) (centre r3.Vec, ok bool) {
	var tissue []r3.Vec
	var heights []float64
	for at, p := range v.Voxels() {
		if v.Data[at] > 1.5*headLevel {
			tissue, heights = append(tissue, p), append(heights, p.Z)
		}
	}
	if len(tissue) == 0 {
		return centre, false
	}
	floor := order.Quantile(heights, 0.99, order.Above) - 120
	tissue = slices.DeleteFunc(tissue, func(p r3.Vec) bool { return p.Z < floor })
	for _, p := range tissue {
		centre = r3.Add(centre, p)
	}
	return r3.Scale(1/float64(len(tissue)), centre), true
}
