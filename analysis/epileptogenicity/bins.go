package epileptogenicity

import (
	"fmt"
	"math"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/spectrum"
)

// mainsGuard is the distance in Hz from a mains harmonic within which a bin is skipped.
const mainsGuard = 2

// usableBins lists the band's whole frequencies that lie under Nyquist and clear
// of the mains. It is an error if there are none.
func usableBins(band eeg.Band, rate, mains float64) ([]int, error) {
	if err := spectrum.CheckRate(rate); err != nil {
		return nil, err
	}
	switch {
	case !(mains >= 0) || math.IsInf(mains, 0):
		return nil, fmt.Errorf("%g Hz is not a mains frequency: choose 50 or 60, or 0 for none", mains)
	case !(band.Low >= 0 && band.High >= band.Low):
		return nil, fmt.Errorf("%g-%g Hz is not a band: give the lower frequency first, and none below 0", band.Low, band.High)
	case max(1, band.Low) >= rate/2:
		return nil, fmt.Errorf("a recording sampled at %g Hz holds nothing in the band %g-%g Hz: choose a band below %g Hz", rate, band.Low, band.High, rate/2)
	}
	var bins []int
	for hz := max(1, math.Ceil(band.Low)); hz <= band.High && hz < rate/2; hz++ {
		if mains == 0 || math.Abs(hz-mains*max(1, math.Round(hz/mains))) > mainsGuard {
			bins = append(bins, int(hz))
		}
	}
	if len(bins) == 0 {
		return nil, fmt.Errorf("the band %g-%g Hz holds no whole frequency below %g Hz and clear of the mains: widen the band", band.Low, band.High, rate/2)
	}
	return bins, nil
}

// finiteOrNaN turns the infinities that flat or overflowing windows give into NaN.
func finiteOrNaN(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}
