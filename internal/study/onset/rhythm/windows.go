package rhythm

import (
	"math"
	"math/cmplx"
	"slices"

	"ictus/analysis/dsp"
	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/spectrum"
)

const (
	// Signals are brought to workRate, and cut into overlapping Hann windows.
	workRate                   = 96
	windowSeconds, stepSeconds = 3.0, 0.5
	// The spectra reach past HighHz, so that a peak there has two sides.
	binHz, topHz = 0.25, 35
	bins         = int(topHz/binHz) + 1
	// leastRestWindows span 5 s.
	leastRestWindows = 5
)

// window is the spectrum of each electrode at one time. A sinusoid has its amplitude as the modulus.
type window struct {
	// centre is in seconds from the first sample.
	centre float64
	// spectra is nil for an electrode that has no usable signal here.
	spectra [][]complex128
}

func bin(hz float64) int { return int(math.Round(hz / binHz)) }

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func windowsOf(rows [][]float32, rate float64) []window {
	const length, step = int(windowSeconds * workRate), int(stepSeconds * workRate)
	if len(rows) == 0 || float64(len(rows[0]))/rate < windowSeconds {
		return nil
	}
	x := make([]float32, max(length, int(float64(len(rows[0]))/rate*workRate)))
	windows := make([]window, (len(x)-length)/step+1)
	for i := range windows {
		windows[i] = window{float64(i)*stepSeconds + windowSeconds/2, make([][]complex128, len(rows))}
	}
	t := newTransform(length)
	for electrode, row := range rows {
		if !slices.ContainsFunc(row, func(v float32) bool { return v != row[0] }) {
			continue
		}
		dsp.Resample(x, row, 0, rate/workRate)
		for i, w := range windows {
			w.spectra[electrode] = t.spectrum(x[i*step:][:length])
		}
	}
	return windows
}

type transform struct {
	taper      []float64
	fft        *spectrum.FFT
	z, scratch []complex128
}

func newTransform(length int) *transform {
	const n = int(workRate / binHz)
	t := &transform{make([]float64, length), spectrum.NewFFT(n), make([]complex128, n), make([]complex128, n)}
	for i := range t.taper {
		t.taper[i] = (1 - math.Cos(2*math.Pi*(float64(i)+0.5)/float64(length))) * 2 / float64(length)
	}
	return t
}

// spectrum transforms x less its least-squares line. It is nil where x has a gap.
func (t *transform) spectrum(x []float32) []complex128 {
	var mean, moment, inertia float64
	middle := float64(len(x)-1) / 2
	for i, v := range x {
		if !kernel.Finite(v) {
			return nil
		}
		arm := float64(i) - middle
		mean, moment, inertia = mean+float64(v)/float64(len(x)), moment+arm*float64(v), inertia+arm*arm
	}
	clear(t.z)
	for i, v := range x {
		t.z[i] = complex(t.taper[i]*(float64(v)-mean-(float64(i)-middle)*moment/inertia), 0)
	}
	t.z, t.scratch = t.fft.Transform(t.z, t.scratch)
	return slices.Clone(t.z[:bins])
}

// split returns the windows to search and those at rest: the baseline's, or else those that end
// well before the onset. There are none at rest where there would be too few.
func split(all, baseline []window, onset float64) (seizure, rest []window) {
	for _, w := range all {
		switch {
		case w.centre >= onset-earliestSeconds:
			seizure = append(seizure, w)
		case w.centre+windowSeconds/2 <= onset-earliestSeconds:
			rest = append(rest, w)
		}
	}
	if len(baseline) >= leastRestWindows {
		rest = baseline
	}
	if len(rest) < leastRestWindows {
		rest = nil
	}
	return seizure, rest
}

// inPhase returns the part of z that moves with a reference: negative for the opposite polarity.
func inPhase(z, reference complex128) float64 {
	return real(z*cmplx.Conj(reference)) / cmplx.Abs(reference)
}

// quantile sorts x and returns the value that has the share q of them below it.
func quantile(x []float64, q float64) float64 {
	slices.Sort(x)
	return x[int(q*float64(len(x)-1)+0.5)]
}
