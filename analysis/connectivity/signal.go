package connectivity

import (
	"math"

	"ictus/analysis/connectivity/internal/lagged"
)

// target is one signal in one window, ready to be explained at every lag.
type target struct {
	// values spans the window and its margins with mean 0 and variance 1, which
	// keeps float32 sums accurate. Zeros pad it for the kernel.
	values []float32
	// sum and scatter hold, for each lag, Σy and Σ(y - mean)². The scatter is 0
	// where the signal is flat.
	sum, scatter []float64
	usable       bool
}

func newTarget(l layout) target {
	return target{values: make([]float32, l.span()+lagged.Block), sum: make([]float64, l.lags()), scatter: make([]float64, l.lags())}
}

func (t *target) load(signal []float32, l layout) {
	var mean, variance float64
	for _, v := range signal {
		mean += float64(v)
	}
	mean /= float64(len(signal))
	for _, v := range signal {
		variance += (float64(v) - mean) * (float64(v) - mean)
	}
	if t.usable = variance > 0; !t.usable {
		return
	}
	scale := math.Sqrt(float64(len(signal)) / variance)
	for i, v := range signal {
		t.values[i] = float32((float64(v) - mean) * scale)
	}

	// A scatter this small beside the whole span's is rounding error.
	const flat = 1e-8
	n := float64(l.samples)
	var sum, squares float64
	for i, v := range t.values[:len(signal)] {
		sum, squares = sum+float64(v), squares+float64(v)*float64(v)
		lag := i + 1 - l.samples
		if lag < 0 {
			continue
		}
		t.sum[lag], t.scatter[lag] = sum, squares-sum*sum/n
		if t.scatter[lag] < flat*n {
			t.scatter[lag] = 0
		}
		old := float64(t.values[lag])
		sum, squares = sum-old, squares-old*old
	}
}

// predictor is one signal's window sorted into half bins. A half bin lies in one
// bin and under one segment of the regression curve, so that Σy and Σuy over it
// give the curve and its residual. One sorting serves every target and lag.
type predictor struct {
	halves []half
	// knots lists the bins that are not empty.
	knots []knot
}

type half struct {
	// times lists the samples, and u their places along the segment: 0 at its
	// first knot and 1 at its second.
	times         []int32
	u             []float32
	knot, segment int
}

// knot is a corner of the curve, with the moments of the segment that it starts.
type knot struct {
	centre, count float64
	n, u, uu      float64
}

// load sorts x, which is finite, and reports whether it varies.
func (p *predictor) load(x []float32) bool {
	low, high := x[0], x[0]
	for _, v := range x {
		low, high = min(low, v), max(high, v)
	}
	if low == high {
		return false
	}
	width := float64(high) - float64(low)
	position := func(v float32) float64 { return (float64(v) - float64(low)) * float64(len(p.halves)) / width }
	for i := range p.halves {
		h := &p.halves[i]
		h.times, h.u = h.times[:0], h.u[:0]
	}
	for t, v := range x {
		h := &p.halves[min(int(position(v)), len(p.halves)-1)]
		h.times = append(h.times, int32(t))
	}
	p.knots = p.knots[:0]
	for i := 0; i < len(p.halves); i += 2 {
		lower, upper := &p.halves[i], &p.halves[i+1]
		if count := len(lower.times) + len(upper.times); count > 0 {
			lower.knot, upper.knot = len(p.knots), len(p.knots)
			p.knots = append(p.knots, knot{centre: float64(i + 1), count: float64(count)})
		}
	}
	for i := range p.halves {
		h := &p.halves[i]
		h.segment = min(max(h.knot-1+i%2, 0), len(p.knots)-2)
		k := &p.knots[h.segment]
		perLength := 1 / (p.knots[h.segment+1].centre - k.centre)
		for _, t := range h.times {
			u := (position(x[t]) - k.centre) * perLength
			h.u = append(h.u, float32(u))
			k.n, k.u, k.uu = k.n+1, k.u+u, k.uu+u*u
		}
	}
	return true
}
