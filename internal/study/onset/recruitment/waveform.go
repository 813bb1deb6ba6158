package recruitment

import (
	"math"
	"slices"

	"ictus/internal/numeric/kernel"
)

// waveformRate is the least rate, in Hz, to which a waveform is thinned.
const waveformRate = 200

// waveform is a signal at a few hundred Hz, for what a spectrum does not show: peaks and shifts.
type waveform struct {
	x    []float32
	rate float64
}

// thinning is the number of samples at a rate that make one of a waveform.
func thinning(rate float64) int { return max(1, int(rate/waveformRate)) }

// newWaveform averages runs of samples; the little that this aliases does not alter a peak.
// It takes off the first sample, so that an offset does not use up the precision.
func newWaveform(x []float32, rate float64) waveform {
	run := thinning(rate)
	w := waveform{make([]float32, len(x)/run), rate / float64(run)}
	var offset float32
	first := slices.IndexFunc(x, kernel.Finite)
	if first >= 0 {
		offset = x[first]
	}
	share := 1 / float32(run)
	for i := range w.x {
		var sum float32
		for _, v := range x[i*run:][:run] {
			sum += v - offset
		}
		w.x[i] = sum * share
	}
	return w
}

// between returns the samples from one time to another, in seconds, as far as there are any.
func (w waveform) between(from, to float64) []float32 {
	index := func(t float64) int { return max(0, min(len(w.x), int(t*w.rate))) }
	return w.x[index(from):max(index(from), index(to))]
}

// peak is the highest square. Like kurtosis and moments, it passes over NaN samples.
func peak(x []float32) float64 {
	var highest float32
	for _, v := range x {
		if v*v > highest {
			highest = v * v
		}
	}
	return float64(highest)
}

// kurtosis is taken about 0. It is 1.5 for a sinusoid, 3 for noise, and more for spikes and bursts.
func kurtosis(x []float32) float64 {
	var n, squares, fourths float64
	for _, v := range x {
		square := float64(v) * float64(v)
		if !math.IsNaN(square) {
			n++
			squares += square
			fourths += square * square
		}
	}
	return n * fourths / (squares * squares)
}

// moments returns the mean and the variance, which are NaN with no sample.
func moments(x []float32) (mean, variance float64) {
	var n, sum, squares float64
	for _, v := range x {
		if kernel.Finite(v) {
			n++
			sum += float64(v)
			squares += float64(v) * float64(v)
		}
	}
	mean = sum / n
	return mean, squares/n - mean*mean
}

// curvature returns the second difference, in which fast activity outweighs slow.
func curvature(x []float32) []float32 {
	bends := make([]float32, max(0, len(x)-2))
	for i := range bends {
		bends[i] = x[i] - 2*x[i+1] + x[i+2]
	}
	return bends
}
