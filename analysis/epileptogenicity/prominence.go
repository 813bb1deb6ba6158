package epileptogenicity

import (
	"math"
	"slices"

	"ictus/internal/numeric/order"
)

// LeastProminence is the [Prominence] from which a fast discharge stands out from normal background.
const LeastProminence = 3.0

const (
	// heldWindows span the 3 s for which a discharge has to hold the ratio up.
	heldWindows = int(3 / RatioStep)
	// leastReference is the fewest windows that stand for the time before a detection.
	leastReference = 4
	// ratioFloor is added to the earlier ratio, since a rise from next to no fast activity to a little is no discharge.
	ratioFloor = 0.3
)

// Prominence says how far a channel's energy ratio rises, at its detection window or later, over
// what it was before. It is the highest lower quartile of any 3 s from the detection on, divided by
// 0.3 plus the upper quartile up to the detection. It is 0 with no detection. NaN windows are skipped.
func Prominence(ratio []float64, detection int) float64 {
	if detection < 0 || detection >= len(ratio) {
		return 0
	}
	known := slices.DeleteFunc(slices.Clone(ratio), math.IsNaN)
	first := int(tested(ratio[:detection]))
	if len(known)-first < heldWindows {
		return 0
	}
	var held float64
	for start := first; start+heldWindows <= len(known); start++ {
		held = max(held, order.Quantile(known[start:][:heldWindows], 0.25, order.Above))
	}
	before := known[:max(first+1, leastReference)]
	return held / (ratioFloor + order.Quantile(before, 0.75, order.Above))
}

// StandsOut reports whether a fast discharge stands out on any channel. It takes what [Index] takes.
// The index is relative, and gives some channel 1 after any alarm: where nothing stands out it is no finding.
func StandsOut(ratios [][]float64, detections []int) bool {
	for c := range min(len(ratios), len(detections)) {
		if Prominence(ratios[c], detections[c]) >= LeastProminence {
			return true
		}
	}
	return false
}
