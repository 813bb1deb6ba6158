package artefact

import (
	"slices"

	"ictus/internal/numeric/kernel"
)

// interval is a range of indices, from inclusive and to exclusive.
type interval struct{ from, to int }

func (v interval) length() int { return v.to - v.from }

func (v interval) times(k int) interval { return interval{v.from * k, v.to * k} }

// runs returns the ranges over which the flags are set.
func runs(flags []bool) []interval {
	var found []interval
	for i, set := range flags {
		switch {
		case set && i > 0 && flags[i-1]:
			found[len(found)-1].to++
		case set:
			found = append(found, interval{i, i + 1})
		}
	}
	return found
}

func countSet(flags []bool) int {
	n := 0
	for _, set := range flags {
		if set {
			n++
		}
	}
	return n
}

// quantile is 0 where there are no values.
func quantile(values []float64, q float64) float64 {
	if len(values) == 0 {
		return 0
	}
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return sorted[int(q*float64(len(sorted)-1)+0.5)]
}

// mean is 0 where there are no values.
func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(max(1, len(values)))
}

func dot(a, b []float32) float64 { return float64(kernel.Dot(a, 0, b)) }

func energy(x []float32) float64 { return dot(x, x) }

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func abs(v float32) float32 { return max(v, -v) }

// resize returns a slice of n values, in the memory of buffer if that is large enough.
func resize[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }

// difference sets dst[i] to x[i]-x[i-1], and dst[0] to 0.
func difference(dst, x []float32) {
	if len(x) == 0 {
		return
	}
	copy(dst, x)
	dst[0] = 0
	kernel.AddScaled(dst[1:len(x)], -1, x[:len(x)-1])
}

// roughness is the energy of the second difference of x, which weighs its fastest activity.
func roughness(x []float32) float64 {
	sum := 0.0
	for i := 2; i < len(x); i++ {
		bend := float64(x[i] - 2*x[i-1] + x[i-2])
		sum += bend * bend
	}
	return sum
}
