package epileptogenicity

import (
	"math"
	"math/cmplx"
)

// How far power drifts in a band, beside the default band. The figures were fitted to normal intracranial EEG.
const (
	// The chance variation of a feature falls with the number of its bins and the drift does not.
	defaultBins  = 37
	binsExponent = 0.08
	// The rhythms under rhythmsTo Hz wax and wane, so a band that reaches them drifts more.
	rhythmsTo    = 30
	rhythmsDrift = 1.2
)

// Noise says how the features of one band vary where nothing happens. It bears on p and
// on thresholds, and never on t. The zero value serves DefaultBand.
type Noise struct {
	overlap overlap
	drift   float64 // 1 for the default band
}

func newNoise(bins []int) Noise {
	n := Noise{overlap: overlapOf(bins), drift: math.Pow(float64(len(bins))/defaultBins, binsExponent)}
	if bins[0] < rhythmsTo {
		n.drift *= rhythmsDrift
	}
	return n
}

func (n Noise) orDefault() Noise {
	if n == (Noise{}) {
		return Noise{overlap: publishedOverlap, drift: 1}
	}
	return n
}

// overlap is the correlation of the features of windows one and two steps apart, on stationary noise.
type overlap [2]float64

// publishedOverlap defines t. It follows from MapWindow, MapStep and the taper, for a wide band.
var publishedOverlap = overlap{0.59, 0.11}

// inflation is the factor by which overlap raises the variance of a mean of n windows.
func (o overlap) inflation(n float64) float64 {
	v := 1.0
	for k, rho := range o {
		v += 2 * (1 - float64(k+1)/n) * rho
	}
	return v
}

// sizes describes a contrast of n0 and n1 windows. weight is its variance per unit of noise,
// nu is its expected pooled sum of squares, and redundancy divides nu into degrees of freedom.
func (o overlap) sizes(n0, n1 float64) (weight, nu, redundancy float64) {
	v0, v1 := o.inflation(n0), o.inflation(n1)
	redundancy = 1
	for _, rho := range o {
		redundancy += 2 * rho * rho
	}
	return v0/n0 + v1/n1, n0 + n1 - v0 - v1, redundancy
}

// overlapOf derives the overlap of the mean amplitude over bins, which rise, for a flat spectrum.
func overlapOf(bins []int) overlap {
	// Bins further apart than this, in Hz, share next to nothing.
	const reach = 6
	var pairs [reach + 1]float64
	for i, low := range bins {
		pairs[0]++
		for _, high := range bins[i+1:] {
			if high-low > reach {
				break
			}
			pairs[high-low] += 2
		}
	}
	var covariance [3]float64
	for steps := range covariance {
		for hz, count := range pairs {
			covariance[steps] += count * amplitudeCorrelation(float64(steps)*MapStep, float64(hz))
		}
	}
	return overlap{covariance[1] / covariance[0], covariance[2] / covariance[0]}
}

// amplitudeCorrelation is that of two Fourier amplitudes of Gaussian noise, whose Hann windows lie
// some seconds apart and whose frequencies lie hz apart.
func amplitudeCorrelation(seconds, hz float64) float64 {
	const points = 100
	taper := func(t float64) float64 { return math.Pow(math.Sin(math.Pi*min(t/MapWindow, 1)), 2) }
	var shared complex128
	var whole float64
	for i := range points {
		t := (float64(i) + 0.5) / points * MapWindow
		shared += cmplx.Rect(taper(t)*taper(t+seconds), 2*math.Pi*hz*t)
		whole += taper(t) * taper(t)
	}
	// This is the series for two Rayleigh variables in their squared coherence c. Its last term stands for the rest.
	c := math.Pow(cmplx.Abs(shared)/whole, 2)
	return c * (0.915 + c*(0.057+c*0.028))
}
