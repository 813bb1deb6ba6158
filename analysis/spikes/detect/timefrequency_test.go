package detect

import (
	"math"
	"math/rand/v2"
	"testing"

	"ictus/analysis/dsp"
	"ictus/internal/fixture"
)

func TestOscillationsAreNamedAndMeasured(t *testing.T) {
	const rate, height = 2048, 100
	x := background(rand.New(rand.NewPCG(3, 1)), 30, rate)
	bursts := []struct {
		hz   float64
		kind Kind
	}{{35, Gamma}, {65, Gamma}, {95, Ripple}, {140, Ripple}, {220, Ripple}, {290, FastRipple}, {440, FastRipple}}
	for i, b := range bursts {
		plant(x, rate, float64(3+3*i), height, burst(b.hz, 10))
	}
	hits := fixture.Must(NewTimeFrequency(rate, Options{})).Find(nil, x)
	if len(hits) != len(bursts) {
		t.Fatalf("found %+v", hits)
	}
	// The wavelet, with an SD of one cycle, smooths an envelope whose SD is 2.5.
	want := height * 2.5 / math.Hypot(2.5, 1)
	for i, b := range bursts {
		h := hits[i]
		if h.Kind != b.kind || math.Abs(h.Time-float64(3+3*i)) > 1/b.hz || math.Abs(h.Hz/b.hz-1) > 0.06 || math.Abs(h.Amplitude/want-1) > 0.2 {
			t.Errorf("%g Hz found as %+v", b.hz, h)
		}
	}
}

// Band-passed, a sharp spike rings like a ripple. Nor may the amplifier's low-pass
// or the detector's own notches make it one.
func TestSharpSpikeIsNoRipple(t *testing.T) {
	for _, rate := range []float64{512, 2048} {
		for _, lowPass := range []float64{0, rate / 3} {
			x := background(rand.New(rand.NewPCG(4, 1)), 100, rate)
			planted := 0
			for _, sd := range []float64{0.001, 0.002, 0.003, 0.005} {
				for _, height := range []float64{500, 1000, 2000, 5000} {
					for _, s := range []shape{
						func(t float64) float64 { return bell(t, sd) },
						func(t float64) float64 { return max(0, 1-math.Abs(t)/(3*sd)) },
					} {
						planted++
						plant(x, rate, 3*float64(planted), height, s)
					}
				}
			}
			fixture.Must(dsp.NewFilter(dsp.FilterSpec{LowPass: lowPass}, rate)).Apply([][]float32{x})
			kinds := map[Kind]int{}
			for _, h := range fixture.Must(NewTimeFrequency(rate, Options{Mains: 50})).Find(nil, x) {
				kinds[h.Kind]++
				if h.Kind != Spike || math.Abs(math.Remainder(h.Time, 3)) > 0.005 {
					t.Errorf("%g Hz, low-pass %.0f: %+v", rate, lowPass, h)
				}
			}
			if 10*kinds[Spike] < 9*planted || kinds[Spike] > planted {
				t.Errorf("%g Hz, low-pass %.0f: %v of %d spikes", rate, lowPass, kinds, planted)
			}
		}
	}
}

func TestRippleOnSpike(t *testing.T) {
	const rate, planted = 1024, 40
	random := rand.New(rand.NewPCG(5, 1))
	x := background(random, 3*planted+3, rate)
	for i := 1.0; i <= planted; i++ {
		plant(x, rate, 3*i, -500, spikeWave)
		plant(x, rate, 3*i+0.01*random.Float64(), 70, burst(100+120*random.Float64(), 8))
	}
	hits := fixture.Must(NewTimeFrequency(rate, Options{Mains: 50})).Find(nil, x)
	for _, kind := range []Kind{Spike, Ripple} {
		found := 0
		for i := 1.0; i <= planted; i++ {
			if _, ok := near(hits, kind, 3*i); ok {
				found++
			}
		}
		t.Logf("%s: %d of %d", kind, found, planted)
		if 10*found < 9*planted {
			t.Errorf("%s: %d of %d found", kind, found, planted)
		}
	}
}

func TestWhitenedNoiseHasMeanPowerTwo(t *testing.T) {
	const rate = 512
	d := fixture.Must(NewTimeFrequency(rate, Options{})).method.(*timeFrequency)
	w := d.work.Get().(*planeWork)
	d.measure(w, background(rand.New(rand.NewPCG(6, 1)), 300, rate))
	// Cut at 2.698 SDs, a Gaussian keeps 0.943 of its variance.
	const want = 2 / 0.943
	for _, r := range w.rows[3*rowsPerOctave:] {
		var sum float64
		for _, p := range r.power {
			sum += float64(p)
		}
		if mean := sum / float64(len(r.power)); math.Abs(mean/want-1) > 0.05 {
			t.Errorf("%.0f Hz: mean power %.2f", r.hz, mean)
		}
	}
}
