package detect

import (
	"math"
	"math/cmplx"
	"slices"

	"ictus/internal/numeric/order"
	"ictus/internal/numeric/spectrum"
)

const (
	peakReachSeconds = 0.06
	// The SDs of two Gaussian smoothers. The fine one removes noise and ripples and
	// keeps a spike; the coarse one keeps only the slow waves.
	fineSeconds, coarseSeconds = 0.0025, 0.025
)

// Peak returns the index of the sharp peak, of either sign, within 60 ms of the
// sample around: the turning point that stands furthest from the slow waves under
// it. Where there is none, it returns around, brought within x.
func Peak(x []float32, rate float64, around int) int {
	around = max(0, min(around, len(x)-1))
	if len(x) == 0 || spectrum.CheckRate(rate) != nil {
		return around
	}
	reach := int(peakReachSeconds * rate)
	fine, coarse := gaussian(fineSeconds*rate), gaussian(coarseSeconds*rate)
	best, height := around, 0.0
	from, to := max(around-reach, 1), min(around+reach, len(x)-2)
	// Measured from one level, a flat signal is exactly 0 whatever the weights.
	level := x[around]
	if !usable(level) {
		level = 0
	}
	before, now := smoothed(x, level, from-1, fine), smoothed(x, level, from, fine)
	for i := from; i <= to; i++ {
		after := smoothed(x, level, i+1, fine)
		if turns := now != before && (now-before)*(now-after) >= 0; turns && usable(x[i]) {
			if h := math.Copysign(1, now-before) * (now - smoothed(x, level, i, coarse)); h > height {
				best, height = i, h
			}
		}
		before, now = now, after
	}
	return best
}

// gaussian returns a bell of sd samples, cut at three of them.
func gaussian(sd float64) []float64 {
	half := int(3 * sd)
	bell := make([]float64, 2*half+1)
	for i := range half + 1 {
		z := float64(i) / sd
		bell[half+i] = math.Exp(-z * z / 2)
		bell[half-i] = bell[half+i]
	}
	return bell
}

// smoothed is the weighted mean of the usable samples about at, less level.
func smoothed(x []float32, level float32, at int, bell []float64) float64 {
	var sum, weight float64
	first := at - len(bell)/2
	for i := max(first, 0); i < min(first+len(bell), len(x)); i++ {
		if usable(x[i]) {
			sum, weight = sum+bell[i-first]*float64(x[i]-level), weight+bell[i-first]
		}
	}
	return sum / weight
}

// moveToPeak puts a spike on the sharp peak near its Time, and sets its Amplitude
// from the median of the half second about it.
func (h *Hit) moveToPeak(x []float32, rate, mains float64) {
	at, half := min(int(math.Round(h.Time*rate)), len(x)-1), int(rate/4)
	first := max(at-half, 0)
	near := slices.Clone(x[first:min(at+half+1, len(x))])
	removeHum(near, rate, mains)
	peak := Peak(near, rate, at-first)
	top := near[peak]
	const baselineValues = 64
	spread := near[:0]
	for i := 0; i < len(near); i += max(1, len(near)/baselineValues) {
		spread = append(spread, near[i])
	}
	slices.Sort(spread) // in place, so that no copy is made for each event
	h.Time, h.Amplitude = float64(first+peak)/rate, float64(top-order.Quantile(spread, 0.5, order.Above))
}

// removeHum subtracts the mains. It is measured on the slope of x, which drift
// hardly reaches, under a taper that is 0 at both ends and in the middle, where
// the spike is.
func removeHum(x []float32, rate, mains float64) {
	if mains == 0 || mains > 0.49*rate {
		return
	}
	step, taperStep := spectrum.Turn(mains/rate), spectrum.Turn(1/float64(len(x)))
	var sum complex128
	var weight float64
	for i, wave, taper := 1, step, taperStep; i < len(x); i, wave, taper = i+1, wave*step, taper*taperStep {
		w := imag(taper) * imag(taper)
		sum, weight = sum+spectrum.Scale(w*float64(x[i]-x[i-1]), cmplx.Conj(wave)), weight+w
	}
	hum := spectrum.Scale(2/weight, sum) / (1 - cmplx.Conj(step))
	for i := range x {
		x[i] -= float32(real(hum))
		hum *= step
	}
}
