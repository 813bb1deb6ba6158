package epileptogenicity_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/fixture"
)

// folded is a wavy sheet of n x n vertices, pitch mm apart, centred on x = y = 0.
func folded(n int32, pitch, z float64) *anatomy.Mesh {
	m := new(anatomy.Mesh)
	for i := range n * n {
		x, y := pitch*float64(i%n-n/2), pitch*float64(i/n-n/2)
		m.Vertices = append(m.Vertices, r3.Vec{X: x, Y: y, Z: z + 5*math.Sin(x/4)*math.Cos(y/5)})
		if i%n < n-1 && i/n < n-1 {
			m.Triangles = append(m.Triangles, [3]int32{i, i + 1, i + n + 1}, [3]int32{i, i + n + 1, i + n})
		}
	}
	return m
}

// shafts are parallel rows of channels 3.5 mm apart.
func shafts(count, channels int, apart float64) []r3.Vec {
	var at []r3.Vec
	for s := range count {
		for c := range channels {
			at = append(at, r3.Vec{X: 3.5*float64(c) - 12.3, Y: apart*float64(s-count/2) + 0.4, Z: 0.3 * float64(c)})
		}
	}
	return at
}

// randomSamples has channels of unequal level and variance that share some noise.
func randomSamples(seed uint64, channels, latencies int) epileptogenicity.Samples {
	rng := rand.New(rand.NewPCG(seed, 0))
	draw := func(windows int) [][]float64 {
		y, shared := make([][]float64, channels), make([]float64, windows)
		for c := range y {
			for w := range shared {
				shared[w] = 0.5*shared[w] + rng.NormFloat64()
				y[c] = append(y[c], float64(c)+0.1*float64(2+c%3)*shared[w])
			}
		}
		return y
	}
	s := epileptogenicity.Samples{Baseline: draw(96 - int(seed))}
	for range latencies {
		s.Ictal = append(s.Ictal, draw(11))
	}
	return s
}

func testImage(tb testing.TB, s *epileptogenicity.Sampling, seizures ...epileptogenicity.Samples) *epileptogenicity.Image {
	tb.Helper()
	im, err := epileptogenicity.TestImage(tb.Context(), s, seizures...)
	if err != nil {
		tb.Fatal(err)
	}
	return im
}

func samplings(channels []r3.Vec) map[string]*epileptogenicity.Sampling {
	return map[string]*epileptogenicity.Sampling{
		"surface": epileptogenicity.OnSurfaces([]*anatomy.Mesh{folded(36, 2, 0), nil, folded(12, 2, 8)}, channels),
		"volume":  epileptogenicity.InVolume(channels, nil),
	}
}

// faded applies the volume's fall with distance to the t of each place.
func faded(s *epileptogenicity.Sampling, channels []r3.Vec, t []float64) []float64 {
	if s.Volume(make([]float32, s.Places())) == nil {
		return t
	}
	t = slices.Clone(t)
	for place := range t {
		nearest := math.Inf(1)
		for _, at := range channels {
			nearest = min(nearest, r3.Norm(r3.Sub(s.Position(place), at)))
		}
		t[place] *= 3 / max(3, nearest)
	}
	return t
}

func TestVolumePeaksBesideTheActiveChannels(t *testing.T) {
	var grid []r3.Vec
	for i := range 64 {
		grid = append(grid, r3.Vec{X: 4*float64(i%8) + 0.7, Y: 4 * float64(i/8), Z: 0.3 * float64(i%8)})
	}
	strip := []r3.Vec{{X: 1, Y: 1}, {X: 9, Y: 7}, {X: 17, Y: 13}, {X: 25, Y: 19}}
	for name, channels := range map[string][]r3.Vec{"grid": grid, "strip": strip, "shafts": shafts(2, 8, 15)} {
		// Each latency has another pair of neighbours active.
		s, seizure := epileptogenicity.InVolume(channels, nil), randomSamples(1, len(channels), len(channels)-1)
		for first, ictal := range seizure.Ictal {
			floats.AddConst(9, ictal[first])
			floats.AddConst(9, ictal[first+1])
		}
		for first, values := range testImage(t, s, seizure).T {
			peak := s.Position(floats.MaxIdx(fixture.Widen(values)))
			if d := min(r3.Norm(r3.Sub(peak, channels[first])), r3.Norm(r3.Sub(peak, channels[first+1]))); d > 5 {
				t.Errorf("%s: channels %d and %d peak %.1f mm away", name, first, first+1, d)
			}
		}
	}
}

