package spikes

import (
	"context"
	"math"
	"slices"

	"ictus/analysis/internal/kernel"
)

const (
	// distinctSDs is the distance between two modes, in their own standard
	// deviations, from which they are two types. Halving one normal mode gives
	// 2.7, and halving a uniform spread 3.5.
	distinctSDs = 4.2
	// twins is the similarity from which two means are never told apart.
	twins = 0.96
	// fewestInMode is the number of events that show a mode.
	fewestInMode = 5
)

// Split divides events in two as well as it can, whether or not they differ.
// It labels the larger part 0 and the other 1. Identical events all get 0.
func Split(signatures []Signature) []int {
	labels := make([]int, len(signatures))
	if len(signatures) > 1 {
		parts, _ := halve(signatures, newGroup(signatures, indices(len(signatures))))
		for _, m := range parts[1] {
			labels[m] = 1
		}
	}
	return labels
}

// divided halves the groups for as long as they have two modes.
func divided(ctx context.Context, all []Signature, groups []*group) []*group {
	for i := 0; i < len(groups) && ctx.Err() == nil; i++ {
		for len(groups[i].members) >= 2*fewestInMode {
			parts, distance := halve(all, groups[i])
			if len(parts[1]) < fewestInMode || !(distance >= distinctSDs) {
				break
			}
			a, b := newGroup(all, parts[0]), newGroup(all, parts[1])
			if similarity(&a.mean, &b.mean, 0) >= twins {
				break
			}
			groups = append(groups, b)
			groups[i] = a
		}
	}
	return groups
}

// halve divides a group by two-means, the larger part first, and gives the
// distance between the parts in standard deviations.
func halve(all []Signature, g *group) (parts [2][]int, distance float64) {
	channels := 0
	for _, m := range g.members {
		channels = max(channels, int(slices.Max(all[m].Channels[:]))+1)
	}
	place := func(m int) []float32 {
		point := make([]float32, shapeSamples+channels)
		all[m].addTo(point[shapeSamples:], point[:shapeSamples], &g.mean)
		return point
	}
	var points [][]float32
	for _, m := range thinned(g.members) {
		points = append(points, place(m))
	}
	var best division
	for _, seed := range seeds(points) {
		if d := twoMeans(points, seed); d.gain > best.gain {
			best = d
		}
	}
	if best.gain == 0 {
		return [2][]int{g.members, nil}, 0
	}
	for _, m := range g.members {
		side := best.side(place(m))
		parts[side] = append(parts[side], m)
	}
	if len(parts[1]) > len(parts[0]) {
		parts[0], parts[1] = parts[1], parts[0]
	}
	return parts, best.distance(points)
}

// seeds picks pairs to start from: points spread over the list, each with the
// one furthest from it.
func seeds(points [][]float32) (pairs [][2][]float32) {
	const starts = 6
	for s := range min(starts, len(points)) {
		from := points[s*len(points)/min(starts, len(points))]
		furthest, most := from, float32(math.Inf(-1))
		for _, p := range points {
			if d := kernel.Dot(p, 0, p) - 2*kernel.Dot(p, 0, from); d > most {
				furthest, most = p, d
			}
		}
		pairs = append(pairs, [2][]float32{from, furthest})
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
	var count, sum, squares [2]float64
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
		count[side]++
		sum[side] += v
		squares[side] += v * v
	}
	n := count[0] + count[1]
	spread := (squares[0] - sum[0]*sum[0]/count[0] + squares[1] - sum[1]*sum[1]/count[1]) / (n - 2)
	return (sum[1]/count[1] - sum[0]/count[0]) / math.Sqrt(max(spread, 1e-12)) / (1 + 1/math.Sqrt(n))
}
