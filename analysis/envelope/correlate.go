package envelope

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/stats"
)

const (
	// shortestSeconds leaves shifts to test against.
	shortestSeconds = 10
	// mostValues bounds the epochs of all signals, which need 4 bytes for each sample.
	mostValues = 500_000_000
)

// Options are the choices of Correlate. A zero stands for the default.
type Options struct {
	// EpochSeconds is 10 by default. An epoch starts every 2 s.
	EpochSeconds float64
	// FDR is the false discovery rate over all pairs, 0.05 by default.
	FDR float64
	// ToleranceSeconds is the largest lag that counts as zero. See Tolerance.
	ToleranceSeconds float64
}

// Tolerance returns the default for the largest lag that counts as zero, in s. The
// peak of a cross-correlation narrows as the band widens, so it is 30 ms for a band
// of 4 Hz and in inverse proportion for others, from 10 to 60 ms.
func Tolerance(band eeg.Band) float64 { return min(max(0.12/(band.High-band.Low), 0.01), 0.06) }

// Pair compares a surface signal with a depth signal. R, Lag and P are NaN where
// either is flat or not finite.
type Pair struct {
	// R is the mean over epochs of the Pearson correlation, at zero lag.
	R float64
	// Lag is where Curve peaks, in s. It is positive where the surface comes later.
	Lag float64
	// P is one-sided and uncorrected.
	P float64
	// Discovery is set where P passes the false discovery rate, and Significant
	// where Lag is also within the tolerance.
	Discovery, Significant bool
	// Curve is the cross-correlation at the Result's Lags, of the envelopes once
	// each is standardized within its epochs.
	Curve []float32
}

// Result holds every pair.
type Result struct {
	// Pairs is surface x depth.
	Pairs [][]Pair
	// Lags run from -1 to 1 s.
	Lags []float64
	// Options has the defaults filled in.
	Options        Options
	Epochs, Shifts int
}

// Correlate compares each envelope of the surface with each of the depth. Both sets
// come from the same runs and band.
//
// The null distribution of R is that under circular shifts of the surface, which keep
// each envelope's own rhythm and the overlap of the epochs. No epoch spans two runs.
// Nothing is random: the same input gives the same result.
func Correlate(ctx context.Context, surface, depth *Set, options Options) (*Result, error) {
	if surface == nil || depth == nil || depth.rate == 0 {
		return nil, errors.New("there are no envelopes to compare: compute those of surface and depth first")
	}
	o := Options{cmp.Or(options.EpochSeconds, 10), cmp.Or(options.FDR, 0.05), cmp.Or(options.ToleranceSeconds, Tolerance(depth.band))}
	switch {
	case surface.band != depth.band || surface.rate != depth.rate || !slices.Equal(surface.runs, depth.runs):
		return nil, errors.New("surface and depth must be of the same stretches and band")
	case !(o.EpochSeconds >= 1 && o.EpochSeconds <= 3600):
		return nil, errors.New("an epoch must last from 1 s to an hour")
	case !(o.FDR > 0 && o.FDR < 1):
		return nil, errors.New("the false discovery rate must lie between 0 and 1")
	case !(o.ToleranceSeconds > 0 && o.ToleranceSeconds < reachSeconds):
		return nil, fmt.Errorf("the tolerance of zero lag must lie between 0 and %d s", reachSeconds)
	}
	g := newGrid(depth, o.EpochSeconds)
	switch seconds := g.samples / depth.rate; {
	case seconds < shortestSeconds:
		return nil, fmt.Errorf("%d s of signal are too few to test a correlation, which needs %d s: choose a longer stretch", seconds, shortestSeconds)
	case g.count == 0:
		return nil, fmt.Errorf("no epoch of %g s fits between the gaps and bad stretches, which leave at most %d s: choose shorter epochs", o.EpochSeconds, slices.Max(depth.runs)/depth.rate)
	case len(g.whole)*(g.length*(len(surface.power)+len(depth.power))+2*len(surface.power)*len(depth.power)+2*len(g.whole)) > mostValues:
		return nil, fmt.Errorf("%d signals for %d min would not fit in memory: choose a shorter stretch or shorter epochs", len(surface.power)+len(depth.power), seconds/60)
	}
	nulls, shifts, err := g.shift(ctx, surface, depth)
	if err != nil {
		return nil, err
	}
	x, y := g.flatten(surface), g.flatten(depth)
	lags, curves, err := crossCorrelate(ctx, x, y)
	if err != nil {
		return nil, err
	}
	result := &Result{Lags: lags, Options: o, Epochs: g.count, Shifts: shifts}
	pairs, p := make([]Pair, len(nulls)), make([]float64, len(nulls))
	for at, null := range nulls {
		i, j := at/len(depth.power), at%len(depth.power)
		pairs[at] = Pair{R: math.NaN(), Lag: math.NaN(), P: math.NaN(), Curve: curves[at]}
		if x.memory[i] > 0 && y.memory[j] > 0 {
			independent := float64(g.samples) / math.Hypot(x.memory[i], y.memory[j])
			pairs[at] = Pair{R: min(max(null.observed, -1), 1), Lag: peak(lags, curves[at]), P: null.p(shifts, independent), Curve: curves[at]}
		}
		p[at] = pairs[at].P
	}
	for at, found := range stats.Discoveries(p, o.FDR) {
		pairs[at].Discovery, pairs[at].Significant = found, found && pairs[at].R > 0 && math.Abs(pairs[at].Lag) <= o.ToleranceSeconds
	}
	result.Pairs = slices.Collect(slices.Chunk(pairs, len(depth.power)))
	return result, nil
}
