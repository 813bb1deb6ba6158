package timefreq_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"ictus/analysis/timefreq"
	"ictus/internal/fixture"
)

// background is red noise on an offset.
func background(n int) []float32 {
	rng := rand.New(rand.NewPCG(1, 1))
	x := make([]float32, n)
	var v float64
	for i := range x {
		v = 0.95*v + 10*rng.NormFloat64()
		x[i] = float32(v + 100)
	}
	return x
}

func newPlan(tb testing.TB, spec timefreq.Spec) *timefreq.Plan {
	tb.Helper()
	plan, err := timefreq.NewPlan(spec)
	if err != nil {
		tb.Fatal(err)
	}
	return plan
}

func power(plan *timefreq.Plan, spec timefreq.Spec, x []float32) []float32 {
	dst := make([]float32, len(spec.Frequencies)*spec.Count)
	plan.Power(dst, x)
	return dst
}

// convolve gives the amplitude at one position from the wavelet's definition.
func convolve(x []float32, frequency, cycles, position float64) float64 {
	sigma := cycles / (2 * math.Pi * frequency)
	wavelet := func(t float64) complex128 {
		wave := cmplx.Rect(1, 2*math.Pi*frequency*t) - complex(math.Exp(-cycles*cycles/2), 0)
		return wave * complex(math.Exp(-t*t/(2*sigma*sigma)), 0)
	}
	var energy float64
	var sum complex128
	for t := -math.Ceil(6 * sigma); t <= 6*sigma; t++ {
		energy += math.Pow(cmplx.Abs(wavelet(t)), 2)
		if n := int(math.Round(position) + t); n >= 0 && n < len(x) {
			sum += complex(float64(x[n]), 0) * wavelet(position-float64(n))
		}
	}
	return cmplx.Abs(sum) * math.Sqrt(2/energy)
}

func TestPowerEqualsDirectConvolution(t *testing.T) {
	for _, spec := range []timefreq.Spec{
		{Rate: 1024, Cycles: 7, Samples: 3000, Step: 32, Count: 94},
		{Rate: 1000, Cycles: 7, Samples: 3001, First: 0.5, Step: 31.25, Count: 96},
		{Rate: 499.7, Cycles: 7, Samples: 1999, First: 100.3, Step: 499.7 / 32, Count: 100},
		{Rate: 200, Cycles: 3, Samples: 300, First: 140.1, Step: 0.173, Count: 100},
		{Rate: 256, Cycles: 1, Samples: 100, First: -20, Step: 1, Count: 150},
		{Rate: 512, Cycles: 5, Samples: 9000, First: 3, Step: 383.77, Count: 24},
		{Rate: 512, Cycles: 12, Samples: 1, Step: 1, Count: 1},
	} {
		spec.Frequencies = timefreq.LogFrequencies(4, spec.Rate/2, 6)
		x := background(spec.Samples)
		got := power(newPlan(t, spec), spec, x)
		for r, hz := range spec.Frequencies {
			for k := range spec.Count {
				want := convolve(x, hz/spec.Rate, spec.Cycles, spec.First+float64(k)*spec.Step)
				if a := math.Sqrt(float64(got[r*spec.Count+k])); !(math.Abs(a-want) < 1e-4*want+0.01) {
					t.Fatalf("%+v: amplitude %g at %g Hz, output %d; want %g", spec, a, hz, k, want)
				}
			}
		}
	}
}

func TestSinusoidHasClosedFormPower(t *testing.T) {
	const amplitude, hz = 50, 40
	spec := timefreq.Spec{Rate: 1000, Frequencies: []float64{33, 40, 48}, Cycles: 7, Samples: 2000, First: 1000, Step: 1, Count: 1}
	x := make([]float32, spec.Samples)
	for i := range x {
		x[i] = float32(amplitude * math.Sin(2*math.Pi*hz*float64(i)/spec.Rate))
	}
	for r, got := range power(newPlan(t, spec), spec, x) {
		f := spec.Frequencies[r]
		sigma, detuning := spec.Cycles/(2*math.Pi*f), spec.Cycles*(hz-f)/f
		want := amplitude * amplitude * math.SqrtPi * sigma * spec.Rate * math.Exp(-detuning*detuning)
		if !(math.Abs(float64(got)/want-1) < 1e-4) {
			t.Errorf("%g Hz: got %g, want %g", f, got, want)
		}
	}
}

