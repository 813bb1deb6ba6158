package timefreq

import (
	"math"
	"math/cmplx"

	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/spectrum"
)

// foldLength chooses how many steps make one period of at least span samples. It
// prefers a period of whole samples with a fast FFT, and reports finding one.
func foldLength(span, step float64) (length int, whole bool) {
	least := spectrum.FastLength(int(math.Ceil(span / step)))
	for m := least; m <= least+least/2; m = spectrum.FastLength(m + 1) {
		period := float64(m) * step
		if n := math.Round(period); math.Abs(period-n) < 1e-7 && spectrum.FastLength(int(n)) == int(n) {
			return m, true
		}
	}
	return least, false
}

// forward evaluates a signal's spectrum at the frequencies j/period for a run of
// bins j, with the time origin moved to a given sample position. A whole period
// takes one FFT. Any other takes Bluestein's chirp transform, which writes jn as
// (j² + n² - (j-n)²)/2 and so turns the sum into a convolution.
type forward struct {
	firstBin int
	size     int // of the FFT
	fft      *spectrum.FFT
	after    []complex128 // multiplies each bin
	before   []complex128 // multiplies each sample; nil for a whole period
	chirp    []complex128 // spectrum of the convolution's kernel
}

func newForward(samples, firstBin, lastBin int, period, origin float64, whole bool) *forward {
	f := &forward{firstBin: firstBin, after: make([]complex128, lastBin-firstBin+1)}
	for i := range f.after {
		f.after[i] = spectrum.Turn(float64(firstBin+i) * origin / period)
	}
	if whole {
		f.size = int(math.Round(period))
		f.fft = spectrum.NewFFT(f.size)
		return f
	}
	f.size = spectrum.FastLength(samples + len(f.after))
	f.fft = spectrum.NewFFT(f.size)
	square := func(n int) complex128 { return spectrum.Turn(-float64(n) * float64(n) / (2 * period)) }
	f.before = make([]complex128, samples)
	for n := range f.before {
		f.before[n] = square(n)
	}
	for i := range f.after {
		f.after[i] *= spectrum.Scale(1/float64(f.size), square(firstBin+i))
	}
	f.chirp = make([]complex128, f.size)
	for lag := 1 - samples; lag < len(f.after); lag++ {
		f.chirp[(lag+f.size)%f.size] = cmplx.Conj(square(firstBin + lag))
	}
	f.chirp, _ = f.fft.Transform(f.chirp, make([]complex128, f.size))
	return f
}

// transform writes the spectrum of x to dst, taking samples that are not finite
// as zero. It works in a and b, which have the FFT's size.
func (f *forward) transform(dst []complex128, x []float32, a, b []complex128) {
	clear(a)
	for n, v := range x {
		if kernel.Finite(v) {
			a[n] = complex(float64(v), 0)
		}
	}
	for n, c := range f.before {
		a[n] *= c
	}
	a, b = f.fft.Transform(a, b)
	if f.chirp == nil {
		j := (f.firstBin%f.size + f.size) % f.size
		for i, c := range f.after {
			dst[i] = c * a[j]
			if j++; j == f.size {
				j = 0
			}
		}
		return
	}
	// Conjugating on both sides of a transform inverts it.
	for i, c := range f.chirp {
		a[i] = cmplx.Conj(c * a[i])
	}
	a, _ = f.fft.Transform(a, b)
	for i, c := range f.after {
		dst[i] = c * cmplx.Conj(a[i])
	}
}
