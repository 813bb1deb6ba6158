package artefact

import (
	"math"
	"math/cmplx"
	"slices"

	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/spectrum"
)

// phaseReach is the number of envelope values on either side from which the phase of the mains is taken: 2 s.
const phaseReach = 80

// subtractTone removes a tone of steady phase and any amplitude from x, if it is there.
//
// The envelope is split into a part in phase with the tone and a part in quadrature. Hum is all in the
// first, and the brain's activity is equally in both, so the second shows how much of the first to leave.
func subtractTone(x []float32, hz, rate float64) {
	window, hop := hann(count(0.1, rate)), slowHop(rate)
	if len(x) < len(window)+2*hop {
		return
	}
	z := envelope(x, window, hop, hz/rate)
	// At the Nyquist frequency a tone is its own mirror image, and is measured twice.
	if math.Abs(rate-2*hz) < 1 {
		for k := range z {
			z[k] /= 2
		}
	}
	carrier := carrierOf(z)
	inPhase, quadrature := make([]float64, len(z)), make([]float64, len(z))
	for k := range z {
		v := z[k] * cmplx.Conj(carrier[k])
		inPhase[k], quadrature[k] = real(v), imag(v)
	}
	amplitude := toneEnvelope(inPhase, quadrature)
	if amplitude == nil {
		return
	}
	// The window and the interpolation below both blunt a swelling tone, by their variance in hops.
	blunting := (0.0327*math.Pow(float64(len(window))/float64(hop), 2) + 1.0/6) / 2
	for k := range z {
		middle := min(max(k, 1), len(z)-2)
		bend := amplitude[middle-1] - 2*amplitude[middle] + amplitude[middle+1]
		z[k] = spectrum.Scale(amplitude[k]-blunting*bend, carrier[k])
	}
	turn, step := complex(1, 0), spectrum.Turn(hz/rate)
	centre, perSample := float64(len(window)-1)/2, 1/float64(hop)
	for i := range x {
		position := (float64(i) - centre) * perSample
		k := min(max(int(position), 0), len(z)-2)
		x[i] -= float32(real((z[k] + spectrum.Scale(position-float64(k), z[k+1]-z[k])) * turn))
		turn *= step
	}
}

// envelope returns the complex amplitude at a frequency, in cycles a sample, in windows hop samples apart.
func envelope(x, window []float32, hop int, cycles float64) []complex128 {
	cos, sin := make([]float32, len(window)), make([]float32, len(window))
	for i, w := range window {
		wave := spectrum.Scale(2*float64(w), spectrum.Turn(-cycles*float64(i)))
		cos[i], sin[i] = float32(real(wave)), float32(imag(wave))
	}
	z := make([]complex128, (len(x)-len(window))/hop+1)
	turn, step := complex(1, 0), spectrum.Turn(-cycles*float64(hop))
	for k := range z {
		piece := x[k*hop:][:len(window)]
		z[k] = turn * complex128(complex(kernel.Dot(piece, piece[0], cos), kernel.Dot(piece, piece[0], sin)))
		turn *= step
	}
	return z
}

// carrierOf returns the slowly moving phase of an envelope, as numbers of size 1.
func carrierOf(z []complex128) []complex128 {
	re, im := make([]float64, len(z)), make([]float64, len(z))
	for k, v := range z {
		re[k], im[k] = real(v), imag(v)
	}
	re, im = smooth(re, phaseReach, 2), smooth(im, phaseReach, 2)
	carrier := make([]complex128, len(z))
	for k := range carrier {
		size := math.Sqrt(re[k]*re[k]+im[k]*im[k]) + math.SmallestNonzeroFloat32
		carrier[k] = complex(re[k]/size, im[k]/size)
	}
	return carrier
}

// toneEnvelope returns the smoothest amplitude that leaves no more in phase than in quadrature,
// or nil where that is so already.
func toneEnvelope(inPhase, quadrature []float64) []float64 {
	noise := make([]float64, len(quadrature))
	for k, v := range quadrature {
		noise[k] = v * v
	}
	noise = movingMean(noise, phaseReach/2)
	// left is the power of what a fit leaves, with quiet and loud moments weighed alike.
	left := func(values, fit []float64) float64 {
		sum := 0.0
		for k, v := range values {
			sum += (v - fit[k]) * (v - fit[k]) / (math.Abs(noise[k]) + 1e-6)
		}
		return sum
	}
	nothing := make([]float64, len(inPhase))
	if left(inPhase, nothing) < 2*left(quadrature, nothing) {
		return nil
	}
	for reach := 2 * phaseReach; reach >= 2; reach = 2 * reach / 3 {
		fit := smooth(inPhase, reach, 5)
		if left(inPhase, fit) < 1.4*left(quadrature, smooth(quadrature, reach, 5)) {
			return fit
		}
	}
	return inPhase
}

// smooth is a triangular mean over reach values on either side. What that leaves is smoothed
// and added back in each further pass, so that slow changes pass whole.
func smooth(values []float64, reach, passes int) []float64 {
	fit, rest := make([]float64, len(values)), slices.Clone(values)
	for range passes {
		for k, v := range movingMean(movingMean(rest, reach/2), reach/2) {
			fit[k] += v
			rest[k] -= v
		}
	}
	return fit
}

// movingMean is the mean over reach values on either side, or as many as there are.
func movingMean(values []float64, reach int) []float64 {
	means := make([]float64, len(values))
	sum, from, to := 0.0, 0, 0
	for k := range means {
		for ; to < min(len(values), k+reach+1); to++ {
			sum += values[to]
		}
		for ; from < k-reach; from++ {
			sum -= values[from]
		}
		means[k] = sum / float64(to-from)
	}
	return means
}
