package register_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/implant"
	"ictus/analysis/register"
	"ictus/assets"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/simulation/patient"
)

func vec(x, y, z float64) r3.Vec { return r3.Vec{X: x, Y: y, Z: z} }

func motion(degrees float64, axis, shift r3.Vec) anatomy.Affine {
	turn := r3.NewRotation(degrees*math.Pi/180, axis)
	x, y, z := turn.Rotate(vec(1, 0, 0)), turn.Rotate(vec(0, 1, 0)), turn.Rotate(vec(0, 0, 1))
	return anatomy.Affine{{x.X, y.X, z.X, shift.X}, {x.Y, y.Y, z.Y, shift.Y}, {x.Z, y.Z, z.Z, shift.Z}}
}

// worst is the largest error of toBrain on the cortex, in mm.
func worst(toScan, toBrain anatomy.Affine) float64 {
	largest, trip := 0.0, toScan.Then(toBrain)
	for _, s := range fixture.Must(assets.Template()).Surfaces {
		for _, p := range s.Mesh.Vertices {
			largest = max(largest, r3.Norm(r3.Sub(trip.Apply(p), p)))
		}
	}
	return largest
}

func paint(size [3]int, toWorld anatomy.Affine, value func(p r3.Vec) float32) *anatomy.Volume {
	v := anatomy.NewVolume(size, toWorld)
	for n, p := range v.Voxels() {
		v.Data[n] = value(p)
	}
	return v
}

// stripped is the template's T1 within its atlas, closed over the white matter.
func stripped() *anatomy.Volume {
	brain := fixture.Must(assets.Template())
	mask := brain.Atlas.Labels.Mask(func(x float32) bool { return x > 0 }).Smoothed(4)
	toMask, toT1 := mask.ToWorld.Inverse(), brain.MRI.ToWorld.Inverse()
	return paint(brain.MRI.Size, brain.MRI.ToWorld, func(p r3.Vec) float32 {
		core := r3.Norm(vec(p.X/45, (p.Y+18)/60, (p.Z-20)/35)) < 1
		if !core && mask.Nearest(toMask.Apply(p)) < 0.45 {
			return 0
		}
		return brain.MRI.Nearest(toT1.Apply(p))
	})
}

// hospitalCT has thick slices stored from the top down with a tilted gantry, a
// padded circular field, a head rest, a neck and shoulders.
func hospitalCT(toScan anatomy.Affine, sliceMM float64) *anatomy.Volume {
	ct := patient.CT(fixture.Must(assets.Template()), nil, toScan, 2)
	toCT, toBrain, middle := ct.ToWorld.Inverse(), toScan.Inverse(), toScan.Apply(vec(0, -18, 0))
	for i := range ct.Data {
		ct.Data[i] += 1000
	}
	grid := anatomy.Affine{{0, 1.5, 0, middle.X - 140}, {-1.5, 0, 0, middle.Y + 150}, {0.15, 0, -sliceMM, middle.Z + 105}}
	return paint([3]int{200, 190, int(310 / sliceMM)}, grid, func(p r3.Vec) float32 {
		d, b := r3.Sub(p, middle), toBrain.Apply(p)
		radius := math.Hypot(d.X, d.Y)
		switch {
		case radius > 138:
			return -3024
		case radius > 120 && radius < 128 && d.Y < -40:
			return 400
		case b.Z < -70 && math.Hypot(b.X, b.Y+35) < 14:
			return 700
		case b.Z < -70 && math.Hypot(b.X, b.Y+20) < 60, b.Z < -150 && math.Abs(b.Y+30) < 70:
			return 40
		}
		var sum float32
		for _, dz := range [3]float64{-sliceMM / 3, 0, sliceMM / 3} {
			sum += ct.Sample(toCT.Apply(r3.Add(p, vec(0, 0, dz))))
		}
		return sum/3 - 1000
	})
}

// otherMRI is a sagittal scan with another contrast, a bias field and noise.
func otherMRI(toScan anatomy.Affine) *anatomy.Volume {
	t1, random := fixture.Must(assets.Template()).MRI, rand.New(rand.NewPCG(1, 2))
	toT1, middle, top := toScan.Inverse().Then(t1.ToWorld.Inverse()), toScan.Apply(vec(0, -18, 10)), slices.Max(t1.Data)
	grid := anatomy.Affine{{0, 0, 2, middle.X - 90}, {-1.3, 0, 0, middle.Y + 125}, {0, -1.3, 0, middle.Z + 110}}
	return paint([3]int{190, 170, 90}, grid, func(p r3.Vec) float32 {
		x := float64(t1.Sample(toT1.Apply(p)) / top)
		signal := 900 * math.Abs(math.Sin(4*x)) * (1 + (p.Y-middle.Y)/500)
		return float32(math.Hypot(signal+25*random.NormFloat64(), 25*random.NormFloat64()))
	})
}

var shafts = []struct {
	model      int
	tip, entry r3.Vec
}{
	{3, vec(-25, -22, -14), vec(-66, -25, -12)},
	{3, vec(-21, -3, -19), vec(-62, -5, -19)},
	{5, vec(-9, -13, 43), vec(-58, -8, 54)},
	{7, vec(4, 30, 20), vec(45, 50, 45)},
	{0, vec(35, -19, 15), vec(65, -18, 20)},
	{17, vec(20, -50, 25), vec(28, -62, 75)},
}

