package inverse_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/forward"
	"ictus/analysis/internal/sphere"
	"ictus/analysis/inverse"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/numeric/order"
)

const radius = 80

func distance(a, b r3.Vec) float64 { return r3.Norm(r3.Sub(a, b)) }

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// implantation has eight electrodes of sixteen contacts, about 30 mm apart, on the left.
func implantation() (contacts []r3.Vec, electrodes []string) {
	for e, yz := range [][2]float64{{-31, -27}, {1, -32}, {29, -24}, {-36, 3}, {-2, -1}, {33, 6}, {-17, 31}, {16, 34}} {
		along := r3.Unit(r3.Vec{X: -1, Y: 0.1 * math.Sin(float64(3*e)), Z: 0.1 * math.Cos(float64(5*e))})
		for i := range 16 {
			contacts = append(contacts, r3.Add(r3.Vec{X: -6, Y: yz[0], Z: yz[1]}, r3.Scale(3.5*float64(i), along)))
			electrodes = append(electrodes, fmt.Sprint("E", e))
		}
	}
	return contacts, electrodes
}

var contacts, electrodes = implantation()

type rig struct {
	model   *forward.Model
	problem *inverse.Problem
	solver  *inverse.Solver
}

var buildRig = sync.OnceValues(func() (r rig, err error) {
	ctx, skull := context.Background(), sphere.Mesh(4, radius)
	if r.model, err = forward.Intracranial(ctx, &forward.Head{InnerSkull: skull}, contacts, forward.Options{}); err != nil {
		return r, err
	}
	if r.problem, err = inverse.NewProblem(ctx, r.model, forward.Grid(skull, 5), contacts, electrodes, upTo(len(contacts))); err != nil {
		return r, err
	}
	r.solver, err = inverse.NewSolver(ctx, r.problem, inverse.Options{})
	return r, err
})

// implanted is the implantation in a sphere with a 5 mm grid.
func implanted(tb testing.TB) rig {
	r, err := buildRig()
	fixture.Check(tb, err)
	return r
}

// narrowed is the same head with another space and fewer contacts.
func (r rig) narrowed(tb testing.TB, space forward.Space, use []int, options inverse.Options) rig {
	var err error
	r.problem, err = inverse.NewProblem(tb.Context(), r.model, space, contacts, electrodes, use)
	fixture.Check(tb, err)
	r.solver, err = inverse.NewSolver(tb.Context(), r.problem, options)
	fixture.Check(tb, err)
	return r
}

func (r rig) dipole(tb testing.TB, topography []float64) inverse.Dipole {
	tb.Helper()
	d, err := r.solver.Dipole(topography)
	fixture.Check(tb, err)
	return d
}

func (r rig) sloreta(tb testing.TB, topography []float64) inverse.Map {
	tb.Helper()
	m, err := r.solver.SLORETA(topography)
	fixture.Check(tb, err)
	return m
}

// topography is a dipole's, in closed form.
func (r rig) topography(source, moment r3.Vec) []float64 {
	volts := make([]float64, len(r.problem.Contacts))
	for i, c := range r.problem.Contacts {
		volts[i] = r3.Dot(moment, headtest.Insulated(radius, 0.33, c, source))
	}
	return volts
}

// sourceAt draws a source that is mm from the nearest contact.
func (r rig) sourceAt(random *rand.Rand, mm float64) r3.Vec {
	for {
		p := headtest.Inside(random, radius-5)
		nearer := func(limit float64) bool {
			return slices.ContainsFunc(r.problem.Contacts, func(c r3.Vec) bool { return r3.Norm2(r3.Sub(c, p)) < limit*limit })
		}
		if nearer(mm+0.5) && !nearer(mm-0.5) {
			return p
		}
	}
}

func addNoise(volts []float64, rms float64, random *rand.Rand) []float64 {
	for i := range volts {
		volts[i] += rms * random.NormFloat64()
	}
	return volts
}

func rms(v []float64) float64 { return floats.Norm(v, 2) / math.Sqrt(float64(len(v))) }

func quantile(v []float64, q float64) float64 {
	return order.Quantile(v, q, order.Lower)
}
