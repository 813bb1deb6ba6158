package implant_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/implant"
	"ictus/internal/fixture/headtest"
	"ictus/internal/tissue/segment"
)

var trials = flag.Int("trials", 3, "electrodes to snap in each scene")

// scene is a CT around one electrode. Contacts are rods 2 mm long, blurred.
type scene struct {
	name  string
	model int
	// blurMM is the scanner's standard deviation, and sliceMM its slice thickness.
	blurMM, sliceMM float64
	// bowMM is how far the middle of the electrode lies off its chord.
	bowMM float64
	// parallelMM and crossingMM are distances to another, brighter electrode.
	parallelMM, crossingMM float64
	// skull holds the last two contacts, and a bolt starts after the last.
	skull, bolt bool
	// bare leaves the electrode out.
	bare bool
}

func (s scene) draw(random *rand.Rand) (ct *anatomy.Volume, truth []r3.Vec) {
	offsets := implant.Models()[s.model].Offsets
	length := offsets[len(offsets)-1]
	tip, along := r3.Scale(300, headtest.Direction(random)), headtest.Direction(random)
	across := r3.Unit(r3.Cross(along, headtest.Direction(random)))
	at := func(mm float64) r3.Vec { return r3.Add(tip, r3.Scale(mm, along)) }
	for _, mm := range offsets {
		p := at(mm)
		if s.bowMM > 0 {
			radius := length * length / (8 * s.bowMM)
			sin, cos := math.Sincos((mm - length/2) / radius)
			p = r3.Add(at(length/2+radius*sin), r3.Scale(radius*(1-cos), across))
		}
		truth = append(truth, p)
	}
	const pixelMM, marginMM = 0.5, 13
	box := anatomy.Bounds(truth)
	span := r3.Add(box.Size(), r3.Vec{X: 2 * marginMM, Y: 2 * marginMM, Z: 2 * marginMM})
	ct = anatomy.NewVolume([3]int{int(span.X / pixelMM), int(span.Y / pixelMM), int(span.Z / s.sliceMM)}, anatomy.Affine{
		{-pixelMM, 0, 0, box.Max.X + marginMM}, {0, pixelMM, 0, box.Min.Y - marginMM}, {0, 0, s.sliceMM, box.Min.Z - marginMM - random.Float64()},
	})
	toVoxel := ct.ToWorld.Inverse()
	rod := func(centre, axis r3.Vec, strength float64) {
		for d := -0.95; d < 1; d += 0.1 {
			v := toVoxel.Apply(r3.Add(centre, r3.Scale(d, axis)))
			if i, j, k := int(v.X+0.5), int(v.Y+0.5), int(v.Z+0.5); min(i, j, k) >= 0 && i < ct.Size[0] && j < ct.Size[1] && k < ct.Size[2] {
				ct.Data[ct.Index(i, j, k)] += float32(strength * 8000 * s.blurMM * s.blurMM / s.sliceMM)
			}
		}
	}
	sideways := r3.Cross(along, across)
	for i, p := range truth {
		if !s.bare {
			rod(p, along, 1)
		}
		if s.parallelMM > 0 {
			rod(r3.Add(p, r3.Add(r3.Scale(s.parallelMM, across), along)), along, 1.5)
		}
		if s.crossingMM > 0 {
			rod(r3.Add(r3.Add(truth[1], r3.Scale(s.crossingMM, across)), r3.Scale(offsets[i]-10, sideways)), sideways, 1.5)
		}
		if s.bolt {
			rod(at(length+3+float64(i)), along, 3)
		}
	}
	normal := r3.Unit(r3.Add(along, r3.Scale(0.5, across)))
	for n := range ct.Data {
		p := ct.ToWorld.Apply(r3.Vec{X: float64(n % ct.Size[0]), Y: float64(n / ct.Size[0] % ct.Size[1]), Z: float64(n / ct.Size[0] / ct.Size[1])})
		if s.skull && math.Abs(r3.Dot(r3.Sub(p, at(length-1.5)), normal)) < 3.5 {
			ct.Data[n] += 1700
		}
	}
	ct = ct.Smoothed(s.blurMM)
	for n, hu := range ct.Data {
		ct.Data[n] = min(hu+30+40*float32(random.NormFloat64()), 3071)
		if n < len(ct.Data)/20 {
			ct.Data[n] = -1000
		}
	}
	return ct, truth
}

