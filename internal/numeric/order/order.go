// Package order finds medians and quantiles. It never reorders the values that it is
// given. It sorts a copy of them, unless they are in rising order already.
package order

import (
	"math"
	"slices"
)

// Number is a type whose values can be put in order and averaged.
type Number interface {
	~int | ~int32 | ~float32 | ~float64
}

// Rule says what a quantile is where it falls between two of the n values.
// Below, ranks count from 0.
type Rule int

const (
	// Linear interpolates at the rank q(n-1), as NumPy and R do by default.
	// For whole numbers, the result is cut to a whole number.
	Linear Rule = iota
	// Lower rounds the rank q(n-1) down. Of two middle values it takes the smaller.
	Lower
	// Nearest rounds the rank q(n-1) to the nearest. Of two middle values it takes the larger.
	Nearest
	// Above takes the first value with more than the share q of the values at or below it,
	// which has the rank qn rounded down. Of two middle values it takes the larger.
	Above
)

// Median returns the middle value, or the mean of the two middle values. It is 0 for no values.
func Median[T Number](values []T) float64 {
	n := len(values)
	if n == 0 {
		return 0
	}
	values = sorted(values)
	return (float64(values[(n-1)/2]) + float64(values[n/2])) / 2
}

// Quantile returns the value that has the share q of the values below it, for q from 0 to 1.
// It is 0 for no values. NaN counts as less than any number.
func Quantile[T Number](values []T, q float64, rule Rule) T {
	n := len(values)
	if n == 0 {
		return 0
	}
	values = sorted(values)
	rank := q * float64(n-1)
	switch rule {
	case Lower:
		return values[int(rank)]
	case Nearest:
		return values[int(rank+0.5)]
	case Above:
		return values[min(int(q*float64(n)), n-1)]
	default:
		low, high := values[int(rank)], values[int(math.Ceil(rank))]
		return low + T((rank-math.Floor(rank))*float64(high-low))
	}
}

func sorted[T Number](values []T) []T {
	if slices.IsSorted(values) {
		return values
	}
	values = slices.Clone(values)
	slices.Sort(values)
	return values
}
