package forward_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/forward"
	"ictus/analysis/internal/sphere"
	"ictus/internal/fixture/headtest"
)

func TestGridFillsTheInside(t *testing.T) {
	centre := r3.Vec{X: 2, Y: -30}
	mesh := moved(sphere.Mesh(4, 40), func(p r3.Vec) r3.Vec { return r3.Add(p, centre) })
	grid := forward.Grid(mesh, 5).Positions
	matched := 0
	for i := range 31 * 31 * 31 {
		p := r3.Scale(5, r3.Vec{X: float64(i%31 - 15), Y: float64(i/31%31 - 15), Z: float64(i/961 - 15)})
		depth, has := 40-r3.Norm(r3.Sub(p, centre)), slices.Contains(grid, p)
		if has {
			matched++
		}
		if has && depth < 3 || !has && depth > 3.1 {
			t.Errorf("%v is %.2f mm deep, and in the grid: %t", p, depth, has)
		}
	}
	if matched != len(grid) {
		t.Errorf("%d points are off the multiples of the step", len(grid)-matched)
	}
	for _, step := range []float64{0, -1, 1e-9, math.NaN(), math.Inf(1)} {
		if n := len(forward.Grid(mesh, step).Positions); n != 0 {
			t.Errorf("a step of %g gives %d points", step, n)
		}
	}
}

func TestCortexIsCoveredEvenly(t *testing.T) {
	brain := template(t)
	cortex, mixed := forward.Cortex(brain, 15000, false), forward.Mixed(brain, 15000, true)
	n := len(cortex.Positions)
	if n < 14500 || n > 15500 || cortex.Normals != nil || len(mixed.Normals) != len(mixed.Positions) {
		t.Fatalf("got %d sources, %d normals", n, len(cortex.Normals))
	}
	for _, s := range brain.Surfaces {
		if slices.Contains(mixed.Nearest(s.Mesh.Vertices, 7), -1) || s.Structure == anatomy.Cortex && slices.Contains(cortex.Nearest(s.Mesh.Vertices, 4), -1) {
			t.Errorf("part of the %s %s has no source", s.Side, s.Structure)
		}
	}
	deep := 0
	for i, p := range mixed.Positions {
		if length := r3.Norm(mixed.Normals[i]); i < n && math.Abs(length-1) > 1e-9 || i >= n && length != 0 {
			t.Fatalf("source %d has a normal of length %g", i, length)
		}
		if region := brain.Atlas.Region(p); i >= n && (strings.HasSuffix(region, " hippocampus") || strings.HasSuffix(region, "amygdala")) {
			deep++
		}
	}
	if added := len(mixed.Positions) - n; added < 200 || deep < added*9/10 {
		t.Errorf("%d of %d added sources are in the hippocampus or amygdala", deep, added)
	}
}

func TestNormalsPointOutOfTheCortex(t *testing.T) {
	space := forward.Cortex(&anatomy.Brain{Surfaces: []anatomy.Surface{{Structure: anatomy.Cortex, Mesh: sphere.Mesh(4, 60)}}}, 400, true)
	space = space.Away([]r3.Vec{{Z: 60}}, 60)
	if n := len(space.Positions); n < 270 || n > 330 {
		t.Errorf("three quarters of the sphere have %d of 400 sources", n)
	}
	for i, p := range space.Positions {
		if r3.Cos(p, space.Normals[i]) < 0.99 || p.Z > 30 {
			t.Errorf("there is a source at %v with the normal %v", p, space.Normals[i])
		}
	}
}

func TestNearestEqualsAFullSearch(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	scatter := func(int) r3.Vec { return headtest.Inside(random, 50) }
	space := forward.Space{Positions: append(draw(500, scatter), forward.Grid(sphere.Mesh(2, 30), 5).Positions...)}
	points := append(draw(1000, scatter), r3.Vec{X: math.NaN()})
	for i, got := range space.Nearest(points, 6) {
		want, mm := -1, 6.0
		for j, p := range space.Positions {
			if d := r3.Norm(r3.Sub(p, points[i])); d < mm {
				want, mm = j, d
			}
		}
		if int(got) != want {
			t.Errorf("the source nearest to %v is %d, not %d", points[i], want, got)
		}
	}
}
