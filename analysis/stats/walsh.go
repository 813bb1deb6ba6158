package stats

import (
	"fmt"
	"math"
	"slices"
)

// Walsh is the nonparametric outlier test of Walsh (1959). It returns +1 if
// value is an outlier above the background, -1 if below, and otherwise 0.
//
// With value and background sorted together as X(1)..X(n), c = ⌈√(2n)⌉,
// b² = 1/alpha and a = (1 + b√((c-b²)/(c-1))) / (c-b²-1), the largest is an
// outlier if X(n) - (1+a) X(n-1) + a X(n-c) > 0, and the smallest in mirror.
//
// The level alpha holds for each side, for independent samples, and for a value
// chosen before looking. A level of 0.05 needs n ≥ 221, and 0.10 needs n ≥ 61.
// Background values that are NaN are left out.
func Walsh(value float64, background []float64, alpha float64) (int, error) {
	if !(alpha > 0 && alpha < 1) {
		return 0, fmt.Errorf("the level of Walsh's test must lie between 0 and 1, not %g", alpha)
	}
	sorted := slices.DeleteFunc(slices.Clone(background), math.IsNaN)
	slices.Sort(sorted)
	last := len(sorted) - 1
	c, a, ok := walshFactors(len(sorted)+1, alpha)
	switch {
	case !ok || c > len(sorted):
		return 0, fmt.Errorf("%d background values are too few for Walsh's test at the level %g: give more, or a higher level", len(sorted), alpha)
	case value > sorted[last]+a*(sorted[last]-sorted[last+1-c]):
		return 1, nil
	case value < sorted[0]-a*(sorted[c-1]-sorted[0]):
		return -1, nil
	}
	return 0, nil
}

func walshFactors(n int, alpha float64) (c int, a float64, ok bool) {
	root, b2 := math.Ceil(math.Sqrt(2*float64(n))), 1/alpha
	return int(root), (1 + math.Sqrt(b2*(root-b2)/(root-1))) / (root - b2 - 1), root > b2+1
}
