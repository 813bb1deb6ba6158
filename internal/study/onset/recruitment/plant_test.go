package recruitment

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"ictus/internal/fixture"
)

// site is a trace from the time of a planted onset on. Amplitudes are multiples of its background's RMS.
type site struct {
	x         []float32
	rate, rms float64
	// ramp is the time in s that a planted activity takes to reach its full amplitude.
	ramp   float64
	random *rand.Rand
}

func rmsOf(x []float32) float64 {
	return stat.StdDev(slices.DeleteFunc(fixture.Widen(x), math.IsNaN), nil)
}

func (s site) between(low, high float64) float64 { return low + (high-low)*s.random.Float64() }

func (s site) after(seconds float64) site {
	s.x = s.x[min(len(s.x), int(seconds*s.rate)):]
	return s
}

func (s site) grown(t float64) float64 { return min(1, (t+1e-9)/(s.ramp+1e-9)) }

func (s site) add(seconds, amplitude float64, shape func(t float64) float64) {
	for i := range s.x[:min(len(s.x), int(seconds*s.rate))] {
		t := float64(i) / s.rate
		s.x[i] += float32(amplitude * s.rms * s.grown(t) * shape(t))
	}
}

func (s site) scale(seconds, gain float64) {
	for i := range s.x[:min(len(s.x), int(seconds*s.rate))] {
		s.x[i] *= float32(1 + (gain-1)*s.grown(float64(i)/s.rate))
	}
}

// rhythm slows by up to a third over ten seconds. sharpness is the size of its second harmonic.
func (s site) rhythm(seconds, amplitude, hz, sharpness float64) {
	slowing := s.between(0, 0.033)
	s.add(seconds, amplitude, func(t float64) float64 {
		phase := 2 * math.Pi * hz * t * (1 - slowing*t/2)
		return math.Sin(phase) - sharpness*math.Cos(2*phase) - sharpness*sharpness*math.Sin(3*phase)
	})
}

// spikes are each followed by a slow wave.
func (s site) spikes(seconds, amplitude, hz float64) {
	width, wave := s.between(0.008, 0.025), s.between(0.1, 0.5)
	bump := func(t, sd float64) float64 { return math.Exp(-t * t / (2 * sd * sd)) }
	s.add(seconds, amplitude, func(t float64) float64 {
		t = math.Mod(t, 1/hz) - 0.06
		return bump(t, width) - wave*bump(t-0.13, 0.05)
	})
}

func (s site) fast(seconds float64) {
	s.scale(seconds, s.between(0.5, 1))
	s.rhythm(seconds, s.between(0.5, 1.5), s.between(35, 85), 0)
}

// planting is one kind of onset, with strengths, frequencies and shapes drawn anew each time.
type planting struct {
	name  string
	want  Pattern
	plant func(s site, seconds float64)
}

var plantings = []planting{
	{"fast", Fast, site.fast},
	{"spikes, then fast", SpikesThenFast, func(s site, seconds float64) {
		lead := s.between(3, 6)
		s.spikes(lead, s.between(5, 9), s.between(1.5, 3))
		s.after(lead).fast(seconds)
	}},
	{"shift, then fast", ShiftThenFast, func(s site, seconds float64) {
		s.add(seconds, s.between(4, 8), func(t float64) float64 { return (1 - math.Exp(-t/0.3)) * math.Exp(-t/3) })
		s.after(s.between(0, 2)).fast(seconds)
	}},
	{"slow spikes", Spikes, func(s site, seconds float64) { s.spikes(seconds, s.between(4, 8), s.between(1, 3)) }},
	{"delta", Delta, func(s site, seconds float64) {
		s.rhythm(seconds, s.between(3, 6), s.between(2, 3.5), s.between(0, 0.3))
	}},
	{"theta or alpha", ThetaAlpha, func(s site, seconds float64) {
		s.rhythm(seconds, s.between(2.5, 5), s.between(5, 11), s.between(0, 0.4))
	}},
	{"beta", Beta, func(s site, seconds float64) {
		s.rhythm(seconds, s.between(1.5, 3), s.between(15, 24), s.between(0, 0.3))
	}},
	{"delta brush", DeltaBrush, func(s site, seconds float64) {
		hz, brushHz, brush := s.between(1, 2), s.between(30, 80), s.between(0.2, 0.4)
		s.add(seconds, s.between(2.5, 5), func(t float64) float64 {
			wave := math.Sin(2 * math.Pi * hz * t)
			return wave + brush*math.Pow(max(0, wave), 2)*math.Sin(2*math.Pi*brushHz*t)
		})
	}},
	{"attenuation", Attenuation, func(s site, seconds float64) { s.scale(seconds, s.between(0.2, 0.4)) }},
}
