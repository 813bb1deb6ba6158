package inverse

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// Options sets sLORETA's regularization.
type Options struct {
	// SNR is the topographies' ratio of signal to noise, in amplitude. 0 means 3.
	SNR float64
	// CrossValidate chooses the SNR for each topography, by generalized
	// cross-validation, among 0.3, 1, 3 and 10.
	CrossValidate bool
}

// Solver localizes the topographies of one Problem. It is safe for concurrent use.
type Solver struct {
	problem *Problem
	// free spans each source's lead field in all orientations.
	free spans
	// modes holds the eigenvectors of the sources' covariance at the channels as
	// rows, and powers their eigenvalues, with a mean of 1.
	modes   *mat.Dense
	powers  []float64
	filters []filter
}

// Map has a value for each source of the problem's Space.
type Map struct {
	// Values holds amplitudes, scaled to a maximum of 1.
	Values []float32
	// Peak is the source of that maximum, which lies at Position.
	Peak     int
	Position r3.Vec
}

// NewSolver does the work that all topographies share.
func NewSolver(ctx context.Context, p *Problem, options Options) (*Solver, error) {
	if p == nil || p.Lead == nil || p.Lead.IsEmpty() || p.Field == nil {
		return nil, errors.New("there is no lead field to localize with: compute the head model first")
	}
	channels, columns := p.Lead.Dims()
	sources := len(p.Space.Positions)
	ratios := []float64{options.SNR}
	switch {
	case columns != 3*sources || p.Space.Normals != nil && len(p.Space.Normals) != sources:
		return nil, errors.New("the lead field was made for another source space: compute it again")
	case channels < minChannels:
		return nil, tooFew(channels)
	case options.CrossValidate:
		ratios = []float64{0.3, 1, 3, 10}
	case options.SNR == 0:
		ratios[0] = 3
	case !(options.SNR >= 0.01 && options.SNR <= 1e4):
		return nil, fmt.Errorf("the signal-to-noise ratio must be from 0.01 to 10,000, not %g: 3 is usual", options.SNR)
	}
	s := &Solver{problem: p}
	if err := s.decompose(ctx); err != nil {
		return nil, err
	}
	var err error
	if s.free, err = newSpans(ctx, sources, channels, p.fields); err != nil {
		return nil, err
	}
	for _, snr := range ratios {
		f, err := s.newFilter(ctx, 1/(snr*snr))
		if err != nil {
			return nil, err
		}
		s.filters = append(s.filters, f)
	}
	return s, nil
}

// fields returns the lead field of some sources as (sources x xyz) x channels.
func (p *Problem) fields(lo, hi int) *mat.Dense {
	channels, _ := p.Lead.Dims()
	return mat.DenseCopyOf(p.Lead.Slice(0, channels, 3*lo, 3*hi).T())
}

// newMap takes each source's power.
func (s *Solver) newMap(powers []float64) Map {
	m := Map{Values: make([]float32, len(powers)), Peak: floats.MaxIdx(powers)}
	m.Position = s.problem.Space.Positions[m.Peak]
	for i, power := range powers {
		if power > 0 {
			m.Values[i] = float32(math.Sqrt(power / powers[m.Peak]))
		}
	}
	return m
}
