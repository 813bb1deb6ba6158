package component

import (
	"math"
	"slices"

	"ictus/internal/numeric/order"
)

// spikiness measures how far the tallest sharp transients stand over the rest.
//
// Sharpness is the mean over 20 ms less the mean of the 20 ms on either side,
// which passes spikes and holds back slow waves and fast discharges. Its peak in
// each second is compared with its typical size over the whole stretch, and the
// tallest seconds decide: the third tallest, or one in twenty if that is more, so
// that one jolt is not enough.
func spikiness(x []float32, rate float64) float64 {
	const (
		boxSeconds = 0.02
		// A minute of Gaussian noise seldom passes noiseRatio times its median size.
		noiseRatio = 7.0
		halfRatio  = 10.0 // the excess that gives one half
	)
	box := int(math.Round(boxSeconds * rate))
	running := make([]float64, len(x)+1)
	for i, v := range x {
		running[i+1] = running[i] + (float64(v) - float64(x[0]))
	}
	peaks := make([]float64, int(float64(len(x))/rate)+1)
	var sizes []float64
	for i := 0; i+3*box <= len(x); i += box {
		var sharp float64
		peak := &peaks[int(float64(i)/rate)]
		for j := i; j < i+box && j+3*box <= len(x); j++ {
			sharp = math.Abs(3*(running[j+2*box]-running[j+box]) - (running[j+3*box] - running[j]))
			if sharp > *peak {
				*peak = sharp
			}
		}
		if sharp > 0 && i/box%2 == 0 {
			sizes = append(sizes, sharp)
		}
	}
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(peaks)
	tall := peaks[max(0, len(peaks)-max(3, len(peaks)/20))]
	excess := max(0, tall/order.Quantile(sizes, 0.5, order.Nearest)-noiseRatio)
	return excess / (excess + halfRatio)
}