func TestLoneChannelKeepsItsT(t *testing.T) {
	channels := []r3.Vec{{Y: -20}, {Y: 20}} // each on a vertex
	seizure := randomSamples(1, 2, 1)
	m := testChannels(t, seizure)
	for name, s := range samplings(channels) {
		im := testImage(t, s, seizure)
		want := slices.Repeat([]float64{nan}, s.Places())
		for place := range want {
			for c, at := range channels {
				if r3.Norm(r3.Sub(s.Position(place), at)) <= 10 {
					want[place] = m.T[0][c]
				}
			}
			if im.Sampled(place) == math.IsNaN(want[place]) {
				t.Fatalf("%s: place %d is wrongly sampled or not", name, place)
			}
		}
		near(t, name+" t", fixture.Widen(im.T[0]), faded(s, channels, want))
		near(t, name+" degrees of freedom", im.DoF, m.DoF)
		if got, want := im.Threshold(0, 0.05), m.Threshold(0, 0.05); math.Abs(got-want) > 1e-3 {
			t.Errorf("%s: threshold %g, want that of two tests, %g", name, got, want)
		}
	}
}

// blend is the weighted mean of the rows of y that are not nil, or nil with no weight.
func blend(y [][]float64, weight func(i int) float64) []float64 {
	var mean []float64
	var sum float64
	for i, row := range y {
		if row == nil {
			continue
		}
		if w := weight(i); w > 0 {
			if sum += w; mean == nil {
				mean = make([]float64, len(row))
			}
			floats.AddScaled(mean, w, row)
		}
	}
	floats.Scale(1/sum, mean)
	return mean
}

// interpolate makes every window's image from the definition.
func interpolate(s *epileptogenicity.Sampling, channels []r3.Vec, y [][]float64, smooth bool) [][]float64 {
	image := make([][]float64, s.Places())
	for place := range image {
		image[place] = blend(y, func(c int) float64 {
			if d := r3.Norm(r3.Sub(s.Position(place), channels[c])); d <= 10 {
				return 1 / d
			}
			return 0
		})
	}
	smoothed := slices.Clone(image)
	for place := range image {
		if smooth && image[place] != nil {
			smoothed[place] = blend(image, func(other int) float64 {
				if d := r3.Norm(r3.Sub(s.Position(place), s.Position(other))); d <= 7.5 {
					return math.Exp(-0.5 * math.Pow(d*math.Sqrt(8*math.Ln2)/5, 2))
				}
				return 0
			})
		}
	}
	return smoothed
}

func TestImageEqualsInterpolatingEveryWindow(t *testing.T) {
	channels := shafts(2, 5, 13)
	group := []epileptogenicity.Samples{randomSamples(1, 10, 1), randomSamples(30, 10, 1)}
	for name, s := range samplings(channels) {
		var images []epileptogenicity.Samples
		for i, seizure := range group {
			images = append(images, epileptogenicity.Samples{
				Baseline: interpolate(s, channels, seizure.Baseline, name == "volume"),
				Ictal:    [][][]float64{interpolate(s, channels, seizure.Ictal[0], name == "volume")},
			})
			got, want := testImage(t, s, group[:i+1]...), testChannels(t, images...)
			near(t, name+" t", fixture.Widen(got.T[0]), faded(s, channels, want.T[0]))
			near(t, name+" degrees of freedom", got.DoF, want.DoF)
			u := got.Threshold(0, 0.05)
			near(t, name+" p at the threshold", []float64{got.P(0, u), got.P(0, nan), got.P(0, math.Inf(1))}, []float64{0.05, nan, 0})
			near(t, name+" p far from it", []float64{got.P(0, math.Inf(-1)), got.P(0, -1e3), 1 + got.P(0, 1e30)}, []float64{1, 1, 1})
			if u >= want.Threshold(0, 0.05) {
				t.Errorf("%s: threshold %g is not under Bonferroni's, %g", name, u, want.Threshold(0, 0.05))
			}
		}
	}
}

