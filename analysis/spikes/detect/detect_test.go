package detect

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"ictus/internal/fixture"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

// spiky has a spike of 500 µV at each even second.
func spiky(seconds, rate float64) []float32 {
	x := background(rand.New(rand.NewPCG(7, 1)), seconds, rate)
	for at := 2.0; at < seconds-1; at += 2 {
		plant(x, rate, at, -500, spikeWave)
	}
	return x
}

func TestEnvelopeOfSinusoidIsItsGain(t *testing.T) {
	for _, rate := range []float64{200, 499.7, 1024} {
		d := fixture.Must(NewEnvelope(rate, Options{Mains: 50})).method.(*envelope)
		for hz, gain := range map[float64]float64{3: 0, 10: 0.5, 25: 0.9984, 50: 0, 60: 0.5} {
			x := make([]float32, int(40*rate))
			for i := range x {
				x[i] = float32(1000 + 100*math.Sin(2*math.Pi*hz*float64(i)/rate))
			}
			d.bank.apply(new(bankWork), x, func(_, first int, z []complex128) {
				for i, v := range z {
					if at := float64(first+i) / d.bank.bands[0].rate; at > 1 && at < 39 && math.Abs(cmplx.Abs(v)-100*gain) > 0.05 {
						t.Fatalf("%g Hz at %g Hz: envelope %.3f at %.2f s", hz, rate, cmplx.Abs(v), at)
					}
				}
			})
		}
	}
}

func TestStrengthFollowsTheFormula(t *testing.T) {
	// A Rayleigh envelope of scale s has μ = ln s + (ln 2 - γ)/2 and σ² = π²/24.
	const rate, height = 512, 400
	random := rand.New(rand.NewPCG(8, 1))
	var x []float32
	for _, v := range coloured(random, 400*rate, rate, func(hz float64) float64 { return bell(hz-28, 6) }) {
		x = append(x, float32(10*v))
	}
	for at := 5.0; at < 400; at += 10 {
		plant(x, rate, at, height, burst(28, 4))
	}
	hits := fixture.Must(NewEnvelope(rate, Options{})).Find(nil, x)
	var mean float64
	for _, h := range hits {
		mean += h.Strength / float64(len(hits))
	}
	want := height / (3.65 * 10 * math.Exp((math.Ln2-0.5772)/2) * (1 + math.Exp(-math.Pi*math.Pi/24)))
	// The burst itself raises both μ and σ, whose effects nearly cancel.
	if len(hits) != 40 || math.Abs(mean/want-1) > 0.05 {
		t.Errorf("%d hits of mean strength %.2f, want 40 of %.2f", len(hits), mean, want)
	}
}

func TestPeaksAtAnyRateUnderHumAndDrift(t *testing.T) {
	for _, rate := range []float64{128, 200, 499.7, 1000, 5000} {
		x := spiky(20, rate)
		for i := range x {
			at := float64(i) / rate
			x[i] += float32(20000 + 300*math.Sin(at) + 400*math.Sin(2*math.Pi*50.03*at+1))
		}
		for name, d := range detectors(rate, 50) {
			hits := d.Find(nil, x)
			if len(hits) != 9 {
				t.Errorf("%s at %g Hz: %+v", name, rate, hits)
				continue
			}
			for i, h := range hits {
				if h.Kind != Spike || math.Abs(h.Time-float64(2+2*i)) > 0.003+0.5/rate || math.Abs(h.Amplitude+500) > 100 || h.Strength < 1 {
					t.Errorf("%s at %g Hz: %+v", name, rate, h)
				}
			}
		}
	}
}

func TestChunkingHardlyMatters(t *testing.T) {
	const rate = 500
	x := spiky(260, rate)
	for name, d := range detectors(rate, 60) {
		whole := d.Find(nil, x)
		var work sync.WaitGroup
		for _, seconds := range []float64{60, 17.31} {
			work.Go(func() {
				chunked := streamed(d, x, rate, seconds)
				if len(chunked) != len(whole) || len(whole) < 125 {
					t.Errorf("%s: %d hits whole, %d in chunks of %g s", name, len(whole), len(chunked), seconds)
					return
				}
				worst := 0.0
				for i, h := range chunked {
					worst = max(worst, math.Abs(h.Strength/whole[i].Strength-1))
					if math.Abs(h.Time-whole[i].Time) > 1e-9 || math.Abs(h.Amplitude-whole[i].Amplitude) > 15 {
						t.Errorf("%s: %+v, but whole %+v", name, h, whole[i])
					}
				}
				t.Logf("%s: strengths differ by at most %.1f %%", name, 100*worst)
				if worst > 0.15 {
					t.Errorf("%s: strengths differ by %.0f %%", name, 100*worst)
				}
			})
		}
		work.Wait()
	}
}

func TestGapsAreSearchedAround(t *testing.T) {
	const rate = 512
	for _, filler := range []float64{math.NaN(), math.Inf(1), 0, 3000} {
		x := spiky(40, rate)
		for i := 11 * rate; i < 21*rate; i++ {
			x[i] = float32(filler)
		}
		for name, d := range detectors(rate, 50) {
			var got []float64
			for _, h := range d.Find([]Hit{{Time: -1}}, x) {
				got = append(got, math.Round(10*h.Time)/10)
			}
			if want := []float64{-1, 2, 4, 6, 8, 10, 22, 24, 26, 28, 30, 32, 34, 36, 38}; !slices.Equal(got, want) {
				t.Errorf("%s with a gap of %g: %v", name, filler, got)
			}
		}
	}
}

