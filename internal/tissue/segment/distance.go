package segment

import (
	"math"
	"slices"

	"ictus/analysis/anatomy"
)

// Spread returns the volume with each 0 replaced by the nearest other value
// within reachMM.
func Spread(v *anatomy.Volume, reachMM float64) *anatomy.Volume {
	squared, nearest := distances(v)
	for at, d := range squared {
		if float64(d) > reachMM*reachMM {
			nearest[at] = 0
		}
	}
	return &anatomy.Volume{Size: v.Size, Data: nearest, ToWorld: v.ToWorld}
}

// distances gives each voxel the squared distance in mm² to the nearest one that
// is not 0, and that one's value. Along each axis in turn it takes the lower
// envelope of parabolas (Felzenszwalb and Huttenlocher 2012).
func distances(v *anatomy.Volume) (squared, nearest []float32) {
	const far = math.MaxFloat32
	squared, nearest = make([]float32, len(v.Data)), slices.Clone(v.Data)
	for at, value := range nearest {
		if value == 0 {
			squared[at] = far
		}
	}
	type parabola struct {
		centre, height, from float64
		value                float32
	}
	var lowest []parabola
	line := func(start, stride, n int, step float64) {
		lowest = lowest[:0]
		for i := range n {
			at := start + i*stride
			if squared[at] == far {
				continue
			}
			p := parabola{float64(i) * step, float64(squared[at]), math.Inf(-1), nearest[at]}
			for ; len(lowest) > 0; lowest = lowest[:len(lowest)-1] {
				q := &lowest[len(lowest)-1]
				if p.from = ((p.height-q.height)/(p.centre-q.centre) + p.centre + q.centre) / 2; p.from > q.from {
					break
				}
			}
			lowest = append(lowest, p)
		}
		for i, k := 0, 0; i < n && len(lowest) > 0; i++ {
			x := float64(i) * step
			for k+1 < len(lowest) && lowest[k+1].from < x {
				k++
			}
			p := &lowest[k]
			squared[start+i*stride], nearest[start+i*stride] = float32(p.height+(x-p.centre)*(x-p.centre)), p.value
		}
	}
	stride := 1
	for axis, n := range v.Size {
		step := spacing(v, axis)
		for block := 0; block < len(squared); block += n * stride {
			for start := block; start < block+stride; start++ {
				line(start, stride, n, step)
			}
		}
		stride *= n
	}
	return squared, nearest
}
