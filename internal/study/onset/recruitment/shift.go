package recruitment

import "math"

const (
	// A slow shift moves a second's mean by shiftSize times the baseline's RMS. It starts where it passes shiftFoot times that.
	shiftSize, shiftFoot = 2.5, 1.2
	// It is sought from shiftLead seconds before fast activity.
	shiftLead = 3
)

// shiftLeading looks for a slow shift that leads into, or comes with, the fast activity that starts at a time
// from the stretch's start. It returns the earlier of their two starts, a whole number of Steps from that time.
func (f *Features) shiftLeading(fast float64) (start float64, found bool) {
	level, _ := moments(f.waveform.between(fast-shiftLead-4, max(1, fast-shiftLead)))
	departure := func(from, to float64) float64 {
		mean, _ := moments(f.waveform.between(from, to))
		return (mean - level) / f.baseline.rms
	}
	for from := max(Step, fast-shiftLead); from <= fast+1; from += Step {
		size := departure(from, from+1)
		sign := math.Copysign(1, size)
		// A slow wave that is over before the fast activity is no part of it.
		if !(sign*size >= shiftSize && sign*departure(from+1, max(from+2, fast)) >= shiftFoot) {
			continue
		}
		start = from + 1 - Step
		for start > Step && sign*departure(start-Step, start) >= shiftFoot {
			start -= Step
		}
		return min(start, fast), true
	}
	return fast, false
}
