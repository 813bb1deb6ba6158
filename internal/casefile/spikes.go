package casefile

import (
	"fmt"
	"math"

	"ictus/analysis/eeg"
)

// Detector is a way of finding spikes.
type Detector string

// The detectors. Screened passes over rhythms and artefacts. The other two are as
// published, and TimeFrequency also finds high-frequency oscillations.
const (
	Screened      Detector = "screened"
	Envelope      Detector = "envelope"
	TimeFrequency Detector = "timefreq"
)

// SpikeRecipe says how spikes are detected.
type SpikeRecipe struct {
	Span     eeg.Span    `json:"span"`
	Montage  eeg.Montage `json:"montage"`
	Detector Detector    `json:"detector"`
	// Threshold is that of a published detector, and 0 for its published one.
	Threshold float64 `json:"threshold,omitempty"`
	// Sensitivity is that of the screened detector, and WithoutSeizures leaves out the marked
	// seizures and a margin about them. A change of either needs no new detection.
	Sensitivity     int  `json:"sensitivity,omitzero"`
	WithoutSeizures bool `json:"withoutSeizures,omitzero"`
}

// The range of a recipe's Sensitivity, whose default is 0.
const (
	LeastSensitive = -10
	MostSensitive  = 5
)

// DefaultSpikeRecipe returns the recipe for all of a recording that lasts so many seconds.
func DefaultSpikeRecipe(seconds float64, montage eeg.Montage) SpikeRecipe {
	return SpikeRecipe{Span: eeg.Span{To: math.Ceil(seconds)}, Montage: montage, Detector: Screened, WithoutSeizures: true}
}

// CheckSensitivity refuses one that is out of range.
func CheckSensitivity(sensitivity int) error {
	if sensitivity < LeastSensitive || sensitivity > MostSensitive {
		return fmt.Errorf("the spikes' sensitivity is %d, and must lie between %d and %d", sensitivity, LeastSensitive, MostSensitive)
	}
	return nil
}

// Spikes is a recording's detection with the clinician's review of it. The events are
// in the case's data folder, and those that were added are marks.
type Spikes struct {
	SpikeRecipe
	File string `json:"file"`
	// Verdicts hold by time, so they outlast a new detection.
	Verdicts []Verdict `json:"verdicts,omitempty"`
}

// Verdict is the clinician's word on the event at a time.
type Verdict struct {
	Time float64 `json:"time"`
	// Kind is that of an oscillation, and empty for a spike.
	Kind     string `json:"kind,omitempty"`
	Accepted bool   `json:"accepted"`
}

// Resection is what was, or is to be, removed or coagulated: a mask in the anatomy's
// scanner space, some contacts, or both.
type Resection struct {
	Mask     string   `json:"mask,omitempty"`
	Contacts []string `json:"contacts,omitempty"`
}

// Oscillations stands for the events that are not spikes, where a type is asked for.
const Oscillations = -1

// SpikeView is the pane of spikes.
type SpikeView struct {
	// Type is the selected type's ID, or 0 for all spikes.
	Type int `json:"type,omitempty"`
	// Like, where above 0, keeps to the events that resemble the one at that time.
	Like float64 `json:"like,omitempty"`
	// Modality is that of the channels which localize; empty for the usual one.
	Modality Modality `json:"modality,omitempty"`
	// Rates puts spike rates beside the traces, in place of t and the index.
	Rates bool `json:"rates,omitempty"`
	// Hide hides the detections on the traces.
	Hide  bool `json:"hide,omitempty"`
	First int  `json:"first"`
}
