package inverse

import (
	"context"
	"math"
	"slices"

	"ictus/internal/parallel"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// The assumptions and the scale of Resolution.
const (
	// StandardMoment, in A·m, is that of about 1 cm² of spiking cortex.
	StandardMoment = 100e-9
	// StandardNoise is in V RMS, independent on each channel.
	StandardNoise = 10e-6
	// LocalizableMM is the expected error up to which a source can be localized.
	LocalizableMM = 5.0
	// BlindMM is the expected error from which the implantation is blind to a source.
	BlindMM = 15.0
	// worstMM is where expected errors are cut off.
	worstMM = 50.0
)

// orientations holds the six axes of an icosahedron, which are as far apart as six can be.
var orientations = func() (all []r3.Vec) {
	for _, g := range []float64{math.Phi, -math.Phi} {
		all = append(all, r3.Unit(r3.Vec{Y: 1, Z: g}), r3.Unit(r3.Vec{X: 1, Y: g}), r3.Unit(r3.Vec{Z: 1, X: g}))
	}
	return all
}()

// Resolution returns, for each source, the RMS error in mm to expect of a dipole
// fitted to StandardMoment there against StandardNoise, over all orientations.
// It is cut off at 50 mm.
//
// It is the Cramér-Rao bound with the moment unknown, so it is a best case: it
// assumes one source and a true head model, and does not see a distant place that
// fits as well, such as the mirror image across the plane of two electrodes.
func (s *Solver) Resolution(ctx context.Context) ([]float32, error) {
	const stepMM = 0.01
	p := s.problem
	expected := make([]float32, len(p.Space.Positions))
	err := parallel.Blocks(ctx, len(expected), sourceBlock, func(lo, hi int) {
		here := p.fields(lo, hi)
		var slopes [2]*mat.Dense
		for k := range slopes {
			if slopes[k] = p.shifted(ctx, p.Space.Positions[lo:hi], r3.Scale(stepMM, axes[k])); slopes[k] == nil {
				return
			}
			slopes[k].Sub(slopes[k], here)
			slopes[k].Scale(StandardMoment/StandardNoise/stepMM, slopes[k])
		}
		for i := range hi - lo {
			expected[lo+i] = float32(bound(triple(here, i), triple(slopes[0], i), triple(slopes[1], i)))
		}
	})
	if err != nil {
		return nil, err
	}
	return expected, nil
}

// shifted returns the fields of sources moved by shift, as (sources x xyz) x
// channels with NaN outside the head, or nil if cancelled.
func (p *Problem) shifted(ctx context.Context, sources []r3.Vec, shift r3.Vec) *mat.Dense {
	sources = slices.Clone(sources)
	for i := range sources {
		sources[i] = r3.Add(sources[i], shift)
	}
	if p.leadField != nil {
		lead, err := p.leadField(ctx, sources)
		if err != nil {
			return nil
		}
		return mat.DenseCopyOf(lead.T())
	}
	channels, _ := p.Lead.Dims()
	fields, one := mat.NewDense(3*len(sources), channels, nil), mat.NewDense(channels, 3, nil)
	for i, source := range sources {
		if !p.Field(one.RawMatrix().Data, source) {
			one.Scale(math.NaN(), one)
		}
		for k, row := range triple(fields, i) {
			mat.Col(row, k, one)
		}
	}
	return fields
}

// bound takes a source's three fields, and their slopes along x and y in units of
// the noise. The fields are the gradient of a harmonic function of the source's
// position, which gives the slopes along z.
func bound(fields, x, y [][]float64) float64 {
	orthonormalize(fields)
	for k := range 3 {
		reject(x[k], fields)
		reject(y[k], fields)
	}
	channels := len(fields[0])
	zz := floats.AddTo(make([]float64, channels), x[0], y[1])
	floats.Scale(-1, zz)
	slopes, along := [3][][]float64{x, y, {x[2], y[2], zz}}, fields

	variance := 0.0
	for _, q := range orientations {
		for k, slope := range slopes {
			floats.ScaleTo(along[k], q.X, slope[0])
			floats.AddScaled(along[k], q.Y, slope[1])
			floats.AddScaled(along[k], q.Z, slope[2])
		}
		information := symmetric{coordinates(along[0], along), coordinates(along[1], along), coordinates(along[2], along)}
		variance += information.inverse().trace() / float64(len(orientations))
	}
	if mm := math.Sqrt(variance); mm < worstMM {
		return mm
	}
	return worstMM
}
