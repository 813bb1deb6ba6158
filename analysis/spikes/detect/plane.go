package detect

import "math"

const (
	// A row's background is measured over this long, about knots that are
	// knotSeconds apart.
	backgroundSeconds, knotSeconds = 15, 1
)

// row is one frequency of the time-frequency plane.
type row struct {
	hz, rate float64
	// power is in units of the background once whiten has run, and µV² before.
	power []float32
	// squares holds the real part, squared.
	squares []float32
	// variance is that of the background's real part at each knot, in µV².
	variance []float64
}

// whiten divides the power by the local variance of the real part.
func (r *row) whiten() {
	n := len(r.power)
	window, step := min(int(backgroundSeconds*r.rate), n), r.knotStep()
	r.variance = resized(r.variance, (n-1)/step+2)
	var h histogram
	from, to := 0, 0
	for k := range r.variance {
		first := min(max(k*step-window/2, 0), n-window)
		h.add(r.squares[to:first+window], 1)
		h.add(r.squares[from:first], -1)
		from, to = first, first+window
		r.variance[k] = h.trimmedMean(window)
	}
	for k := 0; k*step < n; k++ {
		gain := 1 / r.variance[k]
		slope := (1/r.variance[k+1] - gain) / float64(step)
		part := r.power[k*step : min((k+1)*step, n)]
		for i := range part {
			part[i] *= float32(gain)
			gain += slope
		}
	}
}

func (r *row) knotStep() int { return int(knotSeconds * r.rate) }

// unwhitenedAt returns the power at a time in seconds, in µV².
func (r *row) unwhitenedAt(t float64) float64 {
	knot, share := math.Modf(min(t*r.rate, float64(len(r.power)-1)) / float64(r.knotStep()))
	return r.at(t) / ((1-share)/r.variance[int(knot)] + share/r.variance[int(knot)+1])
}

// logs returns the log power at i and on either side. That of a blob is close to
// a parabola.
func (r *row) logs(i int) (before, at, after float64) {
	return math.Log(float64(r.power[i-1])), math.Log(float64(r.power[i])), math.Log(float64(r.power[i+1]))
}

// at returns the power at a time in seconds.
func (r *row) at(t float64) float64 {
	i := min(max(int(t*r.rate+0.5), 1), len(r.power)-2)
	a, b, c := r.logs(i)
	return math.Exp(parabola(a, b, c, min(max(t*r.rate-float64(i), -1), 1)))
}

// width returns the seconds for which the power about the maximum at i stays over
// half of top. It is 0 if the power rises past that maximum meanwhile.
func (r *row) width(i int, top float64) float64 {
	var samples float64
	for _, step := range [...]int{-1, 1} {
		j := i
		for ; j+step >= 0 && j+step < len(r.power); j += step {
			next := float64(r.power[j+step])
			if r.power[j+step] > r.power[i] {
				return 0
			}
			if next < top/2 {
				// The modulus is nearly straight at this height.
				inside := math.Sqrt(float64(r.power[j]))
				samples += (inside - math.Sqrt(top/2)) / (inside - math.Sqrt(next))
				break
			}
		}
		samples += float64(step * (j - i))
	}
	return samples / r.rate
}

// histogram holds squared values in bins of about an eighth of an octave, which
// the leading bits of a float32 number.
type histogram struct {
	bins [1 << (31 - binShift)]struct{ count, sum float64 }
}

const binShift = 20

// add puts the squares in, or takes them out with a sign of -1.
func (h *histogram) add(squares []float32, sign float64) {
	for _, v := range squares {
		bin := &h.bins[math.Float32bits(v)<<1>>(binShift+1)]
		bin.count += sign
		bin.sum += sign * float64(v)
	}
}

// trimmedMean returns the variance of the n values without those over 1.5 IQR
// beyond the quartiles. A band-passed signal is symmetric about 0, so the quartiles
// are ± the median modulus, and the fences four times as far out: 16 times the
// median square, or 32 bins above it.
func (h *histogram) trimmedMean(n int) float64 {
	var count, sum float64
	fence := len(h.bins) - 1
	for b := 0; b <= fence; b++ {
		count, sum = count+h.bins[b].count, sum+h.bins[b].sum
		if count >= float64(n)/2 {
			fence = min(fence, b+4<<(23-binShift))
		}
	}
	const least = 1e-15 // µV², which keeps the whitened power finite
	return max(sum/count, least)
}
