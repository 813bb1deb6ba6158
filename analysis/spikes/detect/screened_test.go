package detect

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"ictus/internal/fixture"
)

var usualRates = []float64{200, 256, 500, 1024, 2048}

// quiet is 1/f noise with a 10 Hz rhythm, which falls faster from 25 Hz as the brain's does.
func quiet(random *rand.Rand, seconds, rate float64) []float32 {
	values := coloured(random, int(seconds*rate), rate, func(hz float64) float64 {
		return (1/math.Sqrt(max(hz, 0.5)) + 0.5*bell(hz-10, 0.7)) / math.Hypot(1, hz/25)
	})
	x := make([]float32, len(values))
	for i, v := range values {
		x[i] = float32(backgroundSD * v)
	}
	return x
}

// An intruder adds something that is no spike to x, from a time on and for up to 3 s.
type intruder func(random *rand.Rand, x []float32, rate, at, height float64)

func overlay(x []float32, rate, at, seconds float64, value func(t float64) float64) {
	for i := int(math.Ceil(at * rate)); i < min(len(x), int((at+seconds)*rate)); i++ {
		x[i] += float32(value(float64(i)/rate - at))
	}
}

// train waxes and wanes. Its harmonics give it the sharp arches of mu.
func train(lowHz, highHz, harmonics float64) intruder {
	return func(random *rand.Rand, x []float32, rate, at, height float64) {
		hz, seconds := between(random, lowHz, highHz), between(random, 1, 2.5)
		overlay(x, rate, at, seconds, func(t float64) float64 {
			phase := 2 * math.Pi * hz * t
			wave := math.Cos(phase) + harmonics*(math.Cos(2*phase)+0.5*math.Cos(3*phase))
			return height * math.Sin(math.Pi*t/seconds) * wave / (1 + 1.5*harmonics)
		})
	}
}

func pop(random *rand.Rand, x []float32, rate, at, height float64) {
	decay := 0.03 * math.Pow(15, random.Float64())
	overlay(x, rate, at, 3, func(t float64) float64 { return height * math.Exp(-t/decay) })
}

// chew is three bursts of muscle, each on a slow wave.
func chew(random *rand.Rand, x []float32, rate, at, height float64) {
	noise := coloured(random, int(3*rate)+2, rate, func(hz float64) float64 { return hz / math.Hypot(hz, 40) / math.Hypot(1, hz/150) })
	period, sd := between(random, 0.6, 0.9), between(random, 0.05, 0.1)
	overlay(x, rate, at, 3*period, func(t float64) float64 {
		return height * bell(math.Mod(t, period)-period/2, sd) * (0.4*noise[int(t*rate)] + 0.4)
	})
}

// stimulate gives pulses of a millisecond, or one sample, with one or two phases and a tail.
func stimulate(hz float64) intruder {
	return func(random *rand.Rand, x []float32, rate, at, height float64) {
		width, second, tail := max(1, int(rate/1000)), float64(random.IntN(2)), between(random, 0, 0.2)
		for pulse := at; pulse < at+2.5; pulse += 1 / hz {
			first := int(pulse * rate)
			for i := range width {
				x[first+i] += float32(3 * height)
				x[first+width+i] -= float32(3 * height * second)
			}
			overlay(x, rate, float64(first+2*width)/rate, 0.1, func(t float64) float64 { return 3 * height * tail * math.Exp(-t/0.01) })
		}
	}
}