func TestBadChannelsAreLeftOut(t *testing.T) {
	channels := shafts(2, 5, 13)
	known := slices.Clone(channels)
	for _, c := range []int{1, 2, 3, 7} {
		known[c].Y = nan
	}
	sound, damaged := randomSamples(1, 10, 3), randomSamples(1, 10, 3)
	damaged.Ictal[1][1][4] = nan
	damaged.Ictal[1][2] = slices.Repeat([]float64{0.1}, 11)
	damaged.Ictal[1][3][0] = math.Inf(-1)
	damaged.Ictal[1][7] = damaged.Ictal[1][7][:4]
	damaged.Ictal[2] = make([][]float64, 10)
	for name, s := range samplings(channels) {
		got := testImage(t, s, sound, damaged)
		for l, at := range [][]r3.Vec{channels, known} {
			want := testImage(t, samplings(at)[name], sound, sound)
			near(t, name+" t", fixture.Widen(got.T[l]), fixture.Widen(want.T[l]))
			near(t, name+" threshold", []float64{got.Threshold(l, 0.05)}, []float64{want.Threshold(l, 0.05)})
		}
		near(t, name+" with no data", append(fixture.Widen(got.T[2]), got.DoF[2], got.Threshold(2, 0.05), got.P(2, 3), got.Threshold(3, 0.05), got.Threshold(0, 0)),
			slices.Repeat([]float64{nan}, s.Places()+5))
	}
}

func TestUnequalChannelsShareTheirFirstWindows(t *testing.T) {
	s, ragged := epileptogenicity.InVolume(shafts(1, 3, 0), nil), randomSamples(1, 3, 1)
	want := testImage(t, s, ragged)
	ragged.Baseline[0], ragged.Ictal[0][2] = append(ragged.Baseline[0], 50), append(ragged.Ictal[0][2], 50)
	near(t, "t", fixture.Widen(testImage(t, s, ragged).T[0]), fixture.Widen(want.T[0]))
}

func TestPlantedActivityPeaksAndSpreads(t *testing.T) {
	channels, latencies := shafts(2, 8, 40), []float64{0, 2, 4, 6}
	const first, second = 10, 6 // on the anterior and the posterior shaft
	seizure := randomSamples(1, 16, 4)
	for l, ictal := range seizure.Ictal {
		floats.AddConst(9, ictal[first])
		if l >= 2 {
			floats.AddConst(4, ictal[second])
		}
	}
	for i := range channels {
		channels[i].Y += 20
	}
	for name, s := range samplings(channels) {
		im := testImage(t, s, seizure)
		peaks := im.Peaks(func(place int) string {
			if p := s.Position(place); p.X < 15 {
				return map[bool]string{true: "front", false: "back"}[p.Y > 0]
			}
			return ""
		}, 2, latencies, 0.001)
		if len(peaks) != 2 || peaks[0].Region != "front" || peaks[0].Delay != 0 || peaks[1].Delay != 4 {
			t.Fatalf("%s: got %+v, want the front at 0 s and the back at 4 s", name, peaks)
		}
		delays := im.Delay(latencies, 0.001)
		for i, c := range []int{first, second} {
			p := peaks[i]
			if d := r3.Norm(r3.Sub(s.Position(p.Place), channels[c])); d > 10 {
				t.Errorf("%s: %s peaks %.1f mm from its channel", name, p.Region, d)
			}
			if p.T != float64(im.T[2][p.Place]) || p.Delay != float64(delays[p.Place]) || p.Latency != 2 || p.Significant == 0 || p.Significant >= p.Sampled {
				t.Errorf("%s: %+v does not agree with the image", name, p)
			}
		}
		if best := im.T[2][floats.MaxIdx(fixture.Widen(im.T[2]))]; peaks[0].T != float64(best) {
			t.Errorf("%s: the first peak is %g, but the image reaches %g", name, peaks[0].T, best)
		}
	}
}

func TestPlateauPeaksAtItsChannel(t *testing.T) {
	at := r3.Vec{X: 30, Y: -12, Z: 6}
	s := epileptogenicity.InVolume([]r3.Vec{at}, nil)
	peaks := testImage(t, s, randomSamples(1, 1, 1)).Peaks(func(int) string { return "all" }, 0, []float64{0}, 0.05)
	// A ball of radius 10/3 holds 171 points of the unit lattice.
	if len(peaks) != 1 || s.Position(peaks[0].Place) != at || peaks[0].Sampled != 171 || !math.IsNaN(peaks[0].Delay) {
		t.Errorf("got %+v", peaks)
	}
}

