package casefile

import "ictus/analysis/eeg"

// Detector is a way of finding spikes.
type Detector string

// The detectors. The second also finds high-frequency oscillations.
const (
	Envelope      Detector = "envelope"
	TimeFrequency Detector = "timefreq"
)

// SpikeRecipe says how spikes are detected.
type SpikeRecipe struct {
	Span     eeg.Span    `json:"span"`
	Montage  eeg.Montage `json:"montage"`
	Detector Detector    `json:"detector"`
	// Threshold is 0 for the detector's published one.
	Threshold float64 `json:"threshold,omitempty"`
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
