package epileptogenicity

import (
	"fmt"
	"math"

	"ictus/analysis/eeg"
	"ictus/internal/numeric/spectrum"
)

// The map's timing, in seconds.
const (
	MapWindow    = 1.0 // length of a window
	MapStep      = 0.2 // from one window to the next
	IctalSeconds = 3.0 // published length of the stretch tested at each latency
)

// The lengths of the tested stretch, in seconds, for which p is calibrated.
const (
	MinIctalSeconds = 2.0
	MaxIctalSeconds = 10.0
)

// CheckIctalSeconds refuses a length of the tested stretch for which p is not calibrated.
// The tests take the length from the number of windows in [Samples].
func CheckIctalSeconds(seconds float64) error {
	if !(seconds >= MinIctalSeconds && seconds <= MaxIctalSeconds) {
		return fmt.Errorf("the map cannot test a stretch of %g s: choose %g to %g s", seconds, MinIctalSeconds, MaxIctalSeconds)
	}
	return nil
}

// DefaultBand is the published band of the map, 60-100 Hz.
func DefaultBand() eeg.Band { return eeg.Band{Low: 60, High: 100} }

// MapSpec says which activity the map measures.
type MapSpec struct {
	Band  eeg.Band `json:"band"`
	Mains float64  `json:"mains"` // Hz; bins within 2 Hz of a harmonic are skipped, and 0 skips nothing
}

// Features measures the activity in a band, window by window. It is safe for
// concurrent use.
type Features struct {
	windows *spectrum.Sliding
	noise   Noise
}

// NewFeatures prepares the measure for signals sampled at rate. A band that
// reaches past the Nyquist frequency is clipped.
func NewFeatures(spec MapSpec, rate float64) (*Features, error) {
	bins, err := usableBins(spec.Band, rate, spec.Mains)
	if err != nil {
		return nil, err
	}
	windows, err := spectrum.NewSliding(rate, MapStep, bins)
	if err != nil {
		return nil, err
	}
	return &Features{windows, newNoise(bins)}, nil
}

// Noise describes these features to the tests: put it in their [Samples].
func (f *Features) Noise() Noise { return f.noise }

// Append adds to dst one value for each window wholly inside x: the natural
// logarithm of the mean Fourier amplitude, in µV, over the band. Window k is
// round(rate) samples from round(k*MapStep*rate), detrended and Hann-tapered. A
// window that is flat or holds a NaN gives NaN.
func (f *Features) Append(dst []float64, x []float32) []float64 {
	f.windows.Each(x, func(power []float64) {
		var sum float64
		for _, p := range power {
			sum += math.Sqrt(p)
		}
		dst = append(dst, finiteOrNaN(math.Log(sum/float64(len(power)))))
	})
	return dst
}