func TestGapBlanksOnlyWhatReachesIt(t *testing.T) {
	spec := timefreq.Spec{Rate: 256, Frequencies: []float64{8, 60}, Cycles: 7, Samples: 2048, Step: 4, Count: 512}
	plan, x := newPlan(t, spec), background(spec.Samples)
	want := power(plan, spec, x)
	x[1000] = float32(math.NaN())
	for i, got := range power(plan, spec, x) {
		reached := math.Abs(float64(i%512*4-1000))/spec.Rate <= timefreq.Padding(spec.Frequencies[i/512], spec.Cycles)
		if reached != math.IsNaN(float64(got)) || math.Abs(float64(got/want[i]-1)) > 1e-3 {
			t.Fatalf("output %d is %g; it is %g without the gap", i, got, want[i])
		}
	}
}

func TestPlanIsSharedSafely(t *testing.T) {
	for _, step := range []float64{8, 7.77} {
		spec := timefreq.Spec{Rate: 256, Frequencies: []float64{8, 60}, Cycles: 7, Samples: 2048, Step: step, Count: 256}
		plan, x := newPlan(t, spec), background(spec.Samples)
		want := power(plan, spec, x)
		var wg sync.WaitGroup
		for range 8 {
			wg.Go(func() {
				if !slices.Equal(power(plan, spec, x), want) {
					t.Error("a repeat differs")
				}
			})
		}
		wg.Wait()
	}
}

func TestRefusals(t *testing.T) {
	for says, spoil := range map[string]func(*timefreq.Spec){
		"sampling rate":     func(s *timefreq.Spec) { s.Rate = math.NaN() },
		"up to 128 Hz":      func(s *timefreq.Spec) { s.Frequencies = []float64{200} },
		"no frequencies":    func(s *timefreq.Spec) { s.Frequencies = nil },
		"7 is usual":        func(s *timefreq.Spec) { s.Cycles = 0 },
		"is empty":          func(s *timefreq.Spec) { s.Samples = 0 },
		"positive output":   func(s *timefreq.Spec) { s.Step = 0 },
		"a shorter stretch": func(s *timefreq.Spec) { s.Samples = 1 << 40 },
		"higher lowest":     func(s *timefreq.Spec) { s.Frequencies = []float64{1e-9} },
	} {
		spec := timefreq.Spec{Rate: 256, Frequencies: []float64{10}, Cycles: 7, Samples: 100, Step: 1, Count: 100}
		spoil(&spec)
		_, err := timefreq.NewPlan(spec)
		fixture.Refused(t, err, says)
	}
}

// BenchmarkPower transforms one channel's minute at 60 frequencies.
func BenchmarkPower(b *testing.B) {
	for _, c := range []struct {
		name       string
		rate, step float64
	}{{"1024to32", 1024, 32}, {"1000to32", 1000, 31.25}, {"uneven", 1024, 37.123}} {
		spec := timefreq.Spec{Rate: c.rate, Frequencies: timefreq.LogFrequencies(4, 250, 60), Cycles: 7,
			Samples: int(60 * c.rate), Step: c.step, Count: int(60 * c.rate / c.step)}
		b.Run(c.name, func(b *testing.B) {
			plan, x, dst := newPlan(b, spec), background(spec.Samples), make([]float32, 60*spec.Count)
			for b.Loop() {
				plan.Power(dst, x)
			}
		})
		b.Run(c.name+"/plan", func(b *testing.B) {
			for b.Loop() {
				newPlan(b, spec)
			}
		})
	}
}
