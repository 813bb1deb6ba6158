package timefreq

import "math"

// How many standard deviations of a wavelet count. Slow waves can be far larger
// than fast ones, so more are kept in frequency.
const (
	reach         = 5 // in time; the Gaussian has fallen to 4e-6
	spectralReach = 6 // 2e-8
)

// LogFrequencies returns n frequencies in equal ratios from low to high.
func LogFrequencies(low, high float64, n int) []float64 {
	frequencies := make([]float64, max(0, n))
	for i := range frequencies {
		frequencies[i] = low * math.Pow(high/low, float64(i)/float64(max(1, n-1)))
	}
	if n > 1 {
		frequencies[n-1] = high
	}
	return frequencies
}

// Padding is the signal, in seconds, that the longest wavelet reads on each side
// of a time.
func Padding(lowestHz, cycles float64) float64 { return reach * cycles / (2 * math.Pi * lowestHz) }

// morlet is a wavelet whose frequency is in cycles a sample.
type morlet struct{ frequency, cycles float64 }

// sigma is the envelope's standard deviation in samples.
func (m morlet) sigma() float64 { return m.cycles / (2 * math.Pi * m.frequency) }

// offset is the constant whose removal gives the wavelet a zero mean.
func (m morlet) offset() float64 { return math.Exp(-m.cycles * m.cycles / 2) }

// bins is the range, ends included, of the multiples of 1/period that the
// wavelet passes. It may reach below zero and above Nyquist.
func (m morlet) bins(period float64) (first, last int) {
	centre := m.frequency * period
	width := spectralReach * centre / m.cycles
	// The term that removes the mean is a second, smaller Gaussian about zero.
	low := centre - width
	if m.cycles < spectralReach {
		low = -width
	}
	return int(math.Floor(low)), int(math.Ceil(centre + width))
}

// energy is the sum of |w|² over the samples of the unscaled wavelet.
func (m morlet) energy() float64 {
	sigma, offset := m.sigma(), m.offset()
	stride := max(1, math.Floor(sigma/4)) // ample for so smooth a sum
	sum := (1 - offset) * (1 - offset)
	for t := stride; t < reach*sigma; t += stride {
		sum += 2 * (1 + offset*offset - 2*offset*math.Cos(2*math.Pi*m.frequency*t)) * math.Exp(-t*t/(sigma*sigma))
	}
	return sum * stride
}

// response is the wavelet's Fourier transform, which is real, over its bins. It
// includes the 1/period of the inverse transform.
func (m morlet) response(period float64) []float32 {
	first, last := m.bins(period)
	scale := math.Sqrt(2/m.energy()) * m.sigma() * math.Sqrt(2*math.Pi) / period
	perBin := m.cycles / (m.frequency * period)
	gains := make([]float32, last-first+1)
	for i := range gains {
		// exp(-(u-c)²/2) - exp(-c²/2) exp(-u²/2), with u in standard deviations.
		u := float64(first+i) * perBin
		gain := math.Exp(-(u - m.cycles) * (u - m.cycles) / 2)
		if u*m.cycles < 20 {
			gain -= math.Exp(-(m.cycles*m.cycles + u*u) / 2)
		}
		gains[i] = float32(scale * gain)
	}
	return gains
}
