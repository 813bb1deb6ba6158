package segment

import (
	"math"

	"ictus/analysis/anatomy"
	"ictus/internal/numeric/order"
)

// tissueRange returns the intensity above which an MRI is not background, and
// one that only vessels, fat and artefacts exceed.
func tissueRange(v *anatomy.Volume) (floor, ceiling float32) {
	var sample []float32
	for at := 0; at < len(v.Data); at += 1 + len(v.Data)/200_000*2 {
		if value := v.Data[at]; value > 0 && value <= math.MaxFloat32 {
			sample = append(sample, value)
		}
	}
	if sample == nil {
		return math.MaxFloat32, math.MaxFloat32
	}
	ceiling = order.Quantile(sample, 0.99, order.Above)
	return 0.15 * ceiling, ceiling
}

// outline returns the signed distance to the outside of whatever an MRI shows,
// or nil for an empty one. A bare brain is told from a head by its volume, and by
// lacking a dark skull under a bright scalp.
func outline(v *anatomy.Volume) (height *anatomy.Volume, stripped bool) {
	floor, ceiling := tissueRange(v)
	solid := voxelsAbove(v, floor)
	if solid == nil {
		return nil, false
	}
	height = wrap(solid)
	intensity := v.Sampler()
	var inside float64
	var sum, count [16]float64 // in layers of 1 mm
	for at, p := range height.Voxels() {
		depth := -height.Data[at]
		if depth < 0 {
			continue
		}
		inside++
		if depth < float32(len(sum)) {
			if value := intensity(p); value > 0 {
				sum[int(depth)] += float64(min(value, ceiling))
			}
			count[int(depth)]++
		}
	}
	brightest := 0.0
	for layer := range sum {
		if count[layer] > 0 {
			mean := sum[layer] / count[layer]
			if brightest = max(brightest, mean); mean < 0.8*brightest {
				return height, false
			}
		}
	}
	litres := inside * math.Abs(height.ToWorld.Determinant()) / 1e6
	return height, litres > 0.1 && litres < 2.5
}

// tissueMeans splits a T1's histogram into fluid, grey and white matter by
// Otsu's criterion, and returns the means of the last two.
func tissueMeans(values []float32, floor, ceiling float32) (grey, white float32) {
	const bins = 128
	var count, sum [bins + 1]float64 // cumulative
	for _, value := range values {
		if value > floor {
			bin := 1 + min(bins-1, int(bins*(value/ceiling)))
			count[bin]++
			sum[bin] += float64(value)
		}
	}
	for bin := range bins {
		count[bin+1] += count[bin]
		sum[bin+1] += sum[bin]
	}
	mean := func(from, to int) float64 { return (sum[to] - sum[from]) / max(1, count[to]-count[from]) }
	merit := func(from, to int) float64 { return mean(from, to) * (sum[to] - sum[from]) }
	grey, white = ceiling, ceiling
	best := 0.0
	for a := range bins {
		for b := a + 1; b < bins; b++ {
			if m := merit(0, a) + merit(a, b) + merit(b, bins); m > best && count[b] > count[a] && count[bins] > count[b] {
				best, grey, white = m, float32(mean(a, b)), float32(mean(b, bins))
			}
		}
	}
	return grey, white
}

// IsCT reports whether the volume is in Hounsfield units: whether it holds both
// air near -1000 and soft tissue near 0. An MRI has no such negative values.
func IsCT(v *anatomy.Volume) bool {
	if v == nil || len(v.Data) != v.Size[0]*v.Size[1]*v.Size[2] {
		return false
	}
	const stride = 101 // a prime, so that it does not fall in step with the rows
	var all, air, tissue int
	for i := 0; i < len(v.Data); i += stride {
		all++
		switch hu := v.Data[i]; {
		case hu < -850:
			air++
		case hu > -150 && hu < 150:
			tissue++
		}
	}
	return air > all/100 && tissue > all/50
}
