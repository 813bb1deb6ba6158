package detect

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// predictorOrder is enough to follow two or three rhythms and the spectrum's slope.
	predictorOrder = 10
	// The predictor is fitted to this many samples on each side of a peak: about 0.75 s.
	predictorReach = 150
	// Within ownReach samples of a peak, the signal is taken to be the peak's own.
	ownReach = 16
)

// peakTemplates returns the slopes of bells that span spikes and sharp waves. Each is followed
// by zeros, into which the predictor's error spreads.
func peakTemplates(rate float64) [][]float64 {
	var templates [][]float64
	for _, sdSeconds := range []float64{0.005, 0.01, 0.02} {
		bell := gaussian(sdSeconds * rate)
		slope := make([]float64, len(bell)+1+predictorOrder)
		copy(slope, bell)
		floats.Sub(slope[1:len(bell)+1], bell)
		templates = append(templates, slope)
	}
	return templates
}

// surprise returns how much of the peak at an index the activity around it does not predict, in
// SDs. A linear predictor is fitted to the slope of that activity, and its error is matched with
// the templates. A rhythm predicts its own peaks, however tall, but not a spike among them.
func surprise(x []float32, at int, templates [][]float64) float64 {
	var slope, around, errors [2*predictorReach + 1]float64
	first, last := max(1-at, -predictorReach)+predictorReach, min(len(x)-1-at, predictorReach)+predictorReach
	for i := first; i <= last; i++ {
		slope[i] = float64(x[at-predictorReach+i] - x[at-predictorReach+i-1])
	}
	// Other spikes nearby are clipped, or a run of them would predict itself.
	limit := 2.5 * robustSD(slope[first:last+1])
	for i, v := range slope {
		if fromPeak := max(i-predictorReach, predictorReach-i); fromPeak > ownReach/2 {
			if math.Abs(v) > limit {
				v = math.Copysign(limit, v)
			}
			around[i] = v * float64(min(fromPeak-ownReach/2, predictorReach-fromPeak, ownReach)) / ownReach
		}
	}
	filter := errorFilter(around[:])
	convolve(errors[:], slope[:], filter)
	var best float64
	for _, template := range templates {
		var memory [predictorReach]float64
		matched := memory[:len(template)]
		convolve(matched, template, filter)
		centre, norm := (len(template)-predictorOrder-1)/2, math.Sqrt(floats.Dot(matched, matched))
		for shift := -2; shift <= 2; shift++ {
			best = max(best, math.Abs(floats.Dot(matched, errors[predictorReach+shift-centre:][:len(matched)]))/norm)
		}
	}
	return best / robustSD(errors[first:last+1])
}

// robustSD estimates an SD from the mean square root of the modulus, which outliers raise little.
func robustSD(x []float64) float64 {
	const gaussianShare = 0.676
	var sum float64
	for _, v := range x {
		sum += math.Sqrt(math.Abs(v))
	}
	mean := sum / float64(len(x))
	return mean*mean/gaussianShare + 1e-15
}

// errorFilter returns the filter that leaves what a linear predictor of x misses, by Levinson's recursion.
func errorFilter(x []float64) [predictorOrder + 1]float64 {
	// A little white noise keeps the filter from amplifying bands in which there is no signal.
	const noiseShare = 0.02
	var correlation [predictorOrder + 1]float64
	for lag := range correlation {
		correlation[lag] = floats.Dot(x[lag:], x[:len(x)-lag])
	}
	filter, residual := [predictorOrder + 1]float64{1}, (1+noiseShare)*correlation[0]+1e-30
	for order := 1; order <= predictorOrder; order++ {
		var reflection float64
		for k := range order {
			reflection -= filter[k] * correlation[order-k] / residual
		}
		previous := filter
		for k := 1; k <= order; k++ {
			filter[k] += reflection * previous[order-k]
		}
		residual *= 1 - reflection*reflection
	}
	return filter
}

// convolve adds x, passed through a causal filter, to dst, which is as long.
func convolve(dst, x []float64, filter [predictorOrder + 1]float64) {
	for lag, weight := range filter {
		floats.AddScaled(dst[lag:], weight, x[:len(x)-lag])
	}
}
