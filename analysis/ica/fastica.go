package ica

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ictus/analysis/internal/gemm"
)

// turnTolerance ends FastICA: no component's direction may change by more than
// this in 1 - |cosine|, which is 0.8 degrees.
const turnTolerance = 1e-4

// fixedPoint is the state of symmetric FastICA.
type fixedPoint struct {
	sweeper                      *sweeper
	w, next, update, gram, spare *mat.Dense
	turns                        []float64
}

// fastICA runs from a random rotation.
func fastICA(ctx context.Context, s *sweeper, allowed effort, random *rand.Rand, report progress) (solution, error) {
	n := s.white.Cols
	f := &fixedPoint{s, square(n), square(n), square(n), square(n), square(n), make([]float64, n)}
	f.w.Apply(func(_, _ int, _ float64) float64 { return random.NormFloat64() }, f.w)
	orthogonalize(f.w, f.gram, f.spare)
	var found solution
	for _, part := range stages(s.white, random, report) {
		tolerance, limit := 100*turnTolerance, part.limit(allowed)
		if part.final {
			tolerance = turnTolerance
		}
		spread, err := s.spread(ctx, part)
		if err != nil {
			return found, err
		}
		found.converged = false
		for iteration, first := 0, 0.0; iteration < limit && !found.converged; iteration++ {
			turn, err := f.iterate(ctx, part, spread)
			if err != nil {
				return found, err
			}
			first = max(first, turn)
			part.report.searching(iteration+1, limit, first, turn, tolerance)
			found.iterations++
			found.converged = turn < tolerance
		}
	}
	found.rows, found.turns = f.w, f.turns
	return found, nil
}

// iterate applies w <- E[z g(u)] - E[g'(u)] w to each row, makes the rows
// orthogonal again, and returns the largest turn. The second term is taken with
// the samples' own covariance, so that it cancels the first one's chance error.
func (f *fixedPoint) iterate(ctx context.Context, part stage, spread spread) (float64, error) {
	m, err := f.sweeper.sweep(ctx, part.samples, f.w, gauss)
	if err != nil {
		return 0, err
	}
	covariance := spread.of(f.w)
	for i, bell := range m.level {
		slope := bell - m.products.At(i, i)
		floats.AddScaledTo(f.update.RawRowView(i), m.products.RawRowView(i), -slope, covariance.RawRowView(i))
	}
	gemm.Float64.Serial(view(f.next), 1, view(f.update), view(f.w), 0)
	orthogonalize(f.next, f.gram, f.spare)
	for i := range m.level {
		f.turns[i] = 1 - math.Abs(floats.Dot(f.w.RawRowView(i), f.next.RawRowView(i)))
	}
	if floats.HasNaN(f.turns) {
		return 0, errDegenerate
	}
	f.w, f.next = f.next, f.w
	return floats.Max(f.turns), nil
}
