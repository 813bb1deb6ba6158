package inverse_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/inverse"
	"ictus/internal/fixture"
)

func BenchmarkSolver(b *testing.B) {
	r, ctx := implanted(b), b.Context()
	volts := r.topography(r3.Vec{X: -31, Y: 14, Z: 13}, r3.Vec{Z: 1})
	addNoise(volts, 0.1*rms(volts), rand.New(rand.NewPCG(1, 1)))
	for _, c := range []struct {
		name string
		run  func() error
	}{
		{"NewProblem", func() error {
			_, err := inverse.NewProblem(ctx, r.model, r.problem.Space, contacts, electrodes, upTo(128))
			return err
		}},
		{"NewSolver", func() error { _, err := inverse.NewSolver(ctx, r.problem, inverse.Options{}); return err }},
		{"SLORETA", func() error { _, err := r.solver.SLORETA(volts); return err }},
		{"Dipole", func() error { _, err := r.solver.Dipole(volts); return err }},
		{"Resolution", func() error { _, err := r.solver.Resolution(ctx); return err }},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				fixture.Check(b, c.run())
			}
		})
	}
}
