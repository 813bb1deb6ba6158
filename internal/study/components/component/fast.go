package component

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ictus/internal/numeric/order"
)

const (
	// Fast activity is sought in octaves, half an octave apart, from beta up.
	fastFromHz, fastToHz = 15.0, 170.0
	// A rise counts for as much as it keeps up for three quarters of lastingSeconds.
	lastingSeconds = 2.5
	// A discharge has started at half of its greatest rise, kept within these
	// bounds: a strong component carries faint traces of its neighbours.
	lowStartDB, highStartDB = 6.0, 10.0
	// openingFrames must all be raised, which is more than two spikes can do.
	openingFrames = 5
	// earliestStart allows for an onset that was marked late, in seconds.
	earliestStart = 2.0
	minRestFrames = 6
)

// fastActivity returns the greatest lasting rise in dB over rest, and the time
// from onset at which a lasting rise starts.
func (p plan) fastActivity(seizure, rest spectrogram, onset float64) (fast, start float64) {
	start = math.NaN()
	first := max(0, p.frameFrom(onset-earliestStart))
	length := int(math.Round(lastingSeconds / p.stepSeconds()))
	weights := rest.mean()
	for k, power := range weights {
		weights[k] = 1 / max(power, silence)
	}
	recent := make([]float64, length)
	var bands [][]float64
	for low := fastFromHz; low < min(fastToHz, p.topHz)/1.5; low *= math.Sqrt2 {
		bands = append(bands, p.rise(seizure, rest, weights, low, min(2*low, p.topHz)))
	}
	lasting := make([][]float64, len(bands))
	for b, rise := range bands {
		for i := first; i+length <= len(rise); i++ {
			copy(recent, rise[i:])
			slices.Sort(recent) // in place, so that no copy is made for each frame
			level := order.Quantile(recent, 0.25, order.Nearest)
			fast = max(fast, level)
			lasting[b] = append(lasting[b], min(level, slices.Min(rise[i:i+openingFrames])))
		}
	}
	threshold := min(max(fast/2, lowStartDB), highStartDB)
	for _, levels := range lasting {
		if i := slices.IndexFunc(levels, func(db float64) bool { return db >= threshold }); i >= 0 {
			if at := float64(first+i)*p.stepSeconds() + p.seconds()/2 - onset; !(start <= at) {
				start = at
			}
		}
	}
	return fast, start
}

// rise returns each frame's power in a band, in dB over the usual one at rest.
// The weights divide bins by their power at rest, so that neither a mains line nor the
// band's low end hides the others.
func (p plan) rise(seizure, rest spectrogram, weights []float64, lowHz, highHz float64) []float64 {
	low, high := p.bin(lowHz), p.bin(highHz)
	power := func(s spectrogram) []float64 {
		sums := make([]float64, len(s))
		for i, frame := range s {
			sums[i] = floats.Dot(frame[low:high+1], weights[low:high+1])
		}
		return sums
	}
	rise, usual := power(seizure), order.Quantile(power(rest), 0.5, order.Nearest)
	if usual == 0 {
		return nil
	}
	for i, v := range rise {
		rise[i] = decibel(v / usual)
	}
	return rise
}
