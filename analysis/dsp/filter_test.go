package dsp_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"ictus/analysis/dsp"
	"ictus/internal/fixture"
	"ictus/internal/numeric/kernel"
)

var clinical = dsp.FilterSpec{HighPass: 1, LowPass: 120, Notch: 50}

func sine(n int, cyclesPerSample, amplitude, offset float64) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(offset + amplitude*math.Sin(2*math.Pi*cyclesPerSample*float64(i)+1))
	}
	return x
}

func noise(seed uint64, rows, n int) [][]float32 {
	rng := rand.New(rand.NewPCG(seed, 0))
	x := make([][]float32, rows)
	for r := range x {
		x[r] = make([]float32, n)
		for i := range x[r] {
			x[r][i] = float32(50 * rng.NormFloat64())
		}
	}
	return x
}

// distance is the largest difference, and NaN if either holds one.
func distance(a, b []float32) float64 {
	var worst float64
	for i := range a {
		worst = max(worst, math.Abs(float64(a[i]-b[i])))
	}
	return worst
}

func newFilter(tb testing.TB, spec dsp.FilterSpec, rate float64) *dsp.Filter {
	tb.Helper()
	f, err := dsp.NewFilter(spec, rate)
	if err != nil {
		tb.Fatal(err)
	}
	return f
}

func filtered(f *dsp.Filter, x []float32) []float32 {
	y := slices.Clone(x)
	f.Apply([][]float32{y})
	return y
}

func TestButterworthHasClosedFormGainAndNoPhase(t *testing.T) {
	for _, c := range []struct{ highPass, lowPass, rate float64 }{{1, 0, 1024}, {0, 70, 499.7}, {0.5, 120, 256}, {0.05, 0, 4096}, {0, 2, 4096}} {
		f := newFilter(t, dsp.FilterSpec{HighPass: c.highPass, LowPass: c.lowPass}, c.rate)
		passed := func(hz, cutoff float64) float64 {
			return 1 / (1 + math.Pow(math.Tan(math.Pi*hz/c.rate)/math.Tan(math.Pi*cutoff/c.rate), 8))
		}
		for _, ratio := range []float64{0.7, 1, 1.05} {
			hz, gain, offset := ratio*max(c.highPass, c.lowPass), 1.0, 1e5
			if c.highPass > 0 {
				gain, offset = 1-passed(hz, c.highPass), 0
			}
			if c.lowPass > 0 {
				gain *= passed(hz, c.lowPass)
			}
			pad := 2 * f.Padding()
			n := 2*pad + int(c.rate/hz) + 100
			got, want := filtered(f, sine(n, hz/c.rate, 100, 1e5)), sine(n, hz/c.rate, 100*gain, offset)
			if d := distance(got[pad:n-pad], want[pad:n-pad]); !(d < 0.02) {
				t.Errorf("%+v at %g Hz: off by %g µV in 100", c, hz, d)
			}
		}
	}
}

func TestNotch(t *testing.T) {
	const rate = 1000
	f := newFilter(t, dsp.FilterSpec{Notch: 60}, rate)
	for hz, gain := range map[float64]float64{60: 0, 120: 0, 480: 0, 61: 0.5, 179: 0.5, 10: 1, 90: 1} {
		got, want := filtered(f, sine(6000, hz/rate, 1, 0)), sine(6000, hz/rate, gain, 0)
		if d := distance(got[2000:4000], want[2000:4000]); !(d < 0.02) {
			t.Errorf("gain at %g Hz is %g away from %g", hz, d, gain)
		}
	}
}

func TestPaddingHidesTheEdges(t *testing.T) {
	for _, spec := range []dsp.FilterSpec{clinical, {HighPass: 0.3}, {LowPass: 30}, {LowPass: 256}, {Notch: 50}} {
		f := newFilter(t, spec, 1024)
		pad := f.Padding()
		x := noise(1, 1, 6*pad+1000)[0]
		kernel.AddScaled(x, 1, sine(len(x), 50.0/1024, 200, 3000))
		kernel.AddScaled(x, 1, sine(len(x), 0.8/1024, 200, 0))
		whole, page := filtered(f, x), filtered(f, x[2*pad:4*pad+1000])
		if d := distance(page[pad:pad+1000], whole[3*pad:]); !(d < 0.5) {
			t.Errorf("%+v: a padded page is off by %g µV", spec, d)
		}
	}
}

