package timefreq

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// smooth reports whether n has no prime factor over 5, which makes its FFT fast.
func smooth(n int) bool {
	for _, p := range []int{2, 3, 5} {
		for n > 1 && n%p == 0 {
			n /= p
		}
	}
	return n == 1
}

func nextSmooth(n int) int {
	for !smooth(n) {
		n++
	}
	return n
}

// foldLength chooses how many steps make one period of at least span samples. It
// prefers a period of whole samples with a fast FFT, and reports finding one.
func foldLength(span, step float64) (length int, whole bool) {
	least := nextSmooth(max(1, int(math.Ceil(span/step))))
	for m := least; m <= least+least/2; m = nextSmooth(m + 1) {
		period := float64(m) * step
		if n := math.Round(period); math.Abs(period-n) < 1e-7 && smooth(int(n)) {
			return m, true
		}
	}
	return least, false
}

// turn is exp(2πi cycles).
func turn(cycles float64) complex128 {
	sin, cos := math.Sincos(2 * math.Pi * (cycles - math.Round(cycles)))
	return complex(cos, sin)
}

// forward evaluates a signal's spectrum at the frequencies j/period for a run of
// bins j, with the time origin moved to a given sample position. A whole period
// takes one real FFT. Any other takes Bluestein's chirp transform, which writes
// jn as (j² + n² - (j-n)²)/2 and so turns the sum into a convolution.
type forward struct {
	firstBin int
	size     int          // of the FFT
	after    []complex128 // multiplies each bin
	before   []complex128 // multiplies each sample; nil for a whole period
	chirp    []complex128 // spectrum of the convolution's kernel
}

func newForward(samples, firstBin, lastBin int, period, origin float64, whole bool) *forward {
	f := &forward{firstBin: firstBin, size: int(math.Round(period)), after: make([]complex128, lastBin-firstBin+1)}
	for i := range f.after {
		f.after[i] = turn(float64(firstBin+i) * origin / period)
	}
	if whole {
		return f
	}
	square := func(n int) complex128 { return turn(-float64(n) * float64(n) / (2 * period)) }
	f.size = nextSmooth(samples + len(f.after))
	f.before = make([]complex128, samples)
	for n := range f.before {
		f.before[n] = square(n)
	}
	for i := range f.after {
		f.after[i] *= square(firstBin+i) / complex(float64(f.size), 0)
	}
	f.chirp = make([]complex128, f.size)
	for lag := 1 - samples; lag < len(f.after); lag++ {
		f.chirp[(lag+f.size)%f.size] = cmplx.Conj(square(firstBin + lag))
	}
	fourier.NewCmplxFFT(f.size).Coefficients(f.chirp, f.chirp)
	return f
}

// transformer returns a function that writes the spectrum of x, with samples
// that are not finite taken as zero, to dst. It owns its buffers, so one
// goroutine at a time may call it.
func (f *forward) transformer() func(dst []complex128, x []float32) {
	if f.before == nil {
		return f.realTransformer()
	}
	fft, buffer := fourier.NewCmplxFFT(f.size), make([]complex128, f.size)
	return func(dst []complex128, x []float32) {
		for n, v := range x {
			buffer[n] = f.before[n] * complex(finiteOrZero(v), 0)
		}
		clear(buffer[len(x):])
		fft.Coefficients(buffer, buffer)
		for i, c := range f.chirp {
			buffer[i] *= c
		}
		fft.Sequence(buffer, buffer)
		for i, c := range f.after {
			dst[i] = c * buffer[i]
		}
	}
}

func (f *forward) realTransformer() func(dst []complex128, x []float32) {
	fft, signal, half := fourier.NewFFT(f.size), make([]float64, f.size), make([]complex128, f.size/2+1)
	return func(dst []complex128, x []float32) {
		for n, v := range x {
			signal[n] = finiteOrZero(v)
		}
		clear(signal[len(x):])
		fft.Coefficients(half, signal)
		j := modulo(f.firstBin, f.size)
		for i, c := range f.after {
			if j < len(half) {
				dst[i] = c * half[j]
			} else {
				dst[i] = c * cmplx.Conj(half[f.size-j])
			}
			if j++; j == f.size {
				j = 0
			}
		}
	}
}

func modulo(a, n int) int { return (a%n + n) % n }

func finite(v float32) bool { return math.Abs(float64(v)) <= math.MaxFloat32 }

func finiteOrZero(v float32) float64 {
	if finite(v) {
		return float64(v)
	}
	return 0
}
