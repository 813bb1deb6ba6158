package component

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"ictus/internal/numeric/spectrum"
)

const (
	spectrumPoints = 60
	lowestHz       = 2.0
	highestHz      = 250.0
	// silence is the power density given to a flat signal.
	silence = 1e-30
)

// plan cuts signals into Hann frames of about half a second that overlap by half.
type plan struct {
	rate  float64
	hop   int
	taper []float64
	fft   *spectrum.FFT
	// binHz is the spacing of the bins, which end at topHz.
	binHz, topHz float64
}

func topHz(rate float64) float64 { return min(highestHz, 0.45*rate) }

func newPlan(rate float64) plan {
	n := spectrum.FastLength(int(rate / lowestHz))
	p := plan{rate: rate, hop: n / 2, taper: make([]float64, n), fft: spectrum.NewFFT(n), binHz: rate / float64(n), topHz: topHz(rate)}
	for i := range p.taper {
		p.taper[i] = 1 - math.Cos(2*math.Pi*float64(i)/float64(n))
	}
	floats.Scale(math.Sqrt(2/rate)/floats.Norm(p.taper, 2), p.taper)
	return p
}

func (p plan) seconds() float64 { return float64(len(p.taper)) / p.rate }

func (p plan) stepSeconds() float64 { return float64(p.hop) / p.rate }

// frameFrom is the first frame that starts at or after a time.
func (p plan) frameFrom(seconds float64) int { return int(math.Ceil(seconds / p.stepSeconds())) }

func (p plan) bin(hz float64) int { return int(math.Round(hz / p.binHz)) }

// spectrogram is power density, frame x bin.
type spectrogram [][]float64

// spectrogram transforms two frames at once, as real and imaginary parts.
func (p plan) spectrogram(x []float32) spectrogram {
	n := len(p.taper)
	if len(x) < n {
		return nil
	}
	s := make(spectrogram, (len(x)-n)/p.hop+1)
	bins := p.bin(p.topHz) + 2
	power := make([]float64, len(s)*bins)
	z, scratch := make([]complex128, n), make([]complex128, n)
	for i := range s {
		s[i] = power[i*bins:][:bins]
	}
	for i := 0; i < len(s); i += 2 {
		j := min(i+1, len(s)-1)
		a, b := x[i*p.hop:][:n], x[j*p.hop:][:n]
		meanA, meanB := level(a), level(b)
		for t, w := range p.taper {
			z[t] = complex(w*(float64(a[t])-meanA), w*(float64(b[t])-meanB))
		}
		z, scratch = p.fft.Transform(z, scratch)
		for k := 1; k < bins; k++ {
			sum, difference := z[k]+z[n-k], z[k]-z[n-k]
			s[i][k] = (real(sum)*real(sum) + imag(difference)*imag(difference)) / 4
			s[j][k] = (imag(sum)*imag(sum) + real(difference)*real(difference)) / 4
		}
	}
	return s
}

func level(x []float32) float64 {
	var sum float64
	for _, v := range x {
		sum += float64(v)
	}
	return sum / float64(len(x))
}

// mean is Welch's estimate.
func (s spectrogram) mean() []float64 {
	mean := make([]float64, len(s[0]))
	for _, frame := range s {
		floats.AddScaled(mean, 1/float64(len(s)), frame)
	}
	return mean
}

func logFrequencies(rate float64) []float64 {
	return floats.LogSpan(make([]float64, spectrumPoints), lowestHz, topHz(rate))
}

// decibels resamples a density. Each point averages the bins about it with a
// triangle that reaches its neighbours, so no line falls between two points.
func (p plan) decibels(density, frequencies []float64) []float64 {
	spacing := frequencies[1]/frequencies[0] - 1
	db := make([]float64, len(frequencies))
	for i, hz := range frequencies {
		centre := hz / p.binHz
		reach := max(1, spacing*centre)
		var sum, weights float64
		for k := max(1, int(centre-reach)); k < len(density) && float64(k) < centre+reach; k++ {
			w := max(0, 1-math.Abs(float64(k)-centre)/reach)
			sum, weights = sum+w*density[k], weights+w
		}
		db[i] = decibel(sum / weights)
	}
	return db
}

func decibel(power float64) float64 { return 10 * math.Log10(max(power, silence)) }
