package envelope

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/parallel"
)

const (
	// stepSeconds separates the starts of epochs.
	stepSeconds = 2
	// edgeSeconds is dropped at each end of a run, where the filters' transients
	// coincide in all signals.
	edgeSeconds = 0.5
	leastRate   = 32 // Hz, of an envelope
)

// Set is the power envelopes of some signals in one band. It is immutable.
type Set struct {
	band eeg.Band
	rate int // Hz
	// power has the runs end to end, and a mean of 1. It is nil for a signal that
	// is flat or not finite.
	power [][]float32
	// runs holds their lengths in samples, each a whole number of steps.
	runs []int
}

// Compute band-passes signals with a two-pass Butterworth filter of order 4, and
// squares the magnitude of their analytic signal. runs is run x signal x sample, each
// run a continuous stretch sampled at rate Hz. It is left unchanged.
func Compute(ctx context.Context, runs [][][]float32, rate float64, band eeg.Band) (*Set, error) {
	filter, err := bandPass(rate, band)
	if err != nil {
		return nil, err
	}
	if len(runs) == 0 || len(runs[0]) == 0 {
		return nil, errors.New("there is no signal to take the envelope of")
	}
	// A power envelope is about as wide in frequency as its band.
	s := &Set{band: band, rate: int(min(max(leastRate, math.Ceil(4*(band.High-band.Low))), math.Ceil(rate))), power: make([][]float32, len(runs[0]))}
	for _, run := range runs {
		if len(run) != len(s.power) || slices.ContainsFunc(run, func(row []float32) bool { return len(row) != len(run[0]) }) {
			return nil, errors.New("every run must hold the same signals, all of one length")
		}
		if steps := int((float64(len(run[0]))/rate - 2*edgeSeconds) / stepSeconds); steps > 0 {
			s.runs = append(s.runs, steps*s.step())
			s.extend(ctx, run, rate, filter)
		}
	}
	for i, power := range s.power {
		s.power[i] = unitMean(power)
	}
	return s, ctx.Err()
}

func bandPass(rate float64, band eeg.Band) (*dsp.Filter, error) {
	switch {
	case !(band.Low > 0 && band.High > band.Low):
		return nil, errors.New("the band must run from a frequency above 0 to a higher one")
	case band.High >= rate/2:
		return nil, fmt.Errorf("signals sampled at %g Hz do not reach %g Hz: choose a band under %g Hz", rate, band.High, rate/2)
	}
	return dsp.NewFilter(dsp.FilterSpec{HighPass: band.Low, LowPass: band.High}, rate)
}

func (s *Set) step() int { return stepSeconds * s.rate }

func (s *Set) length() (samples int) {
	for _, n := range s.runs {
		samples += n
	}
	return samples
}

// extend appends the envelopes of the last run.
func (s *Set) extend(ctx context.Context, run [][]float32, rate float64, filter *dsp.Filter) {
	const group = 16 // the filter's lanes
	groups := (len(run) + group - 1) / group
	parallel.Each(groups, func(g int) {
		if ctx.Err() != nil {
			return
		}
		rows := slices.Clone(run[g*group : min(len(run), (g+1)*group)])
		for i, row := range rows {
			rows[i] = slices.Clone(row)
		}
		filter.Apply(rows)
		h := newHilbert(len(run[0]), rate)
		for i, row := range rows {
			z, power := h.analytic(row), &s.power[g*group+i]
			for k := range s.runs[len(s.runs)-1] {
				v := z[min(len(z)-1, int(math.Round((edgeSeconds+float64(k)/float64(s.rate))*rate)))]
				*power = append(*power, float32(real(v)*real(v)+imag(v)*imag(v)))
			}
		}
	})
}

func unitMean(power []float32) []float32 {
	sum := 0.0
	for _, v := range power {
		sum += float64(v)
	}
	if !(sum > 0) || math.IsInf(sum, 0) {
		return nil
	}
	for i, v := range power {
		power[i] = float32(float64(v) * float64(len(power)) / sum)
	}
	return power
}
