package casefile

import (
	"cmp"
	"errors"

	"ictus/analysis/eeg"
)

// The bands in which depth and surface are compared.
var (
	Theta = eeg.Band{Low: 4, High: 8}
	Alpha = eeg.Band{Low: 8, High: 12}
	Beta  = eeg.Band{Low: 12, High: 28}
)

// DepthStudy is the comparison of depth contacts with the surface. A zero stands for
// the published default.
type DepthStudy struct {
	// Stretches holds the part to analyse, by the recording's ID.
	Stretches map[int]eeg.Span `json:"stretches,omitempty"`
	// Channels compares the surface's channels in place of its components.
	Channels bool     `json:"channels,omitempty"`
	Band     eeg.Band `json:"band,omitzero"`
	// Epoch and Tolerance, the largest lag that counts as zero, are in s.
	Epoch     float64 `json:"epoch,omitempty"`
	Tolerance float64 `json:"tolerance,omitempty"`
	FDR       float64 `json:"fdr,omitempty"`
	// Sweep takes the distances over all the published epochs and montages.
	Sweep bool `json:"sweep,omitempty"`
}

// Filled returns the study with its defaults, except the tolerance, which follows the band.
func (d DepthStudy) Filled() DepthStudy {
	d.Band, d.Epoch, d.FDR = cmp.Or(d.Band, Theta), cmp.Or(d.Epoch, 10), cmp.Or(d.FDR, 0.05)
	return d
}

// Check returns what is wrong with the study, in the user's words.
func (d DepthStudy) Check() error {
	switch d = d.Filled(); {
	case !(d.Band.Low >= 0.1 && d.Band.High > d.Band.Low):
		return errors.New("the band must run from 0.1 Hz or more to a higher frequency")
	case !(d.Epoch >= 1 && d.Epoch <= 600):
		return errors.New("an epoch must last from 1 s to 10 min")
	case !(d.Tolerance >= 0 && d.Tolerance <= 0.5):
		return errors.New("the tolerance of zero lag must lie between 0 and 500 ms")
	case !(d.FDR > 0 && d.FDR <= 0.5):
		return errors.New("the false discovery rate must lie between 0 and 0.5")
	}
	for _, span := range d.Stretches {
		if span.Duration() == 0 {
			return errors.New("the stretch must end after it starts")
		}
	}
	return nil
}

// DepthView is the Depth & surface tab.
type DepthView struct {
	// Modality is the surface shown, where there are two.
	Modality Modality `json:"modality,omitempty"`
	// Signal and Contact name the selected pair. With none, the strongest is shown.
	Signal  string `json:"signal,omitempty"`
	Contact string `json:"contact,omitempty"`
	// First is the matrix's top row, and FirstDistance the table's.
	First         int `json:"first,omitempty"`
	FirstDistance int `json:"firstDistance,omitempty"`
}
