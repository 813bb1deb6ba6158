package cei

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"ictus/analysis/connectivity"
	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/numeric/order"
	"ictus/internal/numeric/spectrum"
	"ictus/internal/parallel"
)

const (
	// The band in which coupling is measured.
	lowHz, highHz = 12, 45
	// rate is that at which h² is computed. It holds the band, and resolves lags to 6.7 ms.
	rate = 150
	// leastRate is the slowest recording that holds the band.
	leastRate = 100

	windowSeconds, stepSeconds, maxLagSeconds = 3, 0.5, 0.1
	// edgeH2 is the least h² of an edge.
	edgeH2 = 0.2
)

// DefaultStretch is the stretch analysed, in seconds from the onset.
func DefaultStretch() eeg.Span { return eeg.Span{From: -3, To: 22} }

// Trace is one signal at the low rate at which it is compared with the others. The zero value is one that is missing.
type Trace struct{ samples []float32 }

// Thin resamples one trace's continuous stretch, sampled at so many Hz. NaN samples are not judged.
func Thin(x []float32, sampled float64) (Trace, error) {
	if err := spectrum.CheckRate(sampled); err != nil {
		return Trace{}, err
	}
	if sampled < leastRate {
		return Trace{}, fmt.Errorf("a signal sampled at %g Hz does not hold %d-%d Hz: cEI needs %d Hz or more", sampled, lowHz, highHz, leastRate)
	}
	samples := make([]float32, int(float64(len(x))*rate/sampled))
	dsp.Resample(samples, x, 0, sampled/rate)
	return Trace{samples}, nil
}

// OutDegrees returns the median number of others that each trace drives, over windows of 3 s every 0.5 s.
// The traces start at the same time. In a window a pair has an edge where the larger of its two h² reaches 0.2,
// from the trace that leads; with no lag, as in volume conduction, it has none.
//
// A window in which a trace is flat or has a NaN is left out of its median, which is NaN if none is left.
// mains is notched unless it is 0. progress, which may be nil, is told the share done, by one goroutine at a time.
func OutDegrees(ctx context.Context, traces []Trace, mains float64, progress func(done float64)) ([]float64, error) {
	rows, err := bandPassed(traces, mains)
	if err != nil {
		return nil, err
	}
	const span, hop = int((windowSeconds + 2*maxLagSeconds) * rate), int(stepSeconds * rate)
	if len(rows[0]) < span {
		return nil, fmt.Errorf("cEI needs %g s of unbroken signal: choose a longer stretch", float64(span)/rate)
	}
	counts := make([][]float64, (len(rows[0])-span)/hop+1) // window x trace
	errs := make([]error, len(counts))
	var reporting sync.Mutex
	var done float64
	parallel.Each(len(counts), func(window int) {
		run := make([][]float32, len(rows))
		for i, row := range rows {
			run[i] = row[window*hop:][:span]
		}
		counts[window], errs[window] = outgoing(ctx, run)
		if progress != nil && errs[window] == nil {
			reporting.Lock()
			defer reporting.Unlock()
			done++
			progress(done / float64(len(counts)))
		}
	})
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return medians(counts), nil
}

// bandPassed returns filtered copies of the traces, padded with NaN to one length.
func bandPassed(traces []Trace, mains float64) ([][]float32, error) {
	if len(traces) < 2 {
		return nil, errors.New("cEI needs at least two channels")
	}
	filter, err := dsp.NewFilter(dsp.FilterSpec{HighPass: lowHz, LowPass: highHz, Notch: mains}, rate)
	if err != nil {
		return nil, err
	}
	var longest int
	for _, t := range traces {
		longest = max(longest, len(t.samples))
	}
	rows := make([][]float32, len(traces))
	for i, t := range traces {
		rows[i] = slices.Repeat([]float32{float32(math.NaN())}, longest)
		copy(rows[i], t.samples)
	}
	filter.Apply(rows)
	return rows, nil
}

// outgoing counts each signal's outgoing edges in one window. The count is NaN for one that has no h² there.
func outgoing(ctx context.Context, run [][]float32) ([]float64, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	options := connectivity.DefaultOptions()
	options.Window, options.Step, options.MaxLag = windowSeconds, stepSeconds, maxLagSeconds
	graph, err := connectivity.H2(ctx, [][][]float32{run}, rate, options)
	if err != nil {
		return nil, err
	}
	counts := make([]float64, len(run))
	for _, edge := range graph.Edges(edgeH2) {
		if edge.Lag > 0 {
			counts[edge.From]++
		} else if edge.Lag < 0 {
			counts[edge.To]++
		}
	}
	for i, row := range graph.H2 {
		if !slices.ContainsFunc(row, func(h2 float64) bool { return !math.IsNaN(h2) }) {
			counts[i] = math.NaN()
		}
	}
	return counts, nil
}

func medians(counts [][]float64) []float64 {
	degrees := make([]float64, len(counts[0]))
	for trace := range degrees {
		var known []float64
		for _, window := range counts {
			if !math.IsNaN(window[trace]) {
				known = append(known, window[trace])
			}
		}
		degrees[trace] = math.NaN()
		if len(known) > 0 {
			degrees[trace] = order.Median(known)
		}
	}
	return degrees
}
