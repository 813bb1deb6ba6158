package simulate

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// spectrum returns the share of the power at each whole Hz.
func spectrum(x []float64) []float64 {
	fft, power := fourier.NewFFT(rate), make([]float64, rate/2+1)
	for second := range slices.Chunk(slices.Clone(x), rate) {
		floats.AddConst(-stat.Mean(second, nil), second)
		for i := range second {
			second[i] *= 1 - math.Cos(2*math.Pi*float64(i)/rate)
		}
		for hz, c := range fft.Coefficients(nil, second) {
			power[hz] += math.Pow(cmplx.Abs(c), 2)
		}
	}
	floats.Scale(1/floats.Sum(power), power)
	return power
}

func run(seconds int, patches ...Patch) []population {
	return populations(patches, seconds*rate, rand.New(rand.NewPCG(1, 2)))
}

func TestEachRegimeHasItsSpectrumAndSpikeRate(t *testing.T) {
	const seconds = 200
	type between [2]float64
	for activity, want := range map[Activity]struct{ peakHz, over20Hz, spikes, rmsMV between }{
		Background:      {between{1, 6}, between{0, 0.2}, between{0, 0}, between{0.15, 0.3}},
		SporadicSpikes:  {between{2, 5}, between{0, 0.05}, between{0.2, 0.8}, between{1.5, 3}},
		SustainedSpikes: {between{4, 5}, between{0, 0.05}, between{4, 5}, between{4.5, 6}},
		FastActivity:    {between{26, 30}, between{0.7, 1}, between{0, 0}, between{0.25, 0.45}},
	} {
		p := run(seconds, Patch{Activity: activity})[0]
		power := spectrum(p.course)
		got := []float64{float64(floats.MaxIdx(power)), floats.Sum(power[20:]), float64(len(p.spikes)) / seconds, stat.StdDev(p.course, nil)}
		t.Logf("%s: peak at %g Hz, %.2f of the power from 20 Hz, %.2f spikes a second, %.2f mV RMS", activity, got[0], got[1], got[2], got[3])
		for i, limits := range []between{want.peakHz, want.over20Hz, want.spikes, want.rmsMV} {
			if !(got[i] >= limits[0] && got[i] <= limits[1]) {
				t.Errorf("%s: figure %d is %g, want %v", activity, i+1, got[i], limits)
			}
		}
	}
}

func TestADrivenPatchFollowsItsDriver(t *testing.T) {
	for weight, want := range map[float64][2]float64{0: {0, 0.15}, 150: {0.7, 1}} {
		p := run(200, Patch{Activity: SporadicSpikes}, Patch{Activity: SporadicSpikes, Inputs: []Link{{0, weight}}})
		var lags []float64
		for _, at := range p[0].spikes {
			if i, _ := slices.BinarySearch(p[1].spikes, at); i < len(p[1].spikes) && p[1].spikes[i]-at < 0.15 {
				lags = append(lags, p[1].spikes[i]-at)
			}
		}
		share := float64(len(lags)) / float64(len(p[0].spikes))
		t.Logf("weight %g: %.2f of the spikes are followed, after %.0f ms", weight, share, 1000*stat.Mean(lags, nil))
		if share < want[0] || share > want[1] {
			t.Errorf("want a share of %v", want)
		}
	}
}

func TestASeizureGoesThroughTheRegimes(t *testing.T) {
	patch := Patch{Activity: Ictal, From: 5}
	p := run(45, patch)[0]
	span, _ := patch.Seizure()
	within := func(from, to float64) int {
		return len(slices.DeleteFunc(slices.Clone(p.spikes), func(at float64) bool { return at < from || at >= to }))
	}
	if within(0, 5) > 0 || within(5, span.From) == 0 || within(span.From, span.From+8) > 0 || within(span.From+8, span.To) < 60 || within(span.To+0.2, 45) > 0 {
		t.Errorf("spikes at %.1f", p.spikes)
	}
	if share := floats.Sum(spectrum(p.course[int(span.From+2)*rate:][:6*rate])[20:41]); share < 0.5 {
		t.Errorf("the onset has %.2f of its power at 20-40 Hz", share)
	}
}
