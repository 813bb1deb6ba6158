package anatomy

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
)

// oblique has a shear and a determinant of -2·1·1.5.
var oblique = Affine{{0, 1, 0.25, 10}, {2, 0, 0.5, -20}, {0, 0, 1.5, 30}}

func near(a, b r3.Vec, tolerance float64) bool { return r3.Norm(r3.Sub(a, b)) <= tolerance }

// filled returns a volume whose voxels are f of their position.
func filled(size [3]int, toWorld Affine, f func(r3.Vec) float64) *Volume {
	v := NewVolume(size, toWorld)
	for at := range v.Data {
		index := r3.Vec{X: float64(at % size[0]), Y: float64(at / size[0] % size[1]), Z: float64(at / size[0] / size[1])}
		v.Data[at] = float32(f(toWorld.Apply(index)))
	}
	return v
}

func TestAffine(t *testing.T) {
	p := r3.Vec{X: 1, Y: 2, Z: 4}
	if got := oblique.Apply(p); got != (r3.Vec{X: 13, Y: -16, Z: 36}) {
		t.Errorf("Apply: %v", got)
	}
	if got := oblique.Determinant(); got != -3 {
		t.Errorf("Determinant: %v", got)
	}
	turn := Affine{{0, -1, 0, 1}, {1, 0, 0, 2}, {0, 0, 1, 3}}
	if got := oblique.Then(turn).Apply(p); got != (r3.Vec{X: 17, Y: 15, Z: 39}) {
		t.Errorf("Then: %v", got)
	}
	for j := range 4 {
		if got := oblique.Then(oblique.Inverse()).Axis(j); !near(got, Identity().Axis(j), 1e-12) {
			t.Errorf("Inverse leaves column %d at %v", j, got)
		}
	}
}

func TestVoxelOrder(t *testing.T) {
	v := NewVolume([3]int{2, 3, 4}, Identity())
	for i := range v.Data {
		v.Data[i] = float32(i + 1)
	}
	for at, want := range map[[3]int]float32{{1, 0, 0}: 2, {0, 1, 0}: 3, {0, 0, 1}: 7, {1, 2, 3}: 24, {2, 0, 0}: 0, {0, -1, 1}: 0, {0, 0, 4}: 0} {
		if got := v.At(at[0], at[1], at[2]); got != want {
			t.Errorf("At%v = %g, want %g", at, got, want)
		}
	}
}

func TestSampleIsExactOnATrilinearField(t *testing.T) {
	f := func(p r3.Vec) float64 { return 1 + 2*p.X - 3*p.Y + p.X*p.Y*p.Z }
	v := filled([3]int{4, 5, 6}, Identity(), f)
	corner := r3.Vec{X: 3, Y: 4, Z: 5}
	for index, want := range map[r3.Vec]float64{
		{X: 0.3, Y: 1.7, Z: 4.2}: f(r3.Vec{X: 0.3, Y: 1.7, Z: 4.2}),
		{X: 3, Y: 0.5, Z: 2.25}:  f(r3.Vec{X: 3, Y: 0.5, Z: 2.25}),
		corner:                   f(corner),
		{X: -0.25}:               0.75,
		{Y: -1}:                  0,
		{Z: 1e300}:               0,
		{X: math.NaN()}:          0,
	} {
		if got := float64(v.Sample(index)); !(math.Abs(got-want) < 1e-5) {
			t.Errorf("Sample(%v) = %g, want %g", index, got, want)
		}
	}
}

func TestRegion(t *testing.T) {
	labels := NewVolume([3]int{3, 3, 3}, oblique)
	labels.Data[labels.Index(0, 1, 2)] = 7
	atlas := &Atlas{Labels: labels, Names: map[int]string{0: "Unknown", 7: "Left insula"}}
	for index, want := range map[r3.Vec]string{
		{X: -0.4, Y: 0.6, Z: 2.4}: "Left insula", {X: -0.6, Y: 1, Z: 2}: "", {X: 0.6, Y: 1, Z: 2}: "", {X: 99}: "",
	} {
		if got := atlas.Region(oblique.Apply(index)); got != want {
			t.Errorf("at voxel %v: %q, want %q", index, got, want)
		}
	}
	if got := (*Atlas)(nil).Region(r3.Vec{}); got != "" {
		t.Errorf("no atlas gives %q", got)
	}
}

func TestSmoothedImpulseIsAGaussianInMillimetres(t *testing.T) {
	const sigma = 3.0
	toWorld := Affine{{0, 1, 0, -15}, {-2, 0, 0, 16}, {0, 0, 1.5, -15}}
	v := NewVolume([3]int{17, 31, 21}, toWorld)
	v.Data[v.Index(8, 15, 10)] = 1
	peak := 3 / math.Pow(2*math.Pi*sigma*sigma, 1.5)
	want := filled(v.Size, toWorld, func(p r3.Vec) float64 { return peak * math.Exp(-r3.Norm2(p)/(2*sigma*sigma)) })
	for at, got := range v.Smoothed(sigma).Data {
		if math.Abs(float64(got-want.Data[at])) > 1e-3*peak {
			t.Fatalf("voxel %d is %g, want %g", at, got, want.Data[at])
		}
	}
	if slices.Max(v.Data) != 1 || !slices.Equal(v.Smoothed(0).Data, v.Data) {
		t.Error("the original changed, or a width of 0 blurred it")
	}
}

func TestScalpPosition(t *testing.T) {
	// Rounded from MNE-Python's standard_1020, which was measured on the same head.
	for name, want := range map[string]r3.Vec{
		"Fp1": {X: -29, Y: 84, Z: -7}, "F4": {X: 52, Y: 54, Z: 41}, "cz": {Y: -9, Z: 100}, "C3": {X: -65, Y: -12, Z: 64},
		"T3": {X: -84, Y: -16, Z: -9}, "t6": {X: 73, Y: -73, Z: -3}, "O2": {X: 30, Y: -112, Z: 9}, "A2": {X: 86, Y: -25, Z: -68},
	} {
		if got, ok := ScalpPosition(name); !ok || !near(got, want, 5) {
			t.Errorf("%s is at %v, want within 5 mm of %v", name, got, want)
		}
	}
	for name, p := range scalpPositions {
		last := name[len(name)-1]
		if midline := last == 'Z'; midline != (math.Abs(p[0]) < 5) || !midline && (last%2 == 1) != (p[0] < 0) {
			t.Errorf("%s is on the wrong side: %v", name, p)
		}
	}
	if _, ok := ScalpPosition("OP'1"); ok {
		t.Error("a depth contact has a scalp position")
	}
}
