package connectivity

import (
	"context"
	"math"
	"slices"

	"ictus/analysis/connectivity/internal/lagged"
)

// estimator holds one goroutine's buffers.
type estimator struct {
	layout
	targets   []target
	predictor predictor
	// moments has an entry for each knot.
	moments []moments
}

// moments holds, for a block of lags, the mean of y in a knot's bin, and Σy and
// Σuy under the segment that it starts.
type moments [lagged.Block]struct{ mean, y, uy float64 }

func newEstimator(l layout, signals int) *estimator {
	e := &estimator{layout: l, predictor: predictor{halves: make([]half, 2*l.bins)}, moments: make([]moments, l.bins)}
	for range signals {
		e.targets = append(e.targets, newTarget(l))
	}
	return e
}

// measure returns the peaks of one window, from x to. It stops short if cancelled.
func (e *estimator) measure(ctx context.Context, w window) []peak {
	signals := len(w.run)
	peaks := slices.Repeat([]peak{{h2: float32(math.NaN())}}, signals*signals)
	for i, signal := range w.run {
		e.targets[i].load(signal[w.first:][:e.span()], e.layout)
	}
	for x, signal := range w.run {
		if !e.targets[x].usable || !e.predictor.load(signal[w.first+e.maxLag:][:e.samples]) {
			continue
		}
		for y := range e.targets {
			if ctx.Err() != nil {
				return nil
			}
			if y != x && e.targets[y].usable {
				peaks[x*signals+y] = e.explain(&e.targets[y])
			}
		}
	}
	return peaks
}

// explain returns the greatest h²(y|predictor) and its lag, the shortest of equals.
func (e *estimator) explain(y *target) peak {
	best, bestLag := math.Inf(-1), 0
	for first := 0; first < e.lags(); first += lagged.Block {
		e.gather(y.values[first:])
		// With f the curve, these are Σf and Σ(2yf - f²).
		var fitted, gain [lagged.Block]float64
		for j, k := range e.predictor.knots[:len(e.predictor.knots)-1] {
			here, next := &e.moments[j], &e.moments[j+1]
			for i := range lagged.Block {
				m := &here[i]
				rise := next[i].mean - m.mean
				sum := m.mean*k.n + rise*k.u
				fitted[i] += sum
				gain[i] += m.mean*(2*m.y-sum) + rise*(2*m.uy-m.mean*k.u-rise*k.uu)
			}
		}
		for i := range min(lagged.Block, e.lags()-first) {
			sum, scatter, lag := y.sum[first+i], y.scatter[first+i], first+i-e.maxLag
			if scatter == 0 {
				continue
			}
			h2 := (gain[i] - fitted[i]*(2*sum-fitted[i])/float64(e.samples)) / scatter
			if h2 > best || h2 == best && lag*lag < bestLag*bestLag {
				best, bestLag = h2, lag
			}
		}
	}
	if math.IsInf(best, -1) {
		return peak{h2: float32(math.NaN())}
	}
	return peak{float32(min(best, 1)), int32(bestLag)}
}

// gather fills the moments for the block of lags that starts at y[0].
func (e *estimator) gather(y []float32) {
	clear(e.moments)
	var sums lagged.Sums
	for j := range e.predictor.halves {
		h := &e.predictor.halves[j]
		if len(h.times) == 0 {
			continue
		}
		lagged.Sum(&sums, y, h.times, h.u)
		bin, segment, share := &e.moments[h.knot], &e.moments[h.segment], 1/e.predictor.knots[h.knot].count
		for i := range lagged.Block {
			plain := float64(sums[0][i])
			bin[i].mean += share * plain
			segment[i].y += plain
			segment[i].uy += float64(sums[1][i])
		}
	}
}
