package epileptogenicity_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/stat"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/fixture"
)

// pinkNoise returns a source of n samples of Gaussian noise with 1/f power.
func pinkNoise(seed uint64, n int) func() []float32 {
	rng, fft := rand.New(rand.NewPCG(seed, 0)), fourier.NewFFT(n)
	bins, signal := make([]complex128, n/2+1), make([]float64, n)
	return func() []float32 {
		for k := 1; k < len(bins); k++ {
			scale := 5 / math.Sqrt(float64(k))
			bins[k] = complex(scale*rng.NormFloat64(), scale*rng.NormFloat64())
		}
		x := make([]float32, n)
		for i, v := range fft.Sequence(signal, bins) {
			x[i] = float32(v)
		}
		return x
	}
}

func addSine(x []float32, cyclesPerSample, amplitude float64) {
	for i := range x {
		x[i] += float32(amplitude * math.Sin(2*math.Pi*cyclesPerSample*float64(i)))
	}
}

func newFeatures(tb testing.TB, rate, mains float64) *epileptogenicity.Features {
	tb.Helper()
	f, err := epileptogenicity.NewFeatures(epileptogenicity.MapSpec{Band: epileptogenicity.DefaultBand(), Mains: mains}, rate)
	if err != nil {
		tb.Fatal(err)
	}
	return f
}

// amplitude is one bin of a window, from the definition.
func amplitude(window []float32, cyclesPerSample float64) float64 {
	n := float64(len(window))
	times, values := make([]float64, len(window)), make([]float64, len(window))
	for i, v := range window {
		times[i], values[i] = float64(i), float64(v)
	}
	intercept, slope := stat.LinearRegression(times, values, nil, false)
	var sum complex128
	for i, t := range times {
		hann := (1 - math.Cos(2*math.Pi*(t+0.5)/n)) / 2
		sum += cmplx.Rect(hann*(values[i]-intercept-slope*t), 2*math.Pi*cyclesPerSample*t)
	}
	return cmplx.Abs(sum) * 4 / n
}

func TestFeaturesFollowTheirDefinition(t *testing.T) {
	for _, rate := range []float64{160, 400, 499.7, 509, 1024} {
		x, n := pinkNoise(1, int(2.5*rate))(), int(math.Round(rate))
		for i := range x {
			x[i] += 1e5 + 5*float32(i)
		}
		got := newFeatures(t, rate, 50).Append(nil, x)
		if len(got) != 8 {
			t.Fatalf("%g Hz: %d windows in 2.5 s, want 8", rate, len(got))
		}
		for k, y := range got {
			var amplitudes []float64
			for hz := 60.0; hz <= 97 && hz < rate/2; hz++ {
				amplitudes = append(amplitudes, amplitude(x[int(math.Round(float64(k)*0.2*rate)):][:n], hz/rate))
			}
			if want := math.Log(stat.Mean(amplitudes, nil)); !(math.Abs(y-want) < 1e-4) {
				t.Errorf("%g Hz, window %d: got %g, want %g", rate, k, y, want)
			}
		}
	}
}

func TestFeaturesIgnoreMains(t *testing.T) {
	f, x := newFeatures(t, 499.7, 60), pinkNoise(2, 1000)()
	want := f.Append(nil, x)
	addSine(x, 60/499.7, 1000)
	for k, y := range f.Append(nil, x) {
		if !(math.Abs(y-want[k]) < 0.01) {
			t.Errorf("window %d moved from %g to %g", k, want[k], y)
		}
	}
}

func TestFlatAndMissingWindowsHaveNoValue(t *testing.T) {
	x := pinkNoise(3, 2000)()
	for i := range 500 {
		x[i] = 123.456
	}
	x[1999] = float32(math.NaN())
	ratio, err := epileptogenicity.NewEnergyRatio(500, 50)
	if err != nil {
		t.Fatal(err)
	}
	for _, values := range [][]float64{newFeatures(t, 500, 50).Append(nil, x), ratio.Append(nil, x)} {
		for k, v := range values {
			if math.IsNaN(v) != (k == 0 || k == len(values)-1) {
				t.Errorf("window %d of %d is %g", k, len(values), v)
			}
		}
	}
	if got := ratio.Append(nil, x[:499]); len(got) != 0 {
		t.Errorf("less than a window gave %v", got)
	}
}

func TestNeighbouringWindowsCorrelateAsAssumed(t *testing.T) {
	y := newFeatures(t, 250, 0).Append(nil, pinkNoise(4, 1<<20)())
	for lag, want := range map[int]float64{1: 0.59, 2: 0.11, 3: 0} {
		if got := stat.Correlation(y[lag:], y[:len(y)-lag], nil); !(math.Abs(got-want) < 0.03) {
			t.Errorf("lag %d: %g, want %g", lag, got, want)
		}
	}
}

func TestBandRefusals(t *testing.T) {
	for _, c := range []struct {
		low, high, rate, mains float64
		says                   string
	}{
		{60, 100, 100, 50, "choose a band below 50 Hz"},
		{49, 51, 512, 50, "widen the band"},
		{100, 60, 512, 50, "lower frequency first"},
		{60, 100, 0, 50, "sampling rate"},
		{60, 100, 512, -1, "50 or 60"},
		{1, math.Inf(1), 32000, 0, "narrower band"},
	} {
		_, err := epileptogenicity.NewFeatures(epileptogenicity.MapSpec{Band: eeg.Band{Low: c.low, High: c.high}, Mains: c.mains}, c.rate)
		fixture.Refused(t, err, c.says)
	}
	_, err := epileptogenicity.NewEnergyRatio(20, 50)
	fixture.Refused(t, err, "faster recording")
}

// BenchmarkWindows measures 40 s of 128 channels at 1024 Hz.
func BenchmarkWindows(b *testing.B) {
	ratio, err := epileptogenicity.NewEnergyRatio(1024, 50)
	if err != nil {
		b.Fatal(err)
	}
	x := pinkNoise(5, 40*1024)()
	for name, measure := range map[string]func([]float64, []float32) []float64{"map": newFeatures(b, 1024, 50).Append, "ratio": ratio.Append} {
		b.Run(name, func(b *testing.B) {
			var dst []float64
			for b.Loop() {
				for range 128 {
					dst = measure(dst[:0], x)
				}
			}
		})
	}
}
