package inverse_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/forward"
	"ictus/analysis/internal/sphere"
	"ictus/analysis/inverse"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
)

func warns(t *testing.T, trust inverse.Trust, words ...string) {
	t.Helper()
	if !slices.EqualFunc(trust.Warnings, words, strings.Contains) {
		t.Errorf("got the warnings %q, want %q", trust.Warnings, words)
	}
}

func TestWarnings(t *testing.T) {
	r, random := implanted(t), rand.New(rand.NewPCG(6, 1))
	judge := func(r rig, source r3.Vec, noise float64) inverse.Trust {
		volts := r.topography(source, r3.Vec{X: 1, Y: 1, Z: 1})
		return r.problem.Trust(r.dipole(t, addNoise(volts, noise*rms(volts), random)))
	}
	amid := r3.Add(contacts[70], r3.Vec{Y: 8, Z: 9})
	trust := judge(r, amid, 0)
	warns(t, trust)
	if trust.NearestContact/16 != 4 || math.Abs(trust.NearestMM-12) > 0.5 || trust.Electrodes < 4 {
		t.Errorf("got %+v for a source 12 mm from the fifth electrode", trust)
	}
	warns(t, judge(r, amid, 0.8), "Inconclusive", "wide")
	warns(t, judge(r, r3.Vec{X: 55, Y: 5}, 0), "Beyond 40 mm", "wide")

	coarse := forward.Grid(sphere.Mesh(2, radius), 10)
	warns(t, judge(r.narrowed(t, coarse, upTo(80)[64:], inverse.Options{}), amid, 0.01), "one electrode", "wide")
	two := r.narrowed(t, coarse, upTo(96)[64:], inverse.Options{})
	warns(t, two.problem.Trust(inverse.Dipole{Position: amid, Fit: 1}), "two electrodes")

	var grid inverse.Problem
	for i := range 16 {
		grid.Contacts, grid.Electrodes = append(grid.Contacts, r3.Vec{X: float64(i % 4 * 10), Y: float64(i / 4 * 10)}), append(grid.Electrodes, "G")
	}
	warns(t, grid.Trust(inverse.Dipole{Position: r3.Vec{X: 12, Y: 12, Z: -10}, Fit: 1}))
}

func TestResolutionPredictsFits(t *testing.T) {
	t.Parallel()
	r, random := implanted(t), rand.New(rand.NewPCG(7, 1))
	expected, err := r.solver.Resolution(t.Context())
	fixture.Check(t, err)
	if low, high := slices.Min(expected), slices.Max(expected); !(low > 0 && high <= 50) {
		t.Errorf("the errors run from %g to %g mm", low, high)
	}
	places := []r3.Vec{{X: -30, Y: 15, Z: 15}, {X: 5, Y: -15, Z: -15}, {X: -25, Y: 55, Z: -5}, {X: 15, Y: 15, Z: 15}, {X: 60}}
	cells := r.problem.Space.Nearest(places, 0.1)
	for k, cell := range cells {
		const trials = 40
		var errors []float64
		for range trials {
			volts := r.topography(places[k], r3.Scale(inverse.StandardMoment, headtest.Direction(random)))
			errors = append(errors, distance(r.dipole(t, addNoise(volts, inverse.StandardNoise, random)).Position, places[k]))
		}
		// Of normal errors in space, 61 % are below their RMS. A rare fit in quite another place does not move that.
		bound, measured := float64(expected[cell]), quantile(errors, 0.61)
		t.Logf("%v: expected %.1f mm, measured %.1f mm", places[k], bound, measured)
		if min(bound, measured) < inverse.BlindMM && (measured < bound/1.5 || measured > bound*1.5) {
			t.Error("want them within a factor of 1.5, or both blind")
		}
	}
	if expected[cells[0]] > inverse.LocalizableMM || expected[cells[4]] < inverse.BlindMM {
		t.Error("want a source amid the electrodes localizable, and one on the other side blind")
	}

	// A problem made by hand has only its Field to differentiate.
	few := r.narrowed(t, forward.Space{Positions: places}, upTo(128), inverse.Options{}).problem
	solver, err := inverse.NewSolver(t.Context(), &inverse.Problem{Space: few.Space, Lead: few.Lead, Field: few.Field}, inverse.Options{})
	fixture.Check(t, err)
	again, err := solver.Resolution(t.Context())
	fixture.Check(t, err)
	for k, cell := range cells {
		if math.Abs(float64(again[k]/expected[cell])-1) > 1e-3 {
			t.Errorf("at %v Field gives %g mm and the lead field %g mm", places[k], again[k], expected[cell])
		}
	}

	lone, err := r.narrowed(t, forward.Space{Positions: places}, upTo(16), inverse.Options{}).solver.Resolution(t.Context())
	fixture.Check(t, err)
	if slices.Min(lone) < inverse.BlindMM {
		t.Errorf("one straight electrode is said to localize within %v mm", lone)
	}
}
