// Package lagged sums chosen samples of a signal at many lags at once. It has a
// portable form, and an AVX2 form that is chosen at run time.
package lagged

//go:generate go run ./generate -out lagged_amd64.s -stubs stubs_amd64.go -pkg lagged

// Block is the number of lags in one call: what the vector registers hold.
const Block = 56

// Sums holds the plain sums, then the weighted ones, for each lag.
type Sums = [2][Block]float32

var sum = sumPortable

// Sum sets dst[0][lag] to Σ y[times[i]+lag] and dst[1][lag] to
// Σ weights[i]*y[times[i]+lag]. The times must rise; only the first and last
// are checked against y.
func Sum(dst *Sums, y []float32, times []int32, weights []float32) {
	if len(times) == 0 {
		*dst = Sums{}
		return
	}
	_, _ = y[times[0]], y[times[len(times)-1]+Block-1]
	sum(dst, y, times, weights[:len(times):len(weights)])
}

func sumPortable(dst *Sums, y []float32, times []int32, weights []float32) {
	for lag := 0; lag < Block; lag += 4 {
		var a, b, c, d, wa, wb, wc, wd float32
		for i, t := range times {
			v, w := (*[4]float32)(y[int(t)+lag:]), weights[i]
			a, b, c, d = a+v[0], b+v[1], c+v[2], d+v[3]
			wa, wb, wc, wd = wa+w*v[0], wb+w*v[1], wc+w*v[2], wd+w*v[3]
		}
		copy(dst[0][lag:], []float32{a, b, c, d})
		copy(dst[1][lag:], []float32{wa, wb, wc, wd})
	}
}
