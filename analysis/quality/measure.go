package quality

import (
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"ictus/internal/numeric/order"
)

const mostWindows = 64

// measures describe one channel. Each is the quantile over windows that a
// passing event does not move towards a fault.
type measures struct {
	windows   int
	deviation float64 // µV
	// clippedSamples and clippedWindows are fractions.
	clippedSamples, clippedWindows float64
	// line is the power of the mains, and lineShare its fraction of all above 1 Hz.
	line, lineShare float64
	// floor is the median power in the high band, and whiteness its ratio to that in the low band.
	floor, whiteness float64
}

// meter holds the plan and buffers that all channels share.
type meter struct {
	fft                   *fourier.FFT
	taper, samples, power []float64
	coefficients          []complex128
	binsPerHz             float64
	mains                 []float64
	// highFrom is where the high band starts, below any anti-aliasing filter.
	highFrom float64
}

func newMeter(rate, mains float64) *meter {
	n := 64
	for float64(n) < rate {
		n *= 2
	}
	m := &meter{
		fft: fourier.NewFFT(n), taper: window.NewValues(window.Hann, n), samples: make([]float64, n), power: make([]float64, n/2+1),
		binsPerHz: float64(n) / rate, mains: []float64{50, 60}, highFrom: min(0.25*rate, 160),
	}
	if mains > 0 && mains < rate/2 {
		m.mains = []float64{mains}
	}
	return m
}

// band is the part of the power spectrum between two frequencies in Hz.
func (m *meter) band(from, to float64) []float64 {
	bin := func(hz float64) int { return int(max(0, min(hz*m.binsPerHz, float64(len(m.power))))) }
	return m.power[bin(from+0.5/m.binsPerHz):bin(to+1.5/m.binsPerHz)]
}

func (m *meter) measure(row []float32) measures {
	n := len(m.samples)
	low, high := float32(math.Inf(1)), float32(math.Inf(-1))
	for _, v := range row {
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
	}
	var c measures
	var deviations, lines, shares, floors, whiteness []float64
	count := min(len(row)/n, mostWindows)
	for k := range count {
		part := row[k*(len(row)/count):][:n]
		for i, v := range part {
			m.samples[i] = float64(v)
		}
		mean, deviation := stat.MeanStdDev(m.samples, nil)
		if math.IsNaN(deviation) || math.IsInf(mean, 0) {
			continue
		}
		if resting := atRails(part, low, high); resting > 0 {
			c.clippedSamples, c.clippedWindows = c.clippedSamples+float64(resting)/float64(n), c.clippedWindows+1
		}
		m.transform(mean)
		line := 0.0
		for _, hz := range m.mains {
			line = max(line, floats.Sum(m.band(hz-1.5, hz+1.5)))
		}
		const tiny = 1e-30
		deviations, lines, shares = append(deviations, deviation), append(lines, line), append(shares, line/(floats.Sum(m.band(1, math.Inf(1)))+tiny))
		floor := order.Quantile(m.band(m.highFrom, 1.4*m.highFrom), 0.5, order.Above)
		below := order.Quantile(m.band(0.2*m.highFrom, 0.5*m.highFrom), 0.5, order.Above)
		floors, whiteness = append(floors, floor), append(whiteness, floor/(below+tiny))
	}
	c.windows = len(deviations)
	c.clippedSamples, c.clippedWindows = c.clippedSamples/float64(max(1, c.windows)), c.clippedWindows/float64(max(1, c.windows))
	c.deviation = order.Quantile(deviations, 0.9, order.Above)
	c.line = order.Quantile(lines, 0.25, order.Above)
	c.lineShare = order.Quantile(shares, 0.25, order.Above)
	c.floor = order.Quantile(floors, 0.1, order.Above)
	c.whiteness = order.Quantile(whiteness, 0.5, order.Above)
	return c
}

func (m *meter) transform(mean float64) {
	floats.AddConst(-mean, m.samples)
	floats.Mul(m.samples, m.taper)
	m.coefficients = m.fft.Coefficients(m.coefficients, m.samples)
	for i, z := range m.coefficients {
		m.power[i] = real(z)*real(z) + imag(z)*imag(z)
	}
}

// atRails counts the samples that stay at an extreme. A signal of a few
// quantization steps does so too, and is told by its small range.
func atRails(part []float32, low, high float32) (n int) {
	const leastRange = 20 // µV
	for i := 1; i < len(part) && high-low > leastRange; i++ {
		if v := part[i]; v == part[i-1] && (v == low || v == high) {
			n++
		}
	}
	return n
}
