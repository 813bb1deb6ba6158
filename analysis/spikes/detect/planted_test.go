package detect

import (
	"math"
	"math/rand/v2"
	"slices"

	"ictus/internal/fixture"
	"ictus/internal/numeric/spectrum"
)

// backgroundSD is that of every simulated background, in µV.
const backgroundSD = 30

// coloured returns Gaussian noise of variance 1 with the given amplitude spectrum.
func coloured(random *rand.Rand, n int, rate float64, amplitude func(hz float64) float64) []float64 {
	z := make([]complex128, spectrum.FastLength(n))
	var variance float64
	for k := 1; k < len(z)/2; k++ {
		a := amplitude(float64(k) * rate / float64(len(z)))
		z[k], variance = complex(a*random.NormFloat64(), a*random.NormFloat64()), variance+a*a
	}
	z, _ = spectrum.NewFFT(n).Transform(z, make([]complex128, len(z)))
	x := make([]float64, n)
	for i := range x {
		x[i] = real(z[i]) / math.Sqrt(variance)
	}
	return x
}

// background is 1/f noise from 0.5 Hz, with a 10 Hz rhythm of half its SD that waxes and wanes.
func background(random *rand.Rand, seconds, rate float64) []float32 {
	n := int(seconds * rate)
	pink := coloured(random, n, rate, func(hz float64) float64 { return 1 / math.Sqrt(max(hz, 0.5)) })
	alpha := coloured(random, n, rate, func(hz float64) float64 { return bell(hz-10, 0.7) })
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(backgroundSD * (pink[i] + 0.5*alpha[i]) / math.Sqrt(1.25))
	}
	return x
}

func bell(t, sd float64) float64 { return math.Exp(-t * t / (2 * sd * sd)) }

// A shape is about 1 high at time 0.
type shape func(t float64) float64

// spikeWave lasts some 40 ms, and sharpWave 70 ms with a slower fall.
func spikeWave(t float64) float64 { return bell(t, 0.008) - 0.3*bell(t-0.12, 0.045) }

func sharpWave(t float64) float64 {
	if t < 0 {
		return bell(t, 0.01)
	}
	return bell(t, 0.016) - 0.35*bell(t-0.15, 0.05)
}

func burst(hz, cycles float64) shape {
	return func(t float64) float64 { return bell(t, cycles/hz/4) * math.Cos(2*math.Pi*hz*t) }
}

func plant(x []float32, rate, at, height float64, s shape) {
	for i := max(0, int((at-0.5)*rate)); i < min(len(x), int((at+0.5)*rate)); i++ {
		x[i] += float32(height * s(float64(i)/rate-at))
	}
}

// streamed searches x in chunks, as a caller does.
func streamed(d *Detector, x []float32, rate, chunkSeconds float64) []Hit {
	var hits []Hit
	chunk, padding := int(chunkSeconds*rate), int(d.Padding()*rate)
	for at := 0; at < len(x); at += chunk {
		first := max(0, at-padding)
		for _, hit := range d.Find(nil, x[first:min(len(x), at+chunk+padding)]) {
			if sample := first + int(math.Round(hit.Time*rate)); sample >= at && sample < at+chunk {
				hit.Time += float64(first) / rate
				hits = append(hits, hit)
			}
		}
	}
	return hits
}

// near returns the hit of a kind within 50 ms of a time.
func near(hits []Hit, kind Kind, at float64) (Hit, bool) {
	i := slices.IndexFunc(hits, func(h Hit) bool { return h.Kind == kind && math.Abs(h.Time-at) < 0.05 })
	if i < 0 {
		return Hit{}, false
	}
	return hits[i], true
}

// detectors returns each detector with its default threshold.
func detectors(rate, mains float64) map[string]*Detector {
	return map[string]*Detector{
		"screened":       fixture.Must(NewScreened(rate, Options{Mains: mains})),
		"envelope":       fixture.Must(NewEnvelope(rate, Options{Mains: mains})),
		"time-frequency": fixture.Must(NewTimeFrequency(rate, Options{Mains: mains})),
	}
}
