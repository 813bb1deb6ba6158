package epileptogenicity

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/spectrum"
)

// The energy ratio's timing, in seconds.
const (
	RatioWindow = 1.0  // length of a window
	RatioStep   = 0.25 // from one window to the next
)

// The edges of the slow and fast bands, in Hz.
const slowFrom, fastFrom, fastTo = 3.5, 12.4, 97

// EnergyRatio measures the energy of fast rhythms (12.4-97 Hz) over that of slow
// ones (3.5-12.4 Hz), window by window. It is safe for concurrent use.
type EnergyRatio struct {
	windows  *spectrum.Sliding
	slowBins int
}

// NewEnergyRatio prepares the measure for signals sampled at rate. Bins within
// 2 Hz of a harmonic of mains are skipped; 0 skips nothing. The fast band is
// clipped at the Nyquist frequency.
func NewEnergyRatio(rate, mains float64) (*EnergyRatio, error) {
	if rate > 0 && rate <= 2*(fastFrom+1) {
		return nil, fmt.Errorf("a signal sampled at %g Hz holds no fast activity: the epileptogenicity index needs a faster recording", rate)
	}
	fast, err := usableBins(eeg.Band{Low: fastFrom, High: fastTo}, rate, mains)
	if err != nil {
		return nil, err
	}
	slow, err := usableBins(eeg.Band{Low: slowFrom, High: fastFrom}, rate, mains)
	if err != nil {
		return nil, err
	}
	windows, err := spectrum.NewSliding(rate, RatioStep, append(slow, fast...))
	if err != nil {
		return nil, err
	}
	return &EnergyRatio{windows: windows, slowBins: len(slow)}, nil
}

// Append adds to dst the ratio of each window wholly inside x. Window k is
// round(rate) samples from round(k*RatioStep*rate), detrended and Hann-tapered;
// its time is its centre. A window that is flat or holds a NaN gives NaN.
func (e *EnergyRatio) Append(dst []float64, x []float32) []float64 {
	e.windows.Each(x, func(power []float64) {
		dst = append(dst, finiteOrNaN(floats.Sum(power[e.slowBins:])/floats.Sum(power[:e.slowBins])))
	})
	return dst
}
