package dsp

import (
	"fmt"
	"math"

	"ictus/internal/numeric/kernel"
	"ictus/internal/numeric/spectrum"
)

const (
	lowestCutoff = 0.01 // Hz
	lowestNotch  = 10.0 // Hz
	notchWidth   = 2.0  // Hz between the half-amplitude points
	maxHarmonics = 40
	// A harmonic needs no notch where the low-pass leaves less than this of it.
	negligibleGain = 0.01
	// A transient is over when the slowest pole has decayed to this.
	settled = 1e-3
	// mirrorSeconds is the longest reflection added to each end of a row.
	mirrorSeconds = 0.25
)

// FilterSpec gives a filter's frequencies in Hz. Zero turns a stage off.
type FilterSpec struct {
	HighPass float64 `json:"highPass"`
	LowPass  float64 `json:"lowPass"`
	Notch    float64 `json:"notch"`
}

func (s FilterSpec) check(rate float64) error {
	for _, stage := range []struct {
		name       string
		hz, lowest float64
	}{{"high-pass", s.HighPass, lowestCutoff}, {"low-pass", s.LowPass, lowestCutoff}, {"notch", s.Notch, lowestNotch}} {
		if stage.hz != 0 && (!(stage.hz >= stage.lowest) || math.IsInf(stage.hz, 0)) {
			return fmt.Errorf("a %s at %g Hz is not possible: choose %g Hz or more, or 0 to turn it off", stage.name, stage.hz, stage.lowest)
		}
	}
	if s.HighPass >= rate/2 {
		return fmt.Errorf("a high-pass at %g Hz leaves nothing of a signal sampled at %g Hz: choose less than %g Hz", s.HighPass, rate, rate/2)
	}
	if s.LowPass != 0 && s.HighPass >= s.LowPass {
		return fmt.Errorf("a high-pass at %g Hz and a low-pass at %g Hz leave nothing: put the high-pass below the low-pass", s.HighPass, s.LowPass)
	}
	return nil
}

// NewFilter designs a filter for signals sampled at rate.
//
// High-pass and low-pass are Butterworth filters of order 4. Run both ways, the
// low-pass has the gain 1/(1 + (tan(πf/rate)/tan(πfc/rate))⁸), one half at the
// cutoff fc, and the high-pass has one minus that. The notch is 2 Hz wide and is
// repeated at each harmonic, up to the 40th, of which the low-pass leaves 1 % or
// more. A low-pass or notch that reaches the Nyquist frequency is left out.
func NewFilter(spec FilterSpec, rate float64) (*Filter, error) {
	if err := spectrum.CheckRate(rate); err != nil {
		return nil, err
	}
	if err := spec.check(rate); err != nil {
		return nil, err
	}
	f := &Filter{gain: 1, blocksDC: spec.HighPass > 0}
	if f.blocksDC {
		f.addButterworth(spec.HighPass/rate, true)
	}
	lowPass := spec.LowPass > 0 && spec.LowPass < rate/2
	if lowPass {
		f.addButterworth(spec.LowPass/rate, false)
	}
	for h := 1; spec.Notch > 0 && h <= maxHarmonics; h++ {
		hz := float64(h) * spec.Notch
		if hz+notchWidth/2 >= rate/2 || h > 1 && lowPass && lowPassGain(hz/rate, spec.LowPass/rate) < negligibleGain {
			break
		}
		f.addNotch(hz/rate, notchWidth/rate)
	}
	f.mirror = min(f.padding, int(math.Ceil(mirrorSeconds*rate)))
	return f, nil
}

// Below, frequencies are in cycles a sample.

func lowPassGain(frequency, cutoff float64) float64 {
	return 1 / (1 + math.Pow(math.Tan(math.Pi*frequency)/math.Tan(math.Pi*cutoff), 8))
}

// addButterworth appends the bilinear transforms of the two pairs of poles.
func (f *Filter) addButterworth(cutoff float64, highPass bool) {
	k := math.Tan(math.Pi * cutoff)
	for _, angle := range []float64{math.Pi / 8, 3 * math.Pi / 8} {
		damping := 2 * math.Cos(angle) * k
		a0 := 1 + damping + k*k
		b1, gain := 2.0, k*k/a0
		if highPass {
			b1, gain = -2, 1/a0
		}
		f.add(kernel.Section{B1: b1, A1: 2 * (k*k - 1) / a0, A2: (1 - damping + k*k) / a0}, gain)
	}
}

func (f *Filter) addNotch(centre, width float64) {
	gain := 1 / (1 + math.Tan(math.Pi*width))
	b1 := -2 * math.Cos(2*math.Pi*centre)
	f.add(kernel.Section{B1: b1, A1: gain * b1, A2: 2*gain - 1}, gain)
}

// add appends a section whose poles are a conjugate pair, of radius √A2.
func (f *Filter) add(section kernel.Section, gain float64) {
	f.sections = append(f.sections, section)
	f.gain *= gain
	// Only a cutoff a hair under Nyquist decays more slowly than the lowest high-pass.
	decay := max(-math.Log(section.A2)/2, 5e-7)
	f.padding = max(f.padding, int(math.Ceil(-math.Log(settled)/decay))+2)
}
