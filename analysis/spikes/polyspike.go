package spikes

import (
	"math"
	"slices"

	"ictus/internal/numeric/kernel"
)

// Polyspike reports whether an event is one of more than two peaks within 200 ms on
// its dominant channel, to which those that peak with it are added to lessen the noise.
// The others must have its polarity and 40 % of its sharpness: the lesser of the rise
// in the 30 ms before a peak and the fall in the 30 ms after. They must also stand out
// from the background, so a steady rhythm does not count.
//
// For a polyspike it returns the first peak alone, for [Sign] to compare with single
// spikes: what precedes that peak is mirrored in the place of what follows it.
func Polyspike(epoch Epoch, dominant int, rate float64) (first Epoch, ok bool) {
	if dominant < 0 || dominant >= len(epoch) || !(rate >= 64 && rate < 1e7) || !usable(epoch[dominant]) {
		return nil, false
	}
	peaks := volley(reinforced(epoch, dominant, rate), rate)
	if peaks == nil {
		return nil, false
	}
	at, own := peaks[0], min(peaks[0], (peaks[1]-peaks[0])/2)
	half := max(own, min(at, int(math.Ceil(SignSeconds*rate))))
	first = make(Epoch, len(epoch))
	for c, row := range epoch {
		if len(row) != len(epoch[dominant]) {
			continue
		}
		first[c] = append(make([]float32, 0, 2*half+1), row[at-half:at+own+1]...)
		for k := own + 1; k <= half; k++ {
			first[c] = append(first[c], row[at-k]-row[at-own]+row[at+own])
		}
	}
	return first, true
}

// reinforced sums the channels whose peak is at least half the dominant one's, each
// weighted by its own.
func reinforced(epoch Epoch, dominant int, rate float64) []float32 {
	sum := slices.Clone(epoch[dominant])
	centre := len(sum) / 2
	side := min(int(0.025*rate), len(sum)-1-centre)
	height := func(row []float32) float32 { return row[centre] - (row[centre-side]+row[centre+side])/2 }
	own := height(sum)
	for c, row := range epoch {
		if c != dominant && own != 0 && len(row) == len(sum) {
			if weight := height(row) / own; abs(weight) >= 0.5 && abs(weight) <= 2 && usable(row) {
				kernel.AddScaled(sum, weight, row)
			}
		}
	}
	return sum
}

// volley returns the first three peaks of the polyspike in the middle of a row, or nil.
func volley(row []float32, rate float64) []int {
	const window, reach, share, smoothing = 0.2, 0.03, 0.4, 0.004
	t := timing{rate, len(row)}
	x := runningMean(row, int(smoothing*rate)) // which takes ripples away
	if mean := runningMean(row, t.count(2*reach)); x[t.centre()] < mean[t.centre()] {
		for i := range x {
			x[i] = -x[i]
		}
	}
	var peaks []int
	var sharpness []float32
	var own float32
	var ends [2]float32
	for n, i := t.count(reach), 1; i < len(x)-1; i++ {
		if x[i] <= x[i-1] || x[i] < x[i+1] {
			continue
		}
		sharp := x[i] - max(trough(x, i, -1, n), trough(x, i, 1, n))
		switch offset := float64(i-t.centre()) / rate; {
		case offset <= -backgroundSeconds:
			ends[0] = max(ends[0], sharp)
		case offset >= backgroundSeconds:
			ends[1] = max(ends[1], sharp)
		case math.Abs(offset) <= reach/2:
			own = max(own, sharp)
			fallthrough
		default:
			peaks, sharpness = append(peaks, i), append(sharpness, sharp)
		}
	}
	var large []int
	for k, i := range peaks {
		if own > 0 && sharpness[k] >= max(share*own, 1.5*min(ends[0], ends[1])) {
			large = append(large, i)
		}
	}
	for k := 2; k < len(large); k++ {
		near := t.count(reach / 2)
		if large[k]-large[k-2] <= t.count(window) && slices.ContainsFunc(large[k-2:k+1], func(i int) bool { return max(i-t.centre(), t.centre()-i) <= near }) {
			return large[k-2 : k+1]
		}
	}
	return nil
}

// trough is the lowest value within n steps of a peak, before any that is higher.
func trough(x []float32, peak, step, n int) float32 {
	lowest := x[peak]
	for i := peak + step; n > 0 && i >= 0 && i < len(x) && x[i] <= x[peak]; i, n = i+step, n-1 {
		lowest = min(lowest, x[i])
	}
	return lowest
}

// runningMean averages each sample with so many on each side.
func runningMean(row []float32, half int) []float32 {
	sums, mean := make([]float64, len(row)+1), make([]float32, len(row))
	for i, v := range row {
		sums[i+1] = sums[i] + float64(v)
	}
	for i := range mean {
		from, to := max(i-half, 0), min(i+half+1, len(row))
		mean[i] = float32((sums[to] - sums[from]) / float64(to-from))
	}
	return mean
}
