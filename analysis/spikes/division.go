package spikes

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ictus/internal/numeric/kernel"
)

// seeds picks pairs to start from: points spread over the list, each with one
// that is far from it. The furthest alone would often be an outlier.
func seeds(points [][]float32) (pairs [][2][]float32) {
	shares := []float64{1, 0.95, 0.85, 0.75, 0.95, 0.85}
	order, distances := indices(len(points)), make([]float32, len(points))
	for s, share := range shares {
		from := points[s*len(points)/len(shares)]
		for i, p := range points {
			distances[i] = kernel.Dot(p, 0, p) - 2*kernel.Dot(p, 0, from)
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
		pairs = append(pairs, [2][]float32{from, points[order[int(share*float64(len(points)-1))]]})
	}
	return pairs
}

// division is a plane halfway between two means.
type division struct {
	means  [2][]float32
	sizes  [2]float32
	normal []float32
	offset float32
	gain   float32 // the sum of squares that it explains
}

func between(means [2][]float32, sizes [2]float32) division {
	d := division{means: means, sizes: sizes, normal: slices.Clone(means[1])}
	kernel.AddScaled(d.normal, -1, means[0])
	d.offset = (kernel.Dot(d.normal, 0, means[0]) + kernel.Dot(d.normal, 0, means[1])) / 2
	d.gain = kernel.Dot(d.normal, 0, d.normal) * sizes[0] * sizes[1] / (sizes[0] + sizes[1])
	return d
}

func (d *division) side(point []float32) int {
	if kernel.Dot(point, 0, d.normal) > d.offset {
		return 1
	}
	return 0
}

func twoMeans(points [][]float32, seed [2][]float32) division {
	d := between(seed, [2]float32{1, 1})
	for range 20 {
		var sizes [2]float32
		means := [2][]float32{make([]float32, len(d.normal)), make([]float32, len(d.normal))}
		for _, p := range points {
			side := d.side(p)
			sizes[side]++
			kernel.AddScaled(means[side], 1, p)
		}
		if sizes[0] == 0 || sizes[1] == 0 {
			return division{}
		}
		for side, mean := range means {
			for i := range mean {
				mean[i] /= sizes[side]
			}
		}
		before := d.gain
		if d = between(means, sizes); d.gain == before {
			break
		}
	}
	return d
}

// distance measures the parts along the normal. Each point is projected on the
// normal that the others give, or a few points in many dimensions would always
// seem to fall apart. It is lowered by the uncertainty of a small sample.
func (d *division) distance(points [][]float32) float64 {
	var along [2][]float64
	away := make([]float32, len(d.normal))
	for _, p := range points {
		side := d.side(p)
		own := slices.Clone(d.means[side])
		if n := d.sizes[side]; n > 1 {
			copy(away, own)
			kernel.AddScaled(away, -1, p)
			kernel.AddScaled(own, 1/(n-1), away)
		}
		means := d.means
		means[side] = own
		without := between(means, d.sizes)
		v := float64(kernel.Dot(p, 0, without.normal)-without.offset) / math.Sqrt(float64(kernel.Dot(without.normal, 0, without.normal)))
		along[side] = append(along[side], v)
	}
	return separation(along) / (1 + 1/math.Sqrt(float64(len(points))))
}

// separation is how far the second sample lies above the first, in the mean of
// their standard deviations. Pooling them would let a long tail pass for a mode.
func separation(samples [2][]float64) float64 {
	var means, spreads [2]float64
	for side, sample := range samples {
		if len(sample) < 2 {
			return 0
		}
		means[side], spreads[side] = stat.MeanStdDev(sample, nil)
	}
	return 2 * max(means[1]-means[0], 0) / max(spreads[0]+spreads[1], 1e-6)
}
