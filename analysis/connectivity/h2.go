package connectivity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ictus/internal/numeric/order"
	"ictus/internal/parallel"
)

// H2 measures the nonlinear correlation of every ordered pair of signals. runs is
// continuous run x signal x sample, at rate Hz; no window crosses two runs.
//
// In a window, h²(y|x) = 1 - var(y - f(x))/var(y), at the lag where it is
// greatest. f joins the means of y in equal bins of x, placed at the bins'
// centres, and its end segments are extended. Every whole-sample lag is tried.
// The window of x stays put while y slides, so windows keep MaxLag away from the
// ends of a run. A window in which a signal is flat or not finite is left out of
// that signal's pairs.
func H2(ctx context.Context, runs [][][]float32, rate float64, options Options) (*Graph, error) {
	shape, windows, err := options.place(runs, rate)
	if err != nil {
		return nil, err
	}
	signals := len(runs[0])
	peaks := make([][]peak, len(windows))
	estimators := make([]*estimator, parallel.Workers(len(windows)))
	for i := range estimators {
		estimators[i] = newEstimator(shape, signals)
	}
	parallel.Spread(len(estimators), len(windows), func(worker, w int) {
		if ctx.Err() == nil {
			peaks[w] = estimators[worker].measure(ctx, windows[w])
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return summarize(peaks, signals, rate), nil
}

// peak is the greatest h² of one ordered pair in one window, or NaN, and its lag
// in samples.
type peak struct {
	h2  float32
	lag int32
}

func (p peak) missing() bool { return math.IsNaN(float64(p.h2)) }

// summarize reduces window x (from x to) peaks to a graph.
func summarize(peaks [][]peak, signals int, rate float64) *Graph {
	g := &Graph{H2: unknown(signals), Lag: unknown(signals), Direction: unknown(signals), Windows: len(peaks)}
	var lags []int32
	for x := range signals {
		for y := range signals {
			h2, votes := 0.0, 0
			lags = lags[:0]
			for _, window := range peaks {
				out, back := window[x*signals+y], window[y*signals+x]
				if out.missing() || back.missing() {
					continue
				}
				h2 += float64(out.h2)
				votes += cmp.Compare(out.h2, back.h2) + cmp.Compare(out.lag, back.lag)
				lags = append(lags, out.lag)
			}
			if n := len(lags); n > 0 {
				g.H2[x][y] = h2 / float64(n)
				g.Lag[x][y] = order.Median(lags) / rate
				g.Direction[x][y] = float64(votes) / 2 / float64(n)
			}
		}
	}
	return g
}

func unknown(signals int) [][]float64 {
	matrix := make([][]float64, signals)
	for i := range matrix {
		matrix[i] = slices.Repeat([]float64{math.NaN()}, signals)
	}
	return matrix
}