func TestScreenedPassesOverWhatIsNoSpike(t *testing.T) {
	const count, apart = 30, 8
	for name, add := range map[string]intruder{
		"alpha": train(8, 12, 0), "mu": train(8, 12, 0.5), "spindles": train(11, 16, 0.1), "pops": pop, "chewing": chew,
		"single pulses": stimulate(1), "50 Hz stimulation": stimulate(50),
	} {
		report := name + ", taken for spikes:"
		for _, rate := range usualRates {
			random := rand.New(rand.NewPCG(12, 1))
			x := quiet(random, apart*count, rate)
			for i := range count {
				add(random, x, rate, apart*float64(i)+between(random, 2, 3), eitherSign(random)*backgroundSD*5*math.Pow(6, random.Float64()))
			}
			all := detectors(rate, 60)
			screened, published := len(all["screened"].Find(nil, x)), len(all["envelope"].Find(nil, x))
			report += fmt.Sprintf("  %d (envelope %d) at %g Hz", screened, published, rate)
			if screened > count/10 {
				t.Errorf("%s at %g Hz: %d hits in %d", name, rate, screened, count)
			}
		}
		t.Log(report)
	}
}

func TestScreenedFindsDischargesAtAnyRate(t *testing.T) {
	const count, apart = 100, 3
	for least, f := range map[float64]family{92: spikeFamily, 45: sharpFamily, 85: polyFamily} {
		report := f.name + " of 6-10 SDs found:"
		for _, rate := range usualRates {
			x, random := quiet(rand.New(rand.NewPCG(13, 1)), apart*count, rate), rand.New(rand.NewPCG(13, 2))
			var times []float64
			for i := range count {
				times = append(times, apart*float64(i)+between(random, 1, 2))
				plant(x, rate, times[i], eitherSign(random)*backgroundSD*between(random, 6, 10), f.draw(random))
			}
			hits := fixture.Must(NewScreened(rate, Options{Mains: 50})).Find(nil, x)
			var found tally
			for _, at := range times {
				found.add(hits, f, at)
			}
			report += fmt.Sprintf("  %.0f %% at %g Hz", found.percent(), rate)
			if found.percent() < least || f.name != polyFamily.name && len(hits) > found.found+3 {
				t.Errorf("%s at %g Hz: %d of %d found, in %d hits", f.name, rate, found.found, count, len(hits))
			}
		}
		t.Log(report)
	}
}

func TestScreenedKeepsRunsOfSpikes(t *testing.T) {
	for _, rate := range []float64{200, 1024} {
		for _, hz := range []float64{1, 2, 3} {
			x := quiet(rand.New(rand.NewPCG(14, 1)), 40, rate)
			var times []float64
			for at := 5.0; at < 35; at += 1 / hz {
				times = append(times, at)
				plant(x, rate, at, -9*backgroundSD, spikeWave)
			}
			hits := fixture.Must(NewScreened(rate, Options{})).Find(nil, x)
			var found tally
			for _, at := range times {
				found.add(hits, spikeFamily, at)
			}
			if found.percent() < 90 || len(hits) > found.found {
				t.Errorf("a run of 30 s at %g Hz, sampled at %g Hz: %d of %d found, in %d hits", hz, rate, found.found, found.planted, len(hits))
			}
		}
	}
}

func TestHigherThresholdsCanBePickedAfterwards(t *testing.T) {
	const rate, lowest = 512, 0.7
	random := rand.New(rand.NewPCG(15, 1))
	x := quiet(random, 200, rate)
	for at := 1.0; at < 199; at += 2 {
		plant(x, rate, at, backgroundSD*between(random, 2, 14), []family{spikeFamily, polyFamily}[random.IntN(2)].draw(random))
	}
	candidates := fixture.Must(NewScreened(rate, Options{Threshold: lowest})).Find(nil, x)
	for _, threshold := range []float64{1, 1.3} {
		picked := slices.DeleteFunc(slices.Clone(candidates), func(h Hit) bool { return h.Strength*lowest < threshold })
		direct := fixture.Must(NewScreened(rate, Options{Threshold: threshold})).Find(nil, x)
		if len(direct) < 10 || len(direct) == len(candidates) || !slices.EqualFunc(picked, direct, func(a, b Hit) bool { return a.Time == b.Time }) {
			t.Errorf("at %g, %d of %d are picked and %d detected", threshold, len(picked), len(candidates), len(direct))
		}
	}
}