func TestAnyInputGivesSoundHits(t *testing.T) {
	const rate = 128
	all, noise := detectors(rate, 50), spiky(8, rate)
	rapid.Check(t, func(t *rapid.T) {
		x := slices.Clone(noise[:rapid.IntRange(0, len(noise)).Draw(t, "length")])
		scale := rapid.SampledFrom([]float32{0, 1e-30, 1, 1e6, 1e30}).Draw(t, "scale")
		for i := range x {
			x[i] *= scale
		}
		for _, i := range rapid.SliceOfN(rapid.IntRange(0, len(noise)), 0, 8).Draw(t, "places") {
			if i < len(x) {
				x[i] = rapid.SampledFrom([]float32{float32(math.NaN()), 1e8, -1e38}).Draw(t, "value")
			}
		}
		for name, d := range all {
			last := 0.0
			for _, h := range d.Find(nil, x) {
				if sum := h.Strength + h.Amplitude + h.Hz; !(h.Time >= last && h.Time*rate < float64(len(x)) && h.Strength >= 1) || math.IsNaN(sum) || math.IsInf(sum, 0) {
					t.Fatalf("%s: %+v", name, h)
				}
				last = h.Time
			}
		}
		if peak := Peak(x, rate, rapid.Int().Draw(t, "around")); peak < 0 || peak >= max(1, len(x)) {
			t.Fatalf("peak at %d of %d", peak, len(x))
		}
	})
}

func TestBadSettings(t *testing.T) {
	for want, s := range map[string][3]float64{
		"rate of 10 Hz": {10, 50, 0}, "rate of NaN": {math.NaN(), 50, 0}, "rate of 1e+09": {1e9, 50, 0},
		"not a mains": {512, -50, 0}, "threshold is -1": {512, 50, -1}, "threshold is NaN": {512, 50, math.NaN()},
	} {
		for _, create := range []func(float64, Options) (*Detector, error){NewScreened, NewEnvelope, NewTimeFrequency} {
			_, err := create(s[0], Options{Mains: s[1], Threshold: s[2]})
			fixture.Refused(t, err, want)
		}
	}
}

func TestPeakPrefersTheSpikeToALargerSlowWave(t *testing.T) {
	const rate = 1000
	for _, sign := range []float64{-1, 1} {
		x := make([]float32, 2*rate)
		plant(x, rate, 1, 100*sign, spikeWave)
		plant(x, rate, 1.08, -150*sign, func(t float64) float64 { return bell(t, 0.06) })
		for _, click := range []int{945, 1000, 1055} {
			if got := Peak(x, rate, click); got < 998 || got > 1002 {
				t.Errorf("a click at %d snaps to %d", click, got)
			}
		}
		if got := Peak(x, rate, 200); got != 200 {
			t.Errorf("a click on a flat line moves to %d", got)
		}
	}
}

func TestMerge(t *testing.T) {
	hit := func(at float64, kind Kind, amplitude float64) Hit {
		return Hit{Time: at, Kind: kind, Amplitude: amplitude}
	}
	got := Merge([][]Hit{
		{hit(0.9, Spike, 100), hit(1.1, Spike, 90)},
		nil,
		{hit(1, Spike, -300), hit(1.01, Ripple, 20)},
		{hit(1.2, Spike, 50)},
	})
	want := []Event{{hit(1, Spike, -300), 2, []int{0, 2}}, {hit(1.01, Ripple, 20), 2, []int{2}}, {hit(1.2, Spike, 50), 3, []int{3}}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestMergeDoesNotChain(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 1))
	hits := make([][]Hit, 1000)
	for c := range hits {
		hits[c] = []Hit{{Time: 0.01 * float64(c), Kind: Spike, Amplitude: random.NormFloat64()}}
	}
	members := 0
	for _, e := range Merge(hits) {
		for _, c := range e.Channels {
			members++
			if h := hits[c][0]; math.Abs(h.Time-e.Time) > 0.12 || math.Abs(h.Amplitude) > math.Abs(e.Amplitude) {
				t.Errorf("%+v is in %+v", h, e.Hit)
			}
		}
	}
	if members != len(hits) {
		t.Errorf("%d of %d hits are in events", members, len(hits))
	}
}

// BenchmarkFind searches a padded minute at 1024 Hz that holds 10 spikes.
func BenchmarkFind(b *testing.B) {
	const rate = 1024
	for name, d := range detectors(rate, 50) {
		x := background(rand.New(rand.NewPCG(1, 1)), 60+2*d.Padding(), rate)
		for at := 10.0; at < 60; at += 5 {
			plant(x, rate, at, -500, spikeWave)
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			var hits []Hit
			for b.Loop() {
				hits = d.Find(hits[:0], x)
			}
			b.ReportMetric(256*60*b.Elapsed().Seconds()/float64(b.N), "s/256-channel-hour")
		})
	}
}