func TestOffsetLeavesNoTransient(t *testing.T) {
	for _, spec := range []dsp.FilterSpec{clinical, {HighPass: 0.05}, {LowPass: 70, Notch: 60}} {
		f, offset := newFilter(t, spec, 4096), 1e5
		if spec.HighPass > 0 {
			offset = 0
		}
		for _, n := range []int{1, 2, 3, 7, 129, 5000} {
			if d := distance(filtered(f, sine(n, 0, 0, 1e5)), sine(n, 0, 0, offset)); d != 0 {
				t.Errorf("%+v: %d flat samples are off by %g µV", spec, n, d)
			}
		}
		const n = 20000
		if d := distance(filtered(f, sine(n, 20.0/4096, 100, 1e5)), sine(n, 20.0/4096, 100, offset)); !(d < 10) {
			t.Errorf("%+v: a rhythm on 100 mV is off by %g µV in 100, edges included", spec, d)
		}
	}
}

func TestRowsAreIndependent(t *testing.T) {
	f := newFilter(t, clinical, 512)
	var wg sync.WaitGroup
	for _, count := range []int{0, 3, 16, 37} {
		wg.Go(func() {
			rows, original := noise(2, count, 1001), noise(2, count, 1001)
			f.Apply(rows)
			for r := range rows {
				if !slices.Equal(rows[r], filtered(f, original[r])) {
					t.Errorf("row %d of %d differs from the same row alone", r, count)
				}
			}
		})
	}
	wg.Wait()
}

func TestNothingIsFilteredAcrossAGap(t *testing.T) {
	f := newFilter(t, clinical, 512)
	rows, original := noise(3, 3, 2000), noise(3, 3, 2000)
	rows[1][700], rows[1][701] = float32(math.NaN()), float32(math.Inf(1))
	f.Apply(rows)
	if !slices.Equal(rows[1][:700], filtered(f, original[1][:700])) || !slices.Equal(rows[1][702:], filtered(f, original[1][702:])) {
		t.Error("the sides of a gap were not filtered apart")
	}
	if !math.IsNaN(float64(rows[1][700])) || !slices.Equal(rows[2], filtered(f, original[2])) {
		t.Error("the gap was filled, or reached another row")
	}
}

func TestStagesAboveNyquistAreLeftOut(t *testing.T) {
	f, x := newFilter(t, dsp.FilterSpec{LowPass: 70, Notch: 50}, 100), noise(4, 1, 100)[0]
	if f.Padding() != 0 || !slices.Equal(filtered(f, x), x) {
		t.Error("the filter is not empty")
	}
}

func TestFilterRefusals(t *testing.T) {
	for _, c := range []struct {
		spec dsp.FilterSpec
		rate float64
		says string
	}{
		{clinical, 0, "sampling rate"},
		{dsp.FilterSpec{HighPass: -1}, 256, "0 to turn it off"},
		{dsp.FilterSpec{LowPass: math.NaN()}, 256, "low-pass at NaN"},
		{dsp.FilterSpec{Notch: 0.1}, 256, "10 Hz or more"},
		{dsp.FilterSpec{HighPass: 128}, 256, "less than 128 Hz"},
		{dsp.FilterSpec{HighPass: 30, LowPass: 10}, 256, "below the low-pass"},
	} {
		_, err := dsp.NewFilter(c.spec, c.rate)
		fixture.Refused(t, err, c.says)
	}
}

// BenchmarkFilterPage filters 10 s and its padding of 256 channels at 1024 Hz.
// One spike on a flat line is the worst case for denormal numbers.
func BenchmarkFilterPage(b *testing.B) {
	f := newFilter(b, clinical, 1024)
	n := 10240 + 2*f.Padding()
	spike := make([]float32, n)
	spike[500] = 100
	for name, signal := range map[string][]float32{"noise": noise(5, 1, n)[0], "spike": spike} {
		b.Run(name, func(b *testing.B) {
			rows := noise(5, 16, n)
			for b.Loop() {
				for range 256 / len(rows) {
					for _, row := range rows {
						copy(row, signal)
					}
					f.Apply(rows)
				}
			}
		})
	}
}
