package envelope

import (
	"math/cmplx"

	"ictus/internal/numeric/spectrum"
)

// hilbert takes signals of one length to their analytic signals.
type hilbert struct {
	fft  *spectrum.FFT
	a, b []complex128
}

// newHilbert leaves room for a second of silence, which keeps the two ends apart.
func newHilbert(samples int, rate float64) *hilbert {
	n := spectrum.FastLength(samples + int(rate) + 1)
	return &hilbert{spectrum.NewFFT(n), make([]complex128, n), make([]complex128, n)}
}

// analytic returns the conjugate of x's analytic signal, valid until the next call.
func (h *hilbert) analytic(x []float32) []complex128 {
	clear(h.a)
	for i, v := range x {
		h.a[i] = complex(float64(v), 0)
	}
	bins, spare := h.fft.Transform(h.a, h.b)
	n := len(bins)
	for k, v := range bins[:(n+1)/2] {
		bins[k] = spectrum.Scale(2/float64(n), cmplx.Conj(v))
	}
	bins[0] /= 2
	clear(bins[(n+1)/2:])
	z, _ := h.fft.Transform(bins, spare)
	return z[:len(x)]
}

// Amplitude returns the magnitude of the analytic signal of x, which is already
// band-passed and sampled at rate Hz: the outline of its oscillation.
func Amplitude(x []float32, rate float64) ([]float32, error) {
	if err := spectrum.CheckRate(rate); err != nil {
		return nil, err
	}
	amplitude := make([]float32, len(x))
	for i, v := range newHilbert(len(x), rate).analytic(x) {
		amplitude[i] = float32(cmplx.Abs(v))
	}
	return amplitude, nil
}