// placeAll aligns a simulated CT, clicks each end 2 mm off, and snaps. It returns
// the largest errors in mm of the alignment and of a contact.
func placeAll(t *testing.T, fixed *anatomy.Volume, toScan anatomy.Affine, seed uint64) (alignment, contact float64) {
	t.Helper()
	var truth []anatomy.Contact
	for _, s := range shafts {
		for _, p := range fixture.Must(implant.Models()[s.model].Place(s.tip, s.entry)) {
			truth = append(truth, anatomy.Contact{Position: p})
		}
	}
	ct := patient.CT(fixture.Must(assets.Template()), truth, toScan, seed)
	toBrain := fixture.Must(register.Rigid(t.Context(), fixed, ct, register.Options{}))
	random := rand.New(rand.NewPCG(seed, 0))
	click := func(p r3.Vec) r3.Vec { return r3.Add(toScan.Apply(p), r3.Scale(2, headtest.Direction(random))) }
	for _, s := range shafts {
		model := implant.Models()[s.model]
		snapped, found := implant.Snap(ct, fixture.Must(model.Place(click(s.tip), click(s.entry))))
		if found != len(snapped) {
			t.Errorf("%s: %d contacts on metal", model.Name, found)
		}
		for _, p := range snapped {
			contact = max(contact, r3.Norm(r3.Sub(toBrain.Apply(p), truth[0].Position)))
			truth = truth[1:]
		}
	}
	return worst(toScan, toBrain), contact
}

func TestContactsArePlacedWithinAMillimetre(t *testing.T) {
	alignment, contact := placeAll(t, fixture.Must(assets.Template()).MRI, motion(20, vec(3, 1, -1), vec(40, -210, 630)), 1)
	t.Logf("alignment %.2f mm, contacts %.2f mm", alignment, contact)
	if !(alignment <= 1 && contact <= 1) {
		t.Error("more than 1 mm off")
	}
}

func TestHospitalCTToStrippedBrain(t *testing.T) {
	toScan := motion(25, vec(-2, 1, 1), vec(-15, 180, -400))
	if mm := worst(toScan, fixture.Must(register.Rigid(t.Context(), stripped(), hospitalCT(toScan, 3), register.Options{}))); !(mm <= 1) {
		t.Errorf("%.2f mm off", mm)
	}
}

func TestMRIOfAnotherContrastRepeatably(t *testing.T) {
	toScan := motion(15, vec(1, -2, 2), vec(5, 30, -20))
	t1, scan := fixture.Must(assets.Template()).MRI, otherMRI(toScan)
	var fractions []float64
	got := fixture.Must(register.Rigid(t.Context(), t1, scan, register.Options{Progress: func(f float64) { fractions = append(fractions, f) }}))
	if mm := worst(toScan, got); !(mm <= 0.5) {
		t.Errorf("%.2f mm off", mm)
	}
	if !slices.IsSorted(fractions) || fractions[len(fractions)-1] != 1 {
		t.Errorf("progress %v", fractions)
	}
	if again := fixture.Must(register.Rigid(t.Context(), t1, scan, register.Options{})); again != got {
		t.Errorf("%v, then %v", got, again)
	}
}

func TestCancellation(t *testing.T) {
	t1, calls := fixture.Must(assets.Template()).MRI, 0
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := register.Rigid(ctx, t1, t1, register.Options{Progress: func(float64) { calls++; cancel() }})
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("error %v after %d reports", err, calls)
	}
}

func TestUnusableScans(t *testing.T) {
	size, grid := [3]int{20, 20, 20}, anatomy.Affine{{4, 0, 0, -40}, {0, 4, 0, -40}, {0, 0, 4, -40}}
	ball := paint(size, grid, func(p r3.Vec) float32 { return float32(max(30-r3.Norm(p), 0)) })
	for _, c := range []struct {
		scan *anatomy.Volume
		want string
	}{
		{nil, "is missing"},
		{anatomy.NewVolume(size, grid), "is blank"},
		{paint(size, grid, func(r3.Vec) float32 { return float32(math.NaN()) }), "is blank"},
		{anatomy.NewVolume(size, anatomy.Affine{}), "has no valid voxel size"},
		{anatomy.NewVolume([3]int{20, 20, 1}, grid), "is not the size of a head"},
	} {
		for name, pair := range map[string][2]*anatomy.Volume{"the scan to align ": {ball, c.scan}, "the reference MRI ": {c.scan, ball}} {
			_, err := register.Rigid(t.Context(), pair[0], pair[1], register.Options{})
			fixture.Refused(t, err, name+c.want)
		}
	}
}

func BenchmarkRigid(b *testing.B) {
	brain := fixture.Must(assets.Template())
	ct := patient.CT(brain, nil, motion(20, vec(3, 1, -1), vec(40, -210, 630)), 1)
	for b.Loop() {
		fixture.Must(register.Rigid(b.Context(), brain.MRI, ct, register.Options{}))
	}
}

func ExampleRigid() {
	brain, _ := assets.Template()
	ct := patient.CT(brain, nil, anatomy.Affine{{1, 0, 0, 30}, {0, 1, 0, -120}, {0, 0, 1, 500}}, 1)
	toBrain, err := register.Rigid(context.Background(), brain.MRI, ct, register.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.0f\n", toBrain.Apply(r3.Vec{X: 40, Y: -100, Z: 530}))
	// Output: {10 20 30}
}