// clicked places the model with each end 3 mm off.
func (s scene) clicked(truth []r3.Vec, random *rand.Rand) []r3.Vec {
	off := func(p r3.Vec) r3.Vec { return r3.Add(p, r3.Scale(3, headtest.Direction(random))) }
	contacts, _ := implant.Models()[s.model].Place(off(truth[0]), off(truth[len(truth)-1]))
	return contacts
}

func largestError(got, want []r3.Vec) float64 {
	largest := 0.0
	for i := range want {
		largest = max(largest, r3.Norm(r3.Sub(got[i], want[i])))
	}
	return largest
}

func TestSnap(t *testing.T) {
	for n, s := range []scene{
		{name: "sharp", model: 3, blurMM: 0.5, sliceMM: 0.6},
		{name: "short", model: 0, blurMM: 0.6, sliceMM: 1},
		{name: "grouped", model: 7, blurMM: 0.6, sliceMM: 1, skull: true},
		{name: "wide", model: 21, blurMM: 0.6, sliceMM: 1},
		{name: "bent", model: 4, blurMM: 0.6, sliceMM: 1, bowMM: 2.5},
		{name: "merged", model: 2, blurMM: 1.3, sliceMM: 1},
		{name: "merged with bolt", model: 2, blurMM: 1.3, sliceMM: 1, skull: true, bolt: true},
		{name: "bone and bolt", model: 2, blurMM: 0.6, sliceMM: 1, skull: true, bolt: true},
		{name: "thick slices", model: 2, blurMM: 0.7, sliceMM: 2},
		{name: "parallel neighbour", model: 2, blurMM: 0.6, sliceMM: 1, parallelMM: 6},
		{name: "crossing neighbour", model: 2, blurMM: 0.6, sliceMM: 1, crossingMM: 2.5},
	} {
		t.Run(s.name, func(t *testing.T) {
			largest := 0.0
			for trial := range *trials {
				random := rand.New(rand.NewPCG(uint64(n), uint64(trial)))
				ct, truth := s.draw(random)
				snapped, found := implant.Snap(ct, s.clicked(truth, random))
				mm := largestError(snapped, truth)
				if !(mm <= 1) || found != len(truth) {
					t.Errorf("trial %d: %.2f mm off, %d of %d on metal", trial, mm, found, len(truth))
				}
				largest = max(largest, mm)
			}
			t.Logf("largest error %.2f mm", largest)
		})
	}
}

func TestTipClickedAWholePitchOff(t *testing.T) {
	ct, truth := scene{model: 2, blurMM: 0.6, sliceMM: 1, skull: true, bolt: true}.draw(rand.New(rand.NewPCG(1, 1)))
	for _, pitches := range []float64{-1, 1} {
		guess := slices.Clone(truth)
		for i := range guess {
			guess[i] = r3.Add(guess[i], r3.Scale(pitches, r3.Sub(truth[1], truth[0])))
		}
		if snapped, _ := implant.Snap(ct, guess); !(largestError(snapped, truth) <= 0.5) {
			t.Errorf("%+g pitch: %.2f mm off", pitches, largestError(snapped, truth))
		}
	}
}

func TestNothingMovesWithoutMetal(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	s := scene{model: 0, blurMM: 0.6, sliceMM: 1, skull: true, bare: true}
	bone, guess := s.draw(random)
	s.bare = false
	ct, truth := s.draw(random)
	mri := anatomy.NewVolume(ct.Size, ct.ToWorld)
	for i, hu := range ct.Data {
		mri.Data[i] = max(hu, 0)
	}
	if !segment.IsCT(bone) || !segment.IsCT(ct) || segment.IsCT(mri) || segment.IsCT(nil) {
		t.Error("IsCT is wrong")
	}
	for name, c := range map[string]struct {
		scan     *anatomy.Volume
		contacts []r3.Vec
	}{
		"bone alone": {bone, guess}, "MRI": {mri, truth}, "outside": {ct, guess},
		"none": {ct, nil}, "one place": {ct, []r3.Vec{truth[0], truth[0]}}, "infinite": {ct, []r3.Vec{truth[0], {X: math.Inf(1)}}},
	} {
		if snapped, found := implant.Snap(c.scan, c.contacts); found != 0 || !slices.Equal(snapped, c.contacts) {
			t.Errorf("%s: found %d, %v", name, found, snapped)
		}
	}
}

func BenchmarkSnap(b *testing.B) {
	random, s := rand.New(rand.NewPCG(1, 1)), scene{model: 5, blurMM: 0.6, sliceMM: 1}
	ct, truth := s.draw(random)
	guess := s.clicked(truth, random)
	for b.Loop() {
		implant.Snap(ct, guess)
	}
}