func TestVolumeLiesInScannerSpace(t *testing.T) {
	channels := []r3.Vec{{X: 70, Y: -5, Z: 2}}
	for name, c := range map[string]struct {
		brain       *anatomy.Volume
		first, last r3.Vec
	}{
		"no brain":   {nil, r3.Vec{X: 60, Y: -15, Z: -9}, r3.Vec{X: 81, Y: 6, Z: 12}},
		"huge brain": {&anatomy.Volume{Size: [3]int{1024, 1024, 1024}, ToWorld: anatomy.Identity()}, r3.Vec{X: 60, Y: -15, Z: -9}, r3.Vec{X: 81, Y: 6, Z: 12}},
		"LIA brain":  {&anatomy.Volume{Size: [3]int{41, 21, 31}, ToWorld: anatomy.Affine{{-2, 0, 0, 40}, {0, 0, 2, -20}, {0, -2, 0, 25}}}, r3.Vec{X: -42, Y: -21, Z: -15}, r3.Vec{X: 81, Y: 42, Z: 27}},
	} {
		s := epileptogenicity.InVolume(channels, c.brain)
		if first, last := s.Position(0), s.Position(s.Places()-1); first != c.first || last != c.last {
			t.Errorf("%s: the grid runs from %v to %v, want %v to %v", name, first, last, c.first, c.last)
		}
		v := s.Volume(make([]float32, s.Places()))
		if got, want := v.ToWorld.Apply(r3.Vec{X: 1, Y: 2, Z: 5}), s.Position(v.Index(1, 2, 5)); got != want {
			t.Errorf("%s: a voxel lies at %v and its place at %v", name, got, want)
		}
		if s.Volume(nil) != nil || !math.IsNaN(s.Position(s.Places()).X) {
			t.Errorf("%s: got a volume of no values, or a place past the last", name)
		}
	}
}

func TestImageOfBadInput(t *testing.T) {
	seizure := randomSamples(1, 2, 1)
	for want, channels := range map[string][]r3.Vec{
		"1 positions for 2 channels": {{}},
		"check their unit":           {{}, {X: 40000}},
		"not within one head":        {{X: math.Inf(1)}, {X: math.Inf(1)}},
	} {
		for _, s := range samplings(channels) {
			_, err := epileptogenicity.TestImage(t.Context(), s, seizure)
			fixture.Refused(t, err, want)
		}
	}
	broken := &anatomy.Mesh{Vertices: []r3.Vec{{X: nan}, {X: 99}, {}}, Triangles: [][3]int32{{0, 1, 2}, {2, 2, 2}, {2, -1, 7}}}
	s := epileptogenicity.OnSurfaces([]*anatomy.Mesh{broken}, []r3.Vec{{X: nan}, {}})
	near(t, "t on a broken mesh", fixture.Widen(testImage(t, s, seizure).T[0]), []float64{nan, nan, testChannels(t, seizure).T[0][1]})
	for name, s := range samplings([]r3.Vec{{X: nan}, {Y: nan}}) {
		if im := testImage(t, s, seizure); im.Sampled(0) || !math.IsNaN(im.Threshold(0, 0.05)) || im.Peaks(nil, 0, nil, 0.05) != nil {
			t.Errorf("%s: channels with no position give a result", name)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := epileptogenicity.TestImage(ctx, s, seizure); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

func falseImages(t *testing.T, seizures []epileptogenicity.Samples) {
	for name, s := range samplings(shafts(2, 8, 15)) {
		var nominal, corrected float64
		for _, seizure := range seizures {
			im := testImage(t, s, seizure)
			highest := floats.Max(fixture.Widen(im.T[0]))
			if highest > im.NominalThreshold(0, 0.05) {
				nominal += 1 / float64(len(seizures))
			}
			if highest > im.Threshold(0, 0.05) {
				corrected += 1 / float64(len(seizures))
			}
		}
		checkStationaryShares(t, name, nominal, corrected)
	}
}

// The sheet has 445,568 triangles, of which the channels reach about a fifth.
func BenchmarkImage(b *testing.B) {
	cortex, channels, seizure := []*anatomy.Mesh{folded(473, 0.5, 0)}, shafts(8, 16, 22), randomSamples(0, 128, 11)
	brain := &anatomy.Volume{Size: [3]int{256, 256, 256}, ToWorld: anatomy.Affine{{1, 0, 0, -128}, {0, 1, 0, -128}, {0, 0, 1, -128}}}
	b.Run("surface", func(b *testing.B) {
		for b.Loop() {
			testImage(b, epileptogenicity.OnSurfaces(cortex, channels), seizure)
		}
	})
	b.Run("volume", func(b *testing.B) {
		for b.Loop() {
			testImage(b, epileptogenicity.InVolume(channels, brain), seizure)
		}
	})
}
