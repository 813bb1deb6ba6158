package detect

import (
	"fmt"
	"math"
	"slices"
)

// Kind is a class of event.
type Kind string

// The kinds of event. Gamma is 24-80 Hz, a ripple 80-250 Hz and a fast ripple 250-500 Hz.
const (
	Spike      Kind = "spike"
	Gamma      Kind = "gamma"
	Ripple     Kind = "ripple"
	FastRipple Kind = "fast ripple"
)

// The published thresholds, which a threshold of 0 stands for.
const (
	DefaultEnvelopeThreshold      = 3.65
	DefaultTimeFrequencyThreshold = 40
)

// Hit is a detection on one trace.
type Hit struct {
	// Time is in seconds from the first sample. That of a spike is its sharp peak.
	Time float64
	Kind Kind
	// Strength is the detector's measure over its threshold, and so at least 1.
	Strength float64
	// Amplitude is in µV: a spike's signed height over the surrounding signal, or
	// the height of an oscillation's envelope, which is positive.
	Amplitude float64
	// Hz is where the event stands out most. The envelope detector leaves it 0.
	Hz float64
}

// Options are the choices of a detector.
type Options struct {
	// Mains is the frequency in Hz of the hum to remove, or 0 for none.
	Mains float64
	// Threshold is that of the detector's own measure. 0 means the published one.
	Threshold float64
}

// Detector searches traces of one sampling rate. It is made by NewEnvelope or
// NewTimeFrequency, and is safe for concurrent use.
type Detector struct{ method method }

type method interface {
	padding() float64
	find(dst []Hit, x []float32) []Hit
}

// Padding is the context, in seconds, that a hit depends on to each side.
func (d *Detector) Padding() float64 { return d.method.padding() }

// Find appends the hits of x, in µV, to dst, in time order. Samples that are not
// finite, and flat runs of half a second, are gaps. The stretches between gaps are
// searched apart, but for a tenth of a second at their ends; those under a second
// are passed over.
func (d *Detector) Find(dst []Hit, x []float32) []Hit { return d.method.find(dst, x) }

const (
	// sameEventSeconds is the distance within which hits of a kind are one event.
	sameEventSeconds = 0.12
	// edgeSeconds at each end of a stretch are too distorted to be searched.
	edgeSeconds = 0.1
)

func (o Options) check(rate float64) error {
	const lowestRate, highestRate = 100, 32768
	switch {
	case !(rate >= lowestRate && rate <= highestRate):
		return fmt.Errorf("spikes cannot be detected at a sampling rate of %g Hz: use channels recorded at %d to %d Hz", rate, lowestRate, highestRate)
	case o.Mains != 0 && !(o.Mains >= 16 && o.Mains <= 400):
		return fmt.Errorf("%g Hz is not a mains frequency: choose 50, 60, or 0 for none", o.Mains)
	case !(o.Threshold >= 0) || math.IsInf(o.Threshold, 0):
		return fmt.Errorf("the detection threshold is %g: give a positive number, or 0 for the default", o.Threshold)
	}
	return nil
}

// parabola returns the value at offset of the parabola through (-1, a), (0, b) and (1, c).
func parabola(a, b, c, offset float64) float64 {
	return b + offset*((c-a)/2+offset*((a+c)/2-b))
}

// summit returns the offset and height of that parabola's top, where b is the greatest.
func summit(a, b, c float64) (offset, height float64) {
	if bend := 2*b - a - c; bend > 0 {
		offset = (c - a) / (2 * bend)
	}
	return offset, parabola(a, b, c, offset)
}

// resized returns n values, in the memory of s where that suffices.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
