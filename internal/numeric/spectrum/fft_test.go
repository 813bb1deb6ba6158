package spectrum

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
)

func noise(n int) []complex128 {
	rng, x := rand.New(rand.NewPCG(1, 1)), make([]complex128, n)
	for i := range x {
		x[i] = complex(rng.NormFloat64(), rng.NormFloat64())
	}
	return x
}

func TestFFTEqualsGonum(t *testing.T) {
	for n := 1; n < 4000; n = FastLength(n + 1) {
		x := noise(n)
		want := fourier.NewCmplxFFT(n).Coefficients(nil, x)
		got, _ := NewFFT(n).Transform(x, make([]complex128, n))
		if !slices.EqualFunc(got, want, func(a, b complex128) bool { return cmplx.Abs(a-b) < 1e-10 }) {
			t.Errorf("length %d differs", n)
		}
	}
}

func TestFastLength(t *testing.T) {
	for n, want := range map[int]int{0: 1, 7: 8, 11: 12, 1000: 1000, 1001: 1024} {
		if got := FastLength(n); got != want {
			t.Errorf("from %d: got %d, want %d", n, got, want)
		}
	}
}

func BenchmarkFFT(b *testing.B) {
	const n = 2000
	x, work, scratch := noise(n), make([]complex128, n), make([]complex128, n)
	b.Run("own", func(b *testing.B) {
		fft := NewFFT(n)
		for b.Loop() {
			copy(work, x)
			fft.Transform(work, scratch)
		}
	})
	b.Run("gonum", func(b *testing.B) {
		fft := fourier.NewCmplxFFT(n)
		for b.Loop() {
			fft.Coefficients(work, x)
		}
	})
}
