package kernel

import "math"

// The implementations in use.
var (
	addScaled = addScaledPortable
	dot       = dotPortable
	minMax    = minMaxPortable
)

// AddScaled adds weight*src[i] to each dst[i].
func AddScaled(dst []float32, weight float32, src []float32) {
	addScaled(dst, weight, src[:len(dst):len(src)])
}

func addScaledPortable(dst []float32, weight float32, src []float32) {
	for i, v := range src {
		dst[i] += float32(weight * v) // unfused, so that equal and opposite terms cancel
	}
}

// Dot returns the sum of (x[i]-level)*weights[i]. Taking a level near the
// values of x keeps an offset from using up the precision.
func Dot(x []float32, level float32, weights []float32) float32 {
	return dot(x, level, weights[:len(x):len(weights)])
}

func dotPortable(x []float32, level float32, weights []float32) float32 {
	var sum float64
	for i, v := range x {
		sum += float64((v - level) * weights[i])
	}
	return float32(sum)
}

// MinMax sets low[c] and high[c] to the extremes of src[edges[c]:edges[c+1]].
// NaN values are passed over, and a range with nothing else gives NaN.
func MinMax(low, high, src []float32, edges []int) {
	if len(edges) < 2 {
		return
	}
	previous := 0
	for _, edge := range edges {
		if edge < previous || edge > len(src) {
			panic("kernel: edges must rise and lie within the source")
		}
		previous = edge
	}
	n := len(edges) - 1
	minMax(low[:n:len(low)], high[:n:len(high)], src, edges)
}

func minMaxPortable(low, high, src []float32, edges []int) {
	for c := range low {
		lo, hi := float32(math.Inf(1)), float32(math.Inf(-1))
		for _, v := range src[edges[c]:edges[c+1]] {
			if v < lo {
				lo = v
			}
			if v > hi {
				hi = v
			}
		}
		if lo > hi {
			lo, hi = float32(math.NaN()), float32(math.NaN())
		}
		low[c], high[c] = lo, hi
	}
}

// Finite reports whether v is neither NaN nor infinite.
func Finite(v float32) bool { return math.Abs(float64(v)) <= math.MaxFloat32 }
