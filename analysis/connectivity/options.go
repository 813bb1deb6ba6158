package connectivity

import (
	"errors"
	"fmt"
	"math"

	"ictus/internal/numeric/spectrum"
)

// Options says how h² is estimated.
type Options struct {
	// Window is the length of a window and Step the time between two, in seconds.
	Window float64 `json:"window"`
	Step   float64 `json:"step"`
	// MaxLag is the longest delay tried, either way, in seconds.
	MaxLag float64 `json:"maxLag"`
	// Bins is the number of equal parts into which a signal's range is cut.
	Bins int `json:"bins"`
}

// DefaultOptions returns windows of 2 s every second, lags up to 0.1 s and 10 bins.
func DefaultOptions() Options { return Options{Window: 2, Step: 1, MaxLag: 0.1, Bins: 10} }

const (
	maxBins = 100
	// maxEstimates bounds windows x signals², at 8 bytes each.
	maxEstimates = 1 << 26
)

// layout is Options in samples.
type layout struct {
	samples, maxLag, bins int
}

func (l layout) lags() int { return 2*l.maxLag + 1 }

// span is the length of a window with its margins.
func (l layout) span() int { return l.samples + 2*l.maxLag }

// window is a place in a run. Its left margin starts at first.
type window struct {
	run   [][]float32
	first int
}

func (o Options) check(rate float64) error {
	if err := spectrum.CheckRate(rate); err != nil {
		return err
	}
	switch {
	case o.Bins < 2 || o.Bins > maxBins:
		return fmt.Errorf("h² cannot use %d bins: choose 2 to %d", o.Bins, maxBins)
	case !(o.Window*rate >= float64(2*o.Bins)):
		return fmt.Errorf("a window of %g s holds too few samples for %d bins: lengthen it to %.2g s or more", o.Window, o.Bins, float64(2*o.Bins)/rate)
	case !(o.Step*rate >= 1) || math.IsInf(o.Step, 0):
		return fmt.Errorf("windows cannot be %g s apart: choose a step of one sample or more", o.Step)
	case !(o.MaxLag >= 0 && o.MaxLag <= o.Window):
		return fmt.Errorf("the longest lag cannot be %g s: choose one between 0 and the window's %g s", o.MaxLag, o.Window)
	}
	return nil
}

func checkRuns(runs [][][]float32) error {
	if len(runs) == 0 {
		return errors.New("there is no signal for h²: choose a stretch that is recorded and not marked bad")
	}
	for _, run := range runs {
		if len(run) < 2 {
			return errors.New("h² needs at least two signals: choose more components or channels")
		}
		if len(run) != len(runs[0]) {
			return errors.New("h² needs the same signals in every stretch")
		}
		for _, signal := range run {
			if len(signal) != len(run[0]) {
				return errors.New("h² needs signals of equal length: choose channels with one sampling rate")
			}
		}
	}
	return nil
}

// place lays the windows out over the runs.
func (o Options) place(runs [][][]float32, rate float64) (layout, []window, error) {
	if err := o.check(rate); err != nil {
		return layout{}, nil, err
	}
	if err := checkRuns(runs); err != nil {
		return layout{}, nil, err
	}
	samples, maxLag := math.Round(o.Window*rate), math.Floor(o.MaxLag*rate+1e-9)
	signals := len(runs[0])
	var windows []window
	for _, run := range runs {
		for k := 0.0; ; k++ {
			first := math.Round(k * o.Step * rate)
			if first+samples+2*maxLag > float64(len(run[0])) {
				break
			}
			if windows = append(windows, window{run, int(first)}); len(windows) > maxEstimates/max(signals*signals, 16) {
				return layout{}, nil, fmt.Errorf("h² of %d signals over so long a time would not fit in memory: choose a shorter stretch or fewer signals", signals)
			}
		}
	}
	if len(windows) == 0 {
		return layout{}, nil, fmt.Errorf("h² needs %.3g s of unbroken signal: choose a longer stretch or a shorter window", o.Window+2*o.MaxLag)
	}
	return layout{int(samples), int(maxLag), o.Bins}, windows, nil
}
