package dsp

import (
	"math"

	"ictus/internal/numeric/order"
	"ictus/internal/numeric/spectrum"
)

// flankOffsets are the distances in Hz at which a line's background is read.
// They clear the window's main lobe, and the other mains frequency.
var flankOffsets = []int{-6, -5, -4, -3, 3, 4, 5, 6}

// DetectMains returns the mains frequency that the rows have picked up: 50, 60,
// or 0 where neither stands out. It needs a second of signal, and ten are ample.
//
// A line's prominence is its power over the median power 3 to 6 Hz away. The
// geometric mean over rows is taken, so one channel's rhythm does not decide.
func DetectMains(rows [][]float32, rate float64) float64 {
	if spectrum.CheckRate(rate) != nil {
		return 0
	}
	var mains, best float64
	for _, hz := range []int{50, 60} {
		if excess := lineExcess(rows, rate, hz); excess > best {
			mains, best = float64(hz), excess
		}
	}
	return mains
}

// lineExcess is the mean over rows of ln(prominence), less what chance allows.
func lineExcess(rows [][]float32, rate float64, hz int) float64 {
	if float64(hz) >= rate/2 {
		return 0
	}
	bins := []int{hz}
	for _, offset := range flankOffsets {
		if float64(hz+offset) < rate/2 {
			bins = append(bins, hz+offset)
		}
	}
	sliding, err := spectrum.NewSliding(rate, 0.5, bins)
	if err != nil {
		return 0
	}
	var excess, used float64
	total := make([]float64, len(bins))
	for _, row := range rows {
		clear(total)
		var windows float64
		sliding.Each(row, func(power []float64) {
			if !(power[0] > 0) || math.IsInf(power[0], 0) {
				return
			}
			windows++
			for b, p := range power {
				total[b] += p
			}
		})
		flanks := total[1:]
		if background := order.Quantile(flanks, 0.5, order.Above); background > 0 {
			// Rows may share their noise, so chance is judged by the windows alone.
			excess += math.Log(total[0]/background) - math.Log(1.25+4/math.Sqrt(windows))
			used++
		}
	}
	return excess / max(1, used)
}
