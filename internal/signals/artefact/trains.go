package artefact

import (
	"fmt"
	"math"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/spectrum"
)

const (
	// A fast train of pulses is sought at rates from slowestTrain to fastestTrain, in Hz. The pulses
	// of a slower one are far enough apart to be found as edges.
	slowestTrain, fastestTrain = 20, 190
	// highestTooth is the highest frequency, in Hz, at which its harmonics are sought.
	highestTooth = 420
	// toothProminence is how many times the power beside it a harmonic must have.
	toothProminence = 12
)

// combFinder finds the harmonics of a train of pulses in about a second of signal.
type combFinder struct {
	rate          float64
	fft           *spectrum.FFT
	window        []float32
	data, scratch []complex128
	power, teeth  []float64
}

func newCombFinder(rate float64) *combFinder {
	n := spectrum.FastLength(count(1, rate))
	return &combFinder{rate: rate, fft: spectrum.NewFFT(n), window: hann(n), data: make([]complex128, n), scratch: make([]complex128, n)}
}

// findTeeth sets teeth to the power of the slope's narrow peaks, and returns the power of all of it.
func (c *combFinder) findTeeth(slope []float32) float64 {
	n := len(c.window)
	for i, w := range c.window {
		c.data[i] = complex(float64(w*slope[i]), 0)
	}
	transform, _ := c.fft.Transform(c.data, c.scratch)
	last := min(n/2, int(highestTooth*float64(n)/c.rate))
	c.power, c.teeth = resize(c.power, last+7), resize(c.teeth, last+1)
	for k := range c.power {
		c.power[k] = power(transform[k])
	}
	clear(c.teeth)
	total := 0.0
	for k := slowestTrain - 2; k <= last; k++ {
		p := c.power
		total += p[k]
		beside := (mean(p[k-6:k-2]) + mean(p[k+3:k+7])) / 2
		if p[k] > p[k-1] && p[k] >= p[k+1] && p[k] > toothProminence*beside {
			c.teeth[k] = p[k-1] + p[k] + p[k+1]
		}
	}
	return total
}

// find returns the rate in Hz of a train of pulses, or 0. Hum and rhythms have most of their power at
// their fundamental, and pulses spread theirs over the harmonics.
func (c *combFinder) find(slope []float32) float64 {
	total := c.findTeeth(slope)
	if mean(c.teeth)*float64(len(c.teeth)) < 0.3*total {
		return 0
	}
	n := float64(len(c.window))
	var best comb
	for hz := float64(fastestTrain); hz >= slowestTrain; hz -= 0.25 {
		candidate := c.combAt(hz * n / c.rate)
		// A comb at half the rate holds the same teeth, so a slower one must hold clearly more.
		if candidate.slopePower > 1.1*best.slopePower {
			best = candidate
		}
	}
	if best.slopePower < 0.3*total || best.fundamental > 0.62*best.power || best.strongest > 0.92*best.power {
		return 0
	}
	return best.spacing * c.rate / n
}

// comb sums up the teeth at the multiples of a frequency.
type comb struct {
	spacing    float64 // bins
	slopePower float64
	// These are powers of the signal itself.
	power, fundamental, strongest float64
}

func (c *combFinder) combAt(spacing float64) comb {
	var found comb
	for harmonic := 1.0; harmonic*spacing < float64(len(c.teeth)); harmonic++ {
		k := int(harmonic * spacing)
		if k+1 < len(c.teeth) && c.teeth[k+1] > c.teeth[k] {
			k++
		}
		if c.teeth[k] == 0 {
			continue
		}
		gain := math.Sin(math.Pi * float64(k) / float64(len(c.window)))
		p := c.teeth[k] / (gain * gain)
		found.spacing = float64(k) / harmonic
		found.slopePower += c.teeth[k]
		found.power += p
		found.strongest = max(found.strongest, p)
		if harmonic == 1 {
			found.fundamental = p
		}
	}
	return found
}

// blockSlopes returns the energy of the slope in each block.
func (s *signal) blockSlopes() []float64 {
	energies := make([]float64, len(s.slope)/s.block())
	for block := range energies {
		energies[block] = energy(s.slope[block*s.block():][:s.block()])
	}
	return energies
}

// trainFindings names fast trains of pulses, such as stimulation at 50 Hz.
func (t *traceJudge) trainFindings(slopes []float64) []finding {
	length := len(t.combs.window)
	// The correlation of neighbouring slopes is the cosine of their mean frequency, which pulses make high.
	smoothest := math.Cos(2 * math.Pi * min(100, 0.25*t.rate) / t.rate)
	inTrain, rates := make([]bool, len(slopes)), make([]float64, len(slopes))
	look := func(block int) bool {
		if block < 0 || block+1 >= len(slopes) || block*t.block()+length > len(t.slope) {
			return false
		}
		slope := t.slope[block*t.block():][:length]
		if min(slopes[block], slopes[block+1]) < 1.5*t.restSlope || dot(slope[1:], slope[:length-1]) > smoothest*energy(slope) {
			return false
		}
		rates[block] = t.combs.find(slope)
		if rates[block] > 0 {
			inTrain[block], inTrain[block+1] = true, true
		}
		return rates[block] > 0
	}
	// A train fills two windows at least, so every second window is enough to come upon it.
	previous := false
	for block := 0; block <= len(slopes); block += 2 {
		found := look(block)
		if found || previous {
			look(block - 1)
		}
		previous = found
	}
	var found []finding
	for _, run := range runs(inTrain) {
		// A discharge may hold its frequency for a second, but a stimulator holds it throughout.
		steady := rates[run.from : run.to-1]
		if len(steady) < 2 || math.Abs(quantile(steady, 0.8)-quantile(steady, 0.3)) > 0.6 {
			continue
		}
		samples := run.times(t.block())
		f := finding{reason: Stimulation, span: t.part.span(interval{samples.from - t.block()/2, samples.to + t.block()/2})}
		for _, v := range t.slope[samples.from:samples.to] {
			f.strength = max(f.strength, float64(abs(v)))
		}
		f.channel = t.blame(samples, func(x []float32) float64 { return math.Sqrt(roughness(x)) })
		f.evidence = trainEvidence(f.span, rates[run.from])
		found = append(found, f)
	}
	return found
}

func trainEvidence(span eeg.Span, hz float64) string {
	return fmt.Sprintf("From %.1f to %.1f s sharp pulses repeat at exactly %.0f Hz, as in stimulation.", span.From, span.To, hz)
}
