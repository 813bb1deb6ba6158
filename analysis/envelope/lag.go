package envelope

import (
	"context"
	"math"
	"slices"

	"ictus/analysis/internal/gemm"
	"ictus/internal/numeric/kernel"
	"ictus/internal/parallel"
)

// reachSeconds is the largest lag that is looked at.
const reachSeconds = 1

// series holds each envelope as the sum of its standardized epochs, so that a loud
// moment weighs no more in the lag than it does in the correlation.
type series struct {
	// rows have a norm of 1, and reach zeros before, between and after the runs.
	rows  gemm.Matrix[float32]
	reach int
	// memory is the sum of a row's squared autocorrelations: the number of samples
	// that make one independent value. It is 0 for a flat row.
	memory []float64
}

func (g grid) flatten(s *Set) series {
	reach := reachSeconds * s.rate
	out := series{gemm.New[float32](len(s.power), g.samples+(len(s.runs)+1)*reach), reach, make([]float64, len(s.power))}
	parallel.Each(len(s.power), func(i int) {
		row, epoch, first := out.rows.Row(i), make([]float32, g.length), 0
		for k, run := range s.runs {
			for start := first; start+g.length <= first+run; start += g.step {
				g.epoch(epoch, s.power[i], start)
				kernel.AddScaled(row[start+(k+1)*reach:][:g.length], 1, epoch)
			}
			first += run
		}
		norm := float32(math.Sqrt(float64(kernel.Dot(row, 0, row))))
		if norm == 0 {
			return
		}
		for t := range row {
			row[t] /= norm
		}
		out.memory[i] = 1
		for lag := 1; lag <= 2*reach; lag++ {
			r := float64(kernel.Dot(row[lag:], 0, row[:len(row)-lag]))
			out.memory[i] += 2 * r * r
		}
	})
	return out
}

// crossCorrelate returns the lags in s, and a curve for each pair, x by y.
func crossCorrelate(ctx context.Context, x, y series) (lags []float64, curves [][]float32, err error) {
	lags = make([]float64, 2*x.reach+1)
	all, inner := make([]float32, x.rows.Rows*y.rows.Rows*len(lags)), x.rows.Cols-2*x.reach
	parallel.Each(len(lags), func(k int) {
		if lags[k] = reachSeconds * float64(k-x.reach) / float64(x.reach); ctx.Err() != nil {
			return
		}
		r := gemm.New[float32](x.rows.Rows, y.rows.Rows)
		gemm.Float32.Serial(r, 1, x.rows.Part(0, k, x.rows.Rows, inner), y.rows.Part(0, y.reach, y.rows.Rows, inner).T(), 0)
		for i := range r.Rows {
			for j, v := range r.Row(i) {
				all[(i*r.Cols+j)*len(lags)+k] = v
			}
		}
	})
	return lags, slices.Collect(slices.Chunk(all, len(lags))), ctx.Err()
}

// peak returns the lag of the curve's maximum, between samples by a parabola.
func peak(lags []float64, curve []float32) float64 {
	k := slices.Index(curve, slices.Max(curve))
	if k <= 0 || k == len(curve)-1 {
		return lags[max(k, 0)]
	}
	before, at, after := float64(curve[k-1]), float64(curve[k]), float64(curve[k+1])
	return lags[k] + (lags[1]-lags[0])*(after-before)/(2*(2*at-before-after))
}
