package recruitment

import (
	"fmt"
	"math"

	"ictus/internal/numeric/spectrum"
)

// Step is the resolution of a recruitment time, in seconds.
const Step = 0.25

const (
	// frameSeconds is the length of a Hann window. One starts every Step.
	frameSeconds = 0.5
	// binHz is the distance between two frequencies of a frame.
	binHz = 2
	// mainsGuard is the distance in Hz from a mains harmonic within which a bin is skipped.
	mainsGuard = 2
	// leastRate, in Hz, leaves some bins to the low gamma band.
	leastRate = 64
)

// Measure computes the features of traces that have one sampling rate. It is safe for concurrent use.
type Measure struct {
	rate   float64
	frames *spectrum.Sliding
	// bins lists the frequencies in Hz, and bandOf the band of each.
	bins       []int
	bandOf     []band
	spikeBasis spikeBasis
}

// NewMeasure prepares the measure for signals sampled at rate. Frequencies within 2 Hz of a harmonic of
// mains are skipped; 0 skips nothing.
func NewMeasure(rate, mains float64) (*Measure, error) {
	if err := spectrum.CheckRate(rate); err != nil {
		return nil, err
	}
	if rate < leastRate {
		return nil, fmt.Errorf("a signal sampled at %g Hz holds no fast activity: recruitment needs %d Hz or more", rate, leastRate)
	}
	if mains != 0 && !(mains >= 45 && mains <= 65) {
		return nil, fmt.Errorf("%g Hz is not a mains frequency: choose 50 or 60, or 0 for none", mains)
	}
	m := &Measure{rate: rate}
	var cycles []int // in a frame
	current := delta
	// The top tenth under the Nyquist frequency is left to the recorder's anti-aliasing filter.
	for hz := binHz; hz <= bandTops[highGamma] && float64(hz) <= 0.45*rate; hz += binHz {
		if hz > bandTops[current] {
			current++
		}
		if !nearMains(float64(hz), mains) {
			m.bins, m.bandOf, cycles = append(m.bins, hz), append(m.bandOf, current), append(cycles, hz/binHz)
		}
	}
	m.spikeBasis = newSpikeBasis(m.bins, rate/float64(thinning(rate)))
	// Sliding has windows of one unit of time, which here is a frame.
	var err error
	m.frames, err = spectrum.NewSliding(rate*frameSeconds, Step/frameSeconds, cycles)
	if err != nil {
		return nil, err
	}
	return m, nil
}

func nearMains(hz, mains float64) bool {
	return mains > 0 && math.Abs(hz-mains*max(1, math.Round(hz/mains))) <= mainsGuard
}

// judged reports whether a power is that of a frame that is neither flat nor missing.
func judged(power float64) bool { return power > 0 && power <= math.MaxFloat32 }

// bandPowers is one frame's power in each band, on a scale that the trace's baseline sets.
// It is NaN in a band that the sampling rate does not reach.
type bandPowers [bands]float64

// whiten weighs a frame's spectrum into bands. Its sharp band is left at 0.
func (m *Measure) whiten(power, weights []float64) bandPowers {
	var p bandPowers
	for i, in := range m.bandOf {
		p[in] += power[i] * weights[i]
	}
	for in := range sharp {
		if !judged(p[in]) {
			p[in] = math.NaN()
		}
	}
	return p
}

// Features is what Decide needs of one trace. It holds on to none of the samples that it was made from.
type Features struct {
	baseline *Baseline
	start    float64
	frames   []frame
	// spikes is the waveform through the baseline's spikeFilter.
	waveform, spikes waveform
}

// Features measures one trace's continuous stretch, whose first sample lies at the time start.
// The baseline must come from the same Measure. NaN samples and flat frames are not judged.
// It returns nil, which Decide takes as a trace that is not judged, if the baseline is nil.
func (m *Measure) Features(baseline *Baseline, stretch []float32, start float64) *Features {
	if baseline == nil {
		return nil
	}
	powers := make([]bandPowers, 0, m.mostFrames(stretch))
	m.frames.Each(stretch, func(power []float64) { powers = append(powers, m.whiten(power, baseline.weights)) })
	w := newWaveform(stretch, m.rate)
	spikes := baseline.spikeFilter.apply(w)
	return &Features{baseline: baseline, start: start, frames: judgedFrames(powers, spikes), waveform: w, spikes: spikes}
}

func (m *Measure) mostFrames(x []float32) int { return int(float64(len(x)) / m.rate / Step) }
