package anatomy

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/fixture"
)

// drawn returns a cube of 200 mm about the origin, with the given value at each position.
func drawn(stepMM float64, value func(p r3.Vec) float32) *Volume {
	v := VolumeAround(r3.NewBox(-100, -100, -100, 100, 100, 100), 0, stepMM)
	for at, p := range v.Voxels() {
		v.Data[at] = value(p)
	}
	return v
}

// globe is a brain of radius 60 mm, with a groove 6 mm wide.
func globe() *Brain {
	m := Isosurface(drawn(2, func(p r3.Vec) float32 {
		return float32(min(60-r3.Norm(p), max(math.Abs(p.Y-20)-3, 40-r3.Norm(p))))
	}), 0)
	return &Brain{Surfaces: []Surface{{Cortex, Left, m}, {Cortex, Right, m}}}
}

func onGlobe(rows, columns int, pitchMM float64) (points []r3.Vec) {
	for i := range rows * columns {
		p := r3.Vec{X: 55, Y: 25 + pitchMM*float64(i%columns-columns/2), Z: pitchMM * float64(i/columns)}
		points = append(points, r3.Scale(61, r3.Unit(p)))
	}
	return points
}

func named(points []r3.Vec, a Affine) (contacts []Contact) {
	for i, p := range points {
		contacts = append(contacts, Contact{fmt.Sprint("G", i+1), a.Apply(p)})
	}
	return contacts
}

func TestFramesParseAndNameWhatIsMissing(t *testing.T) {
	for _, f := range []Frame{ScannerRAS, SurfaceRAS, MNI152, MNI305, ScannerLPS} {
		for _, name := range []string{string(f), f.Title()} {
			if got, err := ParseFrame(name); got != f || err != nil {
				t.Errorf("%q: %q, %v", name, got, err)
			}
		}
	}
	_, err := ParseFrame("ras")
	fixture.Refused(t, err, "use scanner, surface")
	for f, want := range map[Frame]string{SurfaceRAS: "FreeSurfer folder", MNI152: "talairach.xfm", MNI305: "talairach.xfm", "": "not known"} {
		_, err := new(Brain).From(f)
		fixture.Refused(t, err, want)
	}
}

func TestOutsideBridgesSulci(t *testing.T) {
	b, random := globe(), rand.New(rand.NewPCG(1, 2))
	for range 300 {
		out := r3.Unit(r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()})
		p, normal := b.Outside(r3.Scale(50+20*random.Float64(), out))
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
		if subdural, columns := b.Shape(c.points); subdural != c.subdural || columns != c.columns {
			t.Errorf("electrode %d: subdural %v with %d columns", i, subdural, columns)
		}
	}
}

func TestFitsFindTheFrameButNeverDecideAMirror(t *testing.T) {
	b := globe()
	b.FromSurface = &Affine{{1, 0, 0, -9}, {0, 1, 0, -10}, {0, 0, 1, 0}}
	fits := b.Fits(named(onGlobe(4, 8, 8), b.FromSurface.Inverse()))
	if len(fits) != 3 || fits[0].Frame != SurfaceRAS || fits[0].Inside != 1 || !Decisive(fits) {
		t.Errorf("%+v", fits)
	}
	// On a brain that bulges to the right, only the mirror image of these sticks out.
	lopsided := &Brain{MRI: drawn(2, func(p r3.Vec) float32 { return float32(min(1, max(0, 60-r3.Norm(r3.Sub(p, r3.Vec{X: 5}))))) })}
	fits = lopsided.Fits(named([]r3.Vec{{X: 63}, {X: 62, Z: 5}, {X: 61, Z: 10}}, Identity()))
	if fits[0].Inside != 1 || fits[1].Inside != 0 || Decisive(fits) {
		t.Errorf("%+v", fits)
	}
	if fits := new(Brain).Fits(named(onGlobe(1, 4, 10), Identity())); fits != nil || Decisive(fits) {
		t.Errorf("an empty brain fits: %+v", fits)
	}
}

func shells() *Atlas {
	return &Atlas{
		Names: map[int]string{1: "Left cortex", 2: "Right cortex", 3: "Right white matter"},
		Labels: drawn(2, func(p r3.Vec) float32 {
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
	locate := a.Locator()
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

func TestDistancesMatchBruteForce(t *testing.T) {
	v, random := NewVolume([3]int{9, 7, 8}, Affine{{0, 2, 0, 1}, {0.7, 0, 0, 2}, {0, 0, -1.3, 3}}), rand.New(rand.NewPCG(3, 4))
	seeds := map[float32]r3.Vec{}
	for at, p := range v.Voxels() {
		if random.IntN(40) == 0 {
			v.Data[at], seeds[float32(at+1)] = float32(at+1), p
		}
	}
	squared, nearest := v.distances()
	for at, p := range v.Voxels() {
		want := math.Inf(1)
		for _, q := range seeds {
			want = min(want, r3.Norm2(r3.Sub(p, q)))
		}
		if math.Abs(float64(squared[at])-want) > 1e-3 || math.Abs(r3.Norm2(r3.Sub(p, seeds[nearest[at]]))-want) > 1e-3 {
			t.Fatalf("voxel %d: %v mm², want %v", at, squared[at], want)
		}
	}
}

func TestCorticesFollowATiltedFissureAtAnyScale(t *testing.T) {
	right, random := r3.Unit(r3.Vec{X: 1, Y: 0.15, Z: -0.1}), rand.New(rand.NewPCG(5, 6))
	radius := func(p r3.Vec) float64 {
		across := r3.Dot(p, right)
		return math.Sqrt(r3.Norm2(p) + 0.6*across*across)
	}
	head := func(scale, scalp float64) *Volume {
		return drawn(1.5, func(p r3.Vec) float32 {
			r, value := radius(p), 0.0
			switch {
			case r > 58:
			case r > 52:
				value = scalp
			case r > 45:
				value = scalp / 10
			case r > 42 || math.Abs(r3.Dot(p, right)) < 1.5:
				value = 30
			case r > 35:
				value = 75
			default:
				value = 110
			}
			return float32(scale * value * (1 + 0.02*random.NormFloat64()))
		})
	}
	for _, scale := range []float64{0.004, 300} {
		surfaces, err := head(scale, 0).Cortices(t.Context())
		if err != nil || len(surfaces) != 2 {
			t.Fatal(len(surfaces), err)
		}
		for _, s := range surfaces {
			outermost, sign := 0.0, map[Side]float64{Left: -1, Right: 1}[s.Side]
			for _, p := range s.Mesh.Vertices {
				if outermost = max(outermost, radius(p)); sign*r3.Dot(p, right) < 0 {
					t.Fatalf("the %s cortex crosses the fissure at %.1f", s.Side, p)
				}
			}
			if math.Abs(outermost-42) > 1.5 || !s.Mesh.Closed() {
				t.Errorf("the %s cortex reaches %.1f mm, want 42", s.Side, outermost)
			}
		}
	}
	if _, err := head(1, 150).Cortices(t.Context()); !errors.Is(err, ErrSkull) {
		t.Errorf("with a scalp: %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := head(1, 0).Cortices(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
