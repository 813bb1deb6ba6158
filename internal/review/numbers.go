package review

import (
	"math"
	"slices"
)

// median sorts the values.
func median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// meanOf leaves out what is not finite, and is NaN where nothing is.
func meanOf(values []float32) float32 {
	var sum, n float32
	for _, v := range values {
		if !notFinite(v) {
			sum, n = sum+v, n+1
		}
	}
	return sum / n
}

func rootMeanSquare(x []float32) float64 {
	sum := 0.0
	for _, v := range x {
		sum += float64(v) * float64(v)
	}
	return math.Sqrt(sum / float64(len(x)))
}

func notFinite(v float32) bool { return !(math.Abs(float64(v)) <= math.MaxFloat32) }

// trueFirst orders true before false.
func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	}
	return 1
}
