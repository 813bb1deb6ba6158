package epileptogenicity

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat/distuv"

	"ictus/analysis/anatomy"
)

// The t field of all unit combinations of n variables lives on a sphere, and its
// square peaks at Hotelling's T², whose distribution is known.
func TestRandomFieldGivesHotellingOnSpheres(t *testing.T) {
	spheres := map[float64]curvatures{1: {2}, 2: {0, 2 * math.Pi}, 3: {2, 0, 4 * math.Pi}, 4: {0, 3 * math.Pi, 0, 2 * math.Pi * math.Pi}}
	for n, c := range spheres {
		for _, dof := range []float64{8, 59.6, 400} {
			s, f := search{places: 1e9, curvatures: c, dof: dof}, distuv.F{D1: n, D2: dof - n + 1}
			for _, alpha := range []float64{0.05, 0.001} {
				u := s.threshold(alpha)
				if exact := f.Survival(u * u * f.D2 / (dof * n)); math.Abs(exact/alpha-1) > 1e-6 {
					t.Errorf("%g variables, %g degrees of freedom: t = %g has p = %g, want %g", n, dof, u, exact, alpha)
				}
			}
		}
	}
}

func TestBonferroniServesRoughFields(t *testing.T) {
	for _, s := range []search{{100, curvatures{1, 1e3, 1e4, 1e5}, 60}, {100, curvatures{1, 0, 0, 1}, 2.5}} {
		if got, want := s.threshold(0.05), student(s.dof).Quantile(1-0.05/100); math.Abs(got-want) > 1e-6 {
			t.Errorf("%v: threshold %g, want %g", s, got, want)
		}
	}
}

func TestPNeverRisesWithT(t *testing.T) {
	for _, c := range []curvatures{{1}, {1, 0, 0, 30}, {1, 0.1, 5}, {3, 20, 100, 150}} {
		s, last := search{1e5, c, 20}, 1.0
		for u := -8.0; u < 12; u += 0.05 {
			p := s.p(u)
			if !(p <= last && p >= student(20).Survival(u)) {
				t.Fatalf("%v: p(%g) = %g after %g", c, u, p, last)
			}
			last = p
		}
	}
}

// gaussianField is white noise smoothed so that a mm is 1/scale in the residuals' metric.
func gaussianField(s *Sampling, scale float64, keep func(r3.Vec) bool) *residuals {
	var w weights
	var points []r3.Vec
	for _, place := range s.reached {
		if p := s.Position(int(place)); keep(p) {
			w.terms, points = append(w.terms, term{int32(len(points)), 1}), append(points, p)
		}
		w.endRow()
	}
	c := zeros(len(points), len(points))
	for i, p := range points {
		for j, q := range points {
			c.Data[i*c.Stride+j] = 7 * math.Exp(-r3.Norm2(r3.Sub(p, q))/(2*scale*scale))
		}
	}
	return newResiduals(w, c)
}

func TestCurvaturesOfKnownShapes(t *testing.T) {
	const scale = 30
	sheet := new(anatomy.Mesh)
	for i := range int32(11 * 11) {
		sheet.Vertices = append(sheet.Vertices, r3.Vec{X: float64(i%11 - 5), Y: float64(i/11 - 5)})
		if i%11 < 10 && i/11 < 10 {
			sheet.Triangles = append(sheet.Triangles, [3]int32{i, i + 1, i + 12}, [3]int32{i, i + 12, i + 11})
		}
	}
	surface := OnSurfaces([]*anatomy.Mesh{sheet}, []r3.Vec{{}})
	volume := InVolume([]r3.Vec{{X: -3}, {X: 3}}, nil)
	box := func(x, y, z float64) func(r3.Vec) bool {
		return func(p r3.Vec) bool { return math.Abs(p.X) <= x/2 && math.Abs(p.Y) <= y/2 && math.Abs(p.Z) <= z/2 }
	}
	for name, c := range map[string]struct {
		sampling *Sampling
		keep     func(r3.Vec) bool
		mm       curvatures
	}{
		"rectangle":  {surface, box(10, 6, 0), curvatures{1, 16, 60}},
		"two strips": {surface, func(p r3.Vec) bool { return math.Abs(p.X) >= 3 }, curvatures{2, 24, 40}},
		"ring":       {surface, func(p r3.Vec) bool { return !box(8, 8, 0)(p) }, curvatures{1, 36 + 2*(2+math.Sqrt2)/2, 1}},
		"box":        {volume, box(12, 12, 6), curvatures{1, 30, 288, 864}},
		"plate":      {volume, box(12, 0, 6), curvatures{1, 18, 72}},
		"rod":        {volume, box(0, 0, 12), curvatures{1, 12}},
	} {
		got := c.sampling.space.curvatures(gaussianField(c.sampling, scale, c.keep))
		floats.Mul(got[:], []float64{1, scale, scale * scale, scale * scale * scale})
		if !slices.EqualFunc(got[:], c.mm[:], func(a, b float64) bool { return math.Abs(a-b) <= 0.01*b }) {
			t.Errorf("%s: got %.2f, want %.2f", name, got, c.mm)
		}
	}
}
