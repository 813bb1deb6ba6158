package envelope

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"ictus/analysis/internal/gemm"
	"ictus/internal/parallel"
)

const (
	// wantedShifts is the least number of shifts, where the stretch has as many samples.
	wantedShifts = 1000
	// guardSeconds is the least shift. Nearer ones still hold a true correlation.
	guardSeconds = 2
)

// null is a pair's correlation, and what the shifts make of it.
type null struct {
	observed            float64
	sum, squares, cubes float64
	above               int
}

// shift returns each pair's null, surface x depth, and the number of shifts.
//
// Shifting by whole steps pairs epoch e of the depth with epoch e+j of the surface.
// That is a circular correlation over the epochs' index, so one Fourier transform along
// it gives all j at once. Starting the surface's epochs at some offsets within a step
// fills in the shifts between.
func (g grid) shift(ctx context.Context, surface, depth *Set) (nulls []null, shifts int, err error) {
	steps, rows, columns := len(g.whole), len(surface.power), len(depth.power)
	forward, inverse := fourier(steps)
	x, y := gemm.New[float32](rows, forward.Rows*g.length), gemm.New[float32](columns, forward.Rows*g.length)
	cross, r := gemm.New[float32](forward.Rows, rows*columns), gemm.New[float32](steps, rows*columns)
	nulls = make([]null, rows*columns)
	g.transform(ctx, y, forward, depth, 0, true)
	offsets, guard := min(g.step, wantedShifts/(steps-2)+1), guardSeconds*depth.rate
	for o := 0; o < offsets && ctx.Err() == nil; o++ {
		offset := o * g.step / offsets
		g.transform(ctx, x, forward, surface, offset, false)
		parallel.Each(forward.Rows/2, func(k int) {
			part := func(m gemm.Matrix[float32], first, count int) gemm.Matrix[float32] {
				return m.Part(0, (2*k+first)*g.length, m.Rows, count*g.length)
			}
			re, im := gemm.View(cross.Row(2*k), rows, columns, columns), gemm.View(cross.Row(2*k+1), rows, columns, columns)
			gemm.Float32.Serial(re, 1, part(x, 0, 2), part(y, 0, 2).T(), 0)
			gemm.Float32.Serial(im, 1, part(x, 1, 1), part(y, 0, 1).T(), 0)
			gemm.Float32.Serial(im, -1, part(x, 0, 1), part(y, 1, 1).T(), 1)
		})
		gemm.Float32.Product(r, 1/float32(g.count), inverse, cross, 0)
		for j := range steps {
			switch shift := j*g.step + offset; {
			case shift == 0:
				for at, v := range r.Row(0) {
					nulls[at].observed = float64(v)
				}
			case min(shift, g.samples-shift) >= guard:
				shifts++
				for at, v := range r.Row(j) {
					nulls[at].add(float64(v))
				}
			}
		}
	}
	return nulls, shifts, ctx.Err()
}

// fourier returns the real transform of n values, whose rows are each frequency's real
// and imaginary part in turn, and its inverse. As matrices they suit any n.
func fourier(n int) (forward, inverse gemm.Matrix[float32]) {
	forward, inverse = gemm.New[float32](2*(n/2+1), n), gemm.New[float32](n, 2*(n/2+1))
	for k := range n/2 + 1 {
		weight := 2 / float64(n)
		if k == 0 || 2*k == n {
			weight /= 2
		}
		for e := range n {
			sin, cos := math.Sincos(-2 * math.Pi * float64(k*e%n) / float64(n))
			forward.Row(2 * k)[e], forward.Row(2*k + 1)[e] = float32(cos), float32(sin)
			inverse.Row(e)[2*k], inverse.Row(e)[2*k+1] = float32(weight*cos), float32(weight*sin)
		}
	}
	return forward, inverse
}

// transform fills each signal's row of dst with the transform of its epochs, either of
// the whole ones only or of all.
func (g grid) transform(ctx context.Context, dst, forward gemm.Matrix[float32], s *Set, offset int, wholeOnly bool) {
	buffers := make([]gemm.Matrix[float32], parallel.Workers(len(s.power)))
	for i := range buffers {
		buffers[i] = gemm.New[float32](len(g.whole), g.length)
	}
	parallel.Spread(len(buffers), len(s.power), func(worker, i int) {
		if ctx.Err() != nil {
			return
		}
		for e, whole := range g.whole {
			if whole || !wholeOnly {
				g.epoch(buffers[worker].Row(e), s.power[i], e*g.step+offset)
			}
		}
		gemm.Float32.Serial(gemm.View(dst.Row(i), forward.Rows, g.length, g.length), 1, forward, buffers[worker], 0)
	})
}

func (n *null) add(r float64) {
	n.sum, n.squares, n.cubes = n.sum+r, n.squares+r*r, n.cubes+r*r*r
	if r >= n.observed {
		n.above++
	}
}

// p is the share of shifts that reach the observed correlation, but no less than the
// tail of the gamma distribution with their mean, variance and skewness.
//
// Counting alone cannot go under 1/shifts, which no correction over hundreds of pairs
// would pass. Neighbouring shifts are alike, so the moments rest on fewer independent
// values than there are shifts: Student's t allows for the variance's error, and the
// skewness is raised by its own standard error.
func (n null) p(shifts int, independent float64) float64 {
	count := float64(shifts)
	mean := n.sum / count
	variance := n.squares/count - mean*mean
	if !(variance > 1e-12) {
		return 1
	}
	independent = min(max(independent, 3), count)
	skewness := (n.cubes/count - 3*mean*variance - mean*mean*mean) / math.Pow(variance, 1.5)
	skewness = max(skewness, 0) + math.Sqrt(6/independent)
	t := distuv.StudentsT{Sigma: 1, Nu: independent - 1}.CDF((mean - n.observed) / math.Sqrt(variance))
	z := -distuv.UnitNormal.Quantile(min(max(t, 1e-300), 1-1e-12))
	shape := 4 / (skewness * skewness)
	return max(float64(n.above)/count, distuv.Gamma{Alpha: shape, Beta: 1}.Survival(shape+z*math.Sqrt(shape)), 1e-300)
}
