package epileptogenicity

import "math"

const (
	// summedWindows span the 5 s from a detection, both ends included.
	summedWindows = int(5/RatioStep) + 1
	// delayOffset, in seconds, keeps the earliest channel's weight finite.
	delayOffset = 1.0
)

// Detector is the Page-Hinkley test for a lasting rise of the energy ratio.
type Detector struct {
	Bias      float64 `json:"bias"`      // the rise, in each window, that is ignored
	Threshold float64 `json:"threshold"` // the accumulated rise that sets off the alarm
}

// DefaultDetector is a starting point; no published values are authoritative.
func DefaultDetector() Detector { return Detector{Bias: 0.5, Threshold: 15} }

// Detect returns the window at which the ratio starts to rise, or -1 if it does not.
//
// It accumulates U[n] = U[n-1] + ratio[n] - mean(ratio[:n+1]) - Bias. The alarm
// is the first n at which U exceeds its minimum so far by more than Threshold,
// and the result is where that minimum lies. NaN windows are skipped.
func (d Detector) Detect(ratio []float64) int {
	var sum, count, u float64
	lowest, at := math.Inf(1), -1
	for n, r := range ratio {
		if math.IsNaN(r) {
			continue
		}
		sum += r
		count++
		u += r - sum/count - d.Bias
		if u <= lowest {
			lowest, at = u, n
		} else if u-lowest > d.Threshold {
			return at
		}
	}
	return -1
}

// Index returns each channel's epileptogenicity index, from its energy ratio and
// its detection window: the ratio summed over the 5 s from the detection, divided
// by 1 s plus the delay after the earliest detection of all, and scaled so that
// the largest is 1. NaN windows add nothing. A channel whose detection is -1, or
// is otherwise outside its windows, has the index 0.
func Index(ratios [][]float64, detections []int) []float64 {
	detected := func(c int) bool { return c < len(detections) && detections[c] >= 0 && detections[c] < len(ratios[c]) }
	earliest := math.MaxInt
	for c := range ratios {
		if detected(c) {
			earliest = min(earliest, detections[c])
		}
	}
	index := make([]float64, len(ratios))
	var largest float64
	for c, ratio := range ratios {
		if !detected(c) {
			continue
		}
		at := detections[c]
		for _, r := range ratio[at:min(at+summedWindows, len(ratio))] {
			if !math.IsNaN(r) {
				index[c] += r
			}
		}
		index[c] /= float64(at-earliest)*RatioStep + delayOffset
		largest = max(largest, index[c])
	}
	if largest > 0 {
		for c := range index {
			index[c] /= largest
		}
	}
	return index
}
