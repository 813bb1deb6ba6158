package inverse_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/forward"
	"ictus/analysis/internal/sphere"
	"ictus/analysis/inverse"
	"ictus/internal/fixture"
)

func TestProblemFollowsTheContactsInUse(t *testing.T) {
	use, source := upTo(128)[20:110], r3.Vec{X: -30, Y: 15, Z: 15}
	slices.Reverse(use)
	unused, used := r3.Add(contacts[3], r3.Vec{Y: 2.5}), r3.Add(contacts[40], r3.Vec{Y: 2.5})
	r := implanted(t).narrowed(t, forward.Space{Positions: []r3.Vec{used, {X: 200}, unused, source}}, use, inverse.Options{})
	if p := r.problem; !slices.Equal(p.Space.Positions, []r3.Vec{unused, source}) || p.Contacts[0] != contacts[109] || p.Electrodes[0] != electrodes[109] {
		t.Errorf("got the sources %v, and %s at %v first", p.Space.Positions, p.Electrodes[0], p.Contacts[0])
	}
	if d := r.dipole(t, r.topography(source, r3.Vec{Y: 1})); distance(d.Position, source) > 0.1 {
		t.Errorf("found %v", d.Position)
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	r, ctx := implanted(t), t.Context()
	space := r.problem.Space
	for words, use := range map[string][]int{"at least 8": upTo(7), "not in the head model": upTo(129), "used twice": append(upTo(20), 3)} {
		_, err := inverse.NewProblem(ctx, r.model, space, contacts, electrodes, use)
		fixture.Refused(t, err, words)
	}
	_, err := inverse.NewProblem(ctx, r.model, space, contacts[1:], nil, upTo(20))
	fixture.Refused(t, err, "other contacts")
	_, err = inverse.NewProblem(ctx, r.model, forward.Space{}, contacts, nil, upTo(20))
	fixture.Refused(t, err, "no source")
	small, err := forward.Intracranial(ctx, &forward.Head{InnerSkull: sphere.Mesh(2, 50)}, contacts, forward.Options{})
	fixture.Check(t, err)
	_, err = inverse.NewProblem(ctx, small, space, contacts, nil, upTo(20))
	fixture.Refused(t, err, "outside the inner skull")

	_, err = inverse.NewSolver(ctx, &inverse.Problem{}, inverse.Options{})
	fixture.Refused(t, err, "no lead field")
	_, err = inverse.NewSolver(ctx, &inverse.Problem{Lead: r.problem.Lead, Field: r.problem.Field}, inverse.Options{})
	fixture.Refused(t, err, "another source space")
	_, err = inverse.NewSolver(ctx, r.problem, inverse.Options{SNR: math.NaN()})
	fixture.Refused(t, err, "signal-to-noise")

	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	_, problem := inverse.NewProblem(cancelled, r.model, space, contacts, nil, upTo(20))
	_, solver := inverse.NewSolver(cancelled, r.problem, inverse.Options{})
	_, resolution := r.solver.Resolution(cancelled)
	for _, err := range []error{problem, solver, resolution} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled work gave %v", err)
		}
	}
}

func TestBadDataAreRefused(t *testing.T) {
	r := implanted(t)
	for words, volts := range map[string][]float64{
		"same channels":         make([]float64, 127),
		"same on every channel": slices.Repeat([]float64{0.1}, 128),
		"no value":              append(make([]float64, 127), math.Inf(1)),
	} {
		_, err := r.solver.SLORETA(volts)
		fixture.Refused(t, err, words)
		_, err = r.solver.Dipole(volts)
		fixture.Refused(t, err, words)
		_, _, err = r.solver.MUSIC(mat.NewDense(len(volts), 1, volts), 1)
		fixture.Refused(t, err, words)
	}
	instant := mat.NewDense(128, 1, r.topography(r3.Vec{X: 9}, r3.Vec{X: 1}))
	for sources, words := range map[int]string{0: "1 to 16", 2: "fewer sources", 17: "1 to 16"} {
		_, _, err := r.solver.MUSIC(instant, sources)
		fixture.Refused(t, err, words)
	}
}
