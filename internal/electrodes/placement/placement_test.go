package placement

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ictus/analysis/anatomy"
	"ictus/internal/fixture/headtest"

	"gonum.org/v1/gonum/spatial/r3"
)

// globe is a brain of radius 60 mm, with a groove 6 mm wide.
func globe() *anatomy.Brain {
	m := anatomy.Isosurface(headtest.Drawn(2, func(p r3.Vec) float32 {
		return float32(min(60-r3.Norm(p), max(math.Abs(p.Y-20)-3, 40-r3.Norm(p))))
	}), 0)
	return &anatomy.Brain{Surfaces: []anatomy.Surface{{Structure: anatomy.Cortex, Side: anatomy.Left, Mesh: m}, {Structure: anatomy.Cortex, Side: anatomy.Right, Mesh: m}}}
}

func onGlobe(rows, columns int, pitchMM float64) (points []r3.Vec) {
	for i := range rows * columns {
		p := r3.Vec{X: 55, Y: 25 + pitchMM*float64(i%columns-columns/2), Z: pitchMM * float64(i/columns)}
		points = append(points, r3.Scale(61, r3.Unit(p)))
	}
	return points
}

func named(points []r3.Vec, a anatomy.Affine) (contacts []anatomy.Contact) {
	for i, p := range points {
		contacts = append(contacts, anatomy.Contact{Name: fmt.Sprint("G", i+1), Position: a.Apply(p)})
	}
	return contacts
}

func TestOutsideBridgesSulci(t *testing.T) {
	b, random := globe(), rand.New(rand.NewPCG(1, 2))
	for range 300 {
		out := r3.Unit(r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()})
		p, normal := Outside(b, r3.Scale(50+20*random.Float64(), out))
		if math.Abs(r3.Norm(p)-60) > 1.2 || r3.Norm(r3.Sub(p, r3.Scale(60, out))) > 2.5 || r3.Dot(normal, out) < 0.98 {
			t.Fatalf("towards %.2f: %.1f at radius %.1f, normal %.2f", out, p, r3.Norm(p), normal)
		}
	}
}

func TestShape(t *testing.T) {
	b := globe()
	shaft := func(pitchMM float64) (points []r3.Vec) {
		for i := range 6 {
			points = append(points, r3.Vec{X: 58 - pitchMM*float64(i), Y: 5})
		}
		return points
	}
	for i, c := range []struct {
		points   []r3.Vec
		subdural bool
		columns  int
	}{
		{onGlobe(4, 8, 10), true, 8}, {onGlobe(8, 4, 5), true, 4}, {onGlobe(2, 6, 10), true, 6}, {onGlobe(4, 2, 10), true, 2},
		{onGlobe(1, 4, 10), true, 0}, {onGlobe(1, 8, 5), true, 0}, {shaft(3.5), false, 0}, {shaft(10), false, 0},
		{make([]r3.Vec, 8), false, 0}, {nil, false, 0},
	} {
		if subdural, columns := Shape(b, c.points); subdural != c.subdural || columns != c.columns {
			t.Errorf("electrode %d: subdural %v with %d columns", i, subdural, columns)
		}
	}
}

func TestFitsFindTheFrameButNeverDecideAMirror(t *testing.T) {
	b := globe()
	b.FromSurface = &anatomy.Affine{{1, 0, 0, -9}, {0, 1, 0, -10}, {0, 0, 1, 0}}
	fits := Fits(b, named(onGlobe(4, 8, 8), b.FromSurface.Inverse()))
	if len(fits) != 3 || fits[0].Frame != anatomy.SurfaceRAS || fits[0].Inside != 1 || !Decisive(fits) {
		t.Errorf("%+v", fits)
	}
	// On a brain that bulges to the right, only the mirror image of these sticks out.
	lopsided := &anatomy.Brain{MRI: headtest.Drawn(2, func(p r3.Vec) float32 { return float32(min(1, max(0, 60-r3.Norm(r3.Sub(p, r3.Vec{X: 5}))))) })}
	fits = Fits(lopsided, named([]r3.Vec{{X: 63}, {X: 62, Z: 5}, {X: 61, Z: 10}}, anatomy.Identity()))
	if fits[0].Inside != 1 || fits[1].Inside != 0 || Decisive(fits) {
		t.Errorf("%+v", fits)
	}
	if fits := Fits(new(anatomy.Brain), named(onGlobe(1, 4, 10), anatomy.Identity())); fits != nil || Decisive(fits) {
		t.Errorf("an empty brain fits: %+v", fits)
	}
}

func shells() *anatomy.Atlas {
	return &anatomy.Atlas{
		Names: map[int]string{1: "Left cortex", 2: "Right cortex", 3: "Right white matter"},
		Labels: headtest.Drawn(2, func(p r3.Vec) float32 {
			switch r := r3.Norm(p); {
			case r > 60:
				return 0
			case r < 54:
				return 3
			case p.X < 0:
				return 1
			}
			return 2
		}),
	}
}

func TestLabels(t *testing.T) {
	a := shells()
	locate := Locator(a)
	for x, want := range map[float64][2]string{
		-58: {"Left cortex", "Left cortex"}, 52: {"Right cortex", "Right cortex"}, 48: {"Right white matter", "Right cortex"},
		20: {"Right white matter", ""}, -68: {"Left cortex", "Left cortex"}, 74: {}, 1e300: {}, math.NaN(): {},
	} {
		if got := [2]string{a.Near(r3.Vec{X: x}), locate(r3.Vec{X: x})}; got != want {
			t.Errorf("at x = %v: %q, want %q", x, got, want)
		}
	}
	a.Labels = a.Labels.Mask(func(label float32) bool { return label == 1 || label == 2 })
	if got := a.Near(r3.Vec{X: -48}); got != "" {
		t.Errorf("unlabelled white matter is called %q", got)
	}
}

func TestMirror(t *testing.T) {
	got := Mirror([]string{"Fp1", "FP2", "Cz", "T3", "T8", "FT10", "FT9", "P3", "X1", "X2", "", "A2", "A1"})
	if want := []int{1, 0, 2, 4, 3, 6, 5, 7, 8, 9, 10, 12, 11}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
