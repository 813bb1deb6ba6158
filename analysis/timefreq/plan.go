package timefreq

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/spectrum"
)

// Limits that keep a plan within about a gigabyte.
const (
	maxLength = 1 << 23 // of an FFT
	maxValues = 1 << 27 // of the output, and of the wavelets' tables
)

var errTooLarge = errors.New("this time-frequency map would not fit in memory: choose a shorter stretch, fewer frequencies or a higher lowest frequency")

// Spec describes a transform.
type Spec struct {
	Rate        float64   // of the input, Hz
	Frequencies []float64 // Hz, at most Rate/2
	Cycles      float64   // 7 is usual
	Samples     int       // length of the input
	First, Step float64   // output k is at the input's sample position First + k*Step
	Count       int       // outputs at each frequency
}

func (s Spec) check() error {
	if err := spectrum.CheckRate(s.Rate); err != nil {
		return err
	}
	for _, hz := range s.Frequencies {
		if !(hz > 0 && hz <= s.Rate/2) {
			return fmt.Errorf("a signal sampled at %g Hz cannot show %g Hz: choose frequencies above 0 and up to %g Hz", s.Rate, hz, s.Rate/2)
		}
	}
	switch {
	case len(s.Frequencies) == 0:
		return errors.New("the time-frequency map has no frequencies: choose at least one")
	case !(s.Cycles >= 1 && s.Cycles <= 1000):
		return fmt.Errorf("a wavelet cannot have %g cycles: choose from 1 to 1000 (7 is usual)", s.Cycles)
	case s.Samples < 1 || s.Count < 1:
		return errors.New("the stretch for the time-frequency map is empty: choose a longer one")
	case !(s.Step > 0) || math.IsInf(s.Step, 0) || math.IsNaN(s.First) || math.IsInf(s.First, 0):
		return fmt.Errorf("the time-frequency map cannot start at sample %g and advance by %g: choose a positive output rate", s.First, s.Step)
	case float64(s.Count)*float64(len(s.Frequencies)) > maxValues:
		return errTooLarge
	}
	return nil
}

// Plan is a prepared transform. It is safe for concurrent use.
//
// The input is transformed once, with a period of a whole number of output
// steps. Each wavelet weights a narrow run of that spectrum. Wrapping the run
// around that number of bins, before a short inverse FFT, gives exactly the
// values at the output positions.
type Plan struct {
	spec    Spec
	length  int // of the inverse FFT
	inverse *spectrum.FFT
	forward *forward
	rows    []row
	work    sync.Pool
}

// row is one frequency's wavelet.
type row struct {
	firstBin int
	gains    []float32
	reach    float64 // samples
}

type workspace struct {
	bins        []complex128
	long, short [2][]complex128 // for the forward and the inverse FFT
}

// NewPlan prepares a transform, or says why it cannot be done.
func NewPlan(spec Spec) (*Plan, error) {
	if err := spec.check(); err != nil {
		return nil, err
	}
	// The period keeps every repeat of the input out of reach of every output.
	margin := Padding(slices.Min(spec.Frequencies), spec.Cycles) * spec.Rate
	last, samples := spec.First+float64(spec.Count-1)*spec.Step, float64(spec.Samples)
	span := max(last+margin+1, samples-spec.First+margin, samples, float64(spec.Count)*spec.Step)
	if max(span, span/spec.Step) > maxLength {
		return nil, errTooLarge
	}
	length, whole := foldLength(span, spec.Step)
	period := float64(length) * spec.Step

	firstBin, lastBin, values := math.MaxInt, math.MinInt, 0
	for _, hz := range spec.Frequencies {
		low, high := morlet{hz / spec.Rate, spec.Cycles}.bins(period)
		firstBin, lastBin, values = min(firstBin, low), max(lastBin, high), values+high-low+1
	}
	if values > maxValues || lastBin-firstBin > maxLength {
		return nil, errTooLarge
	}
	p := &Plan{spec: spec, length: length, inverse: spectrum.NewFFT(length)}
	p.forward = newForward(spec.Samples, firstBin, lastBin, period, spec.First, whole)
	for _, hz := range spec.Frequencies {
		wavelet := morlet{hz / spec.Rate, spec.Cycles}
		low, _ := wavelet.bins(period)
		p.rows = append(p.rows, row{firstBin: low, gains: wavelet.response(period), reach: reach * wavelet.sigma()})
	}
	return p, nil
}

// Power writes the power of src, in µV², to dst, which must have room for a row of Count
// values for each frequency.
// The signal is zero outside src, and samples past the plan's length are ignored.
// A value is NaN where its wavelet reaches a NaN or infinite sample.
func (p *Plan) Power(dst, src []float32) {
	src = src[:min(len(src), p.spec.Samples)]
	w, _ := p.work.Get().(*workspace)
	if w == nil {
		w = &workspace{bins: make([]complex128, len(p.forward.after))}
		for i := range 2 {
			w.long[i], w.short[i] = make([]complex128, p.forward.size), make([]complex128, p.length)
		}
	}
	defer p.work.Put(w)
	p.forward.transform(w.bins, src, w.long[0], w.long[1])
	for r, row := range p.rows {
		fold(w.short[0], w.bins[row.firstBin-p.forward.firstBin:], row.gains)
		values, _ := p.inverse.Transform(w.short[0], w.short[1])
		out := dst[r*p.spec.Count:][:p.spec.Count]
		for k, c := range values[:len(out)] {
			out[k] = float32(real(c)*real(c) + imag(c)*imag(c))
		}
	}
	p.blankGaps(dst, src)
}

// fold wraps the conjugate of gains*bins around dst, so that a forward FFT inverts
// it. That, and where in dst the run starts, change only the phase of the result.
func fold(dst, bins []complex128, gains []float32) {
	clear(dst)
	for len(gains) > 0 {
		n := min(len(dst), len(gains))
		sums, part := dst[:n], bins[:n]
		for i, g := range gains[:n] {
			gain := float64(g)
			sums[i] += complex(gain*real(part[i]), -gain*imag(part[i]))
		}
		bins, gains = bins[n:], gains[n:]
	}
}

// blankGaps sets to NaN the outputs that depend on a sample that is not finite.
func (p *Plan) blankGaps(dst, src []float32) {
	var blanked []int // outputs already dealt with, row by row
	count := float64(p.spec.Count)
	for i := 0; i < len(src); i++ {
		if kernel.Finite(src[i]) {
			continue
		}
		start := i
		for i+1 < len(src) && !kernel.Finite(src[i+1]) {
			i++
		}
		if blanked == nil {
			blanked = make([]int, len(p.rows))
		}
		for r, row := range p.rows {
			from := math.Ceil((float64(start) - row.reach - p.spec.First) / p.spec.Step)
			to := math.Floor((float64(i)+row.reach-p.spec.First)/p.spec.Step) + 1
			end := int(max(0, min(to, count)))
			for k := max(blanked[r], int(max(0, min(from, count)))); k < end; k++ {
				dst[r*p.spec.Count+k] = float32(math.NaN())
			}
			blanked[r] = end
		}
	}
}
