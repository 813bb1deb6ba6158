package casefile

import (
	"errors"

	"ictus/analysis/connectivity"
	"ictus/analysis/eeg"
	"ictus/analysis/ica"
)

// Modality is the kind of channels that are decomposed together.
type Modality string

// The modalities.
const (
	Intracranial Modality = "intracranial"
	Depth        Modality = "seeg"
	Subdural     Modality = "ecog"
	OnScalp      Modality = "eeg"
)

// Has reports whether channels of a type belong to the modality.
func (m Modality) Has(t eeg.Type) bool {
	return (m == Intracranial && t.Intracranial()) || t == map[Modality]eeg.Type{Depth: eeg.SEEG, Subdural: eeg.ECoG, OnScalp: eeg.Scalp}[m]
}

// Title names the modality for the user.
func (m Modality) Title() string {
	return map[Modality]string{Intracranial: "intracranial", Depth: "depth", Subdural: "subdural", OnScalp: "scalp"}[m]
}

// Recipe says how a decomposition is computed.
type Recipe struct {
	Span     eeg.Span   `json:"span"`
	Modality Modality   `json:"modality"`
	Method   ica.Method `json:"method"`
	// HighPass and LowPass are in Hz, 0 for off.
	HighPass float64 `json:"highPass"`
	LowPass  float64 `json:"lowPass,omitempty"`
	// Components is 0 for as many as there are independent signals.
	Components int    `json:"components,omitempty"`
	Seed       uint64 `json:"seed"`
	// Surface is set for the comparison with depth contacts: the channels are taken
	// against their average, and thinned to the samples that the low-pass leaves distinct.
	Surface bool `json:"surface,omitempty"`
}

// Decomposition is a set of independent components, and the clinician's choice
// among them. Its matrices are in the case's data folder.
type Decomposition struct {
	ID        int `json:"id"`
	Recording int `json:"recording"`
	// Seizure is 0 for a stretch between seizures.
	Seizure int `json:"seizure,omitempty"`
	Recipe
	// Channels and Excluded are the good channels and the bad stretches that it was
	// computed with. It is outdated once the case's differ.
	Channels []string   `json:"channels"`
	Excluded []eeg.Span `json:"excluded,omitempty"`
	// Units holds the overrides of those channels' units, in µV.
	Units map[string]float32 `json:"units,omitempty"`
	File  string             `json:"file"`
	// Ticked counts components from 1.
	Ticked []int `json:"ticked,omitempty"`
}

// GraphSettings are the parameters of the h² graph.
type GraphSettings struct {
	Threshold float64 `json:"threshold"`
	// Band is zero for the whole signal.
	Band eeg.Band `json:"band"`
	// Stretch is in s from the onset, or from the start of a stretch between seizures.
	Stretch eeg.Span `json:"stretch"`
}

// Space is where sources are sought.
type Space string

// The source spaces.
const (
	Grid5        Space = "grid5"
	Grid7        Space = "grid7"
	CortexFree   Space = "cortex"
	CortexNormal Space = "normal"
	Mixed        Space = "mixed"
)

// Spaces lists them in the order of menus.
var Spaces = []Space{Grid5, Grid7, CortexFree, CortexNormal, Mixed}

// Title names the space for the user.
func (s Space) Title() string {
	return map[Space]string{
		Grid5: "Volume, 5 mm", Grid7: "Volume, 7 mm", CortexFree: "Cortex", CortexNormal: "Cortex, normal to it", Mixed: "Cortex and deep structures",
	}[s]
}

// SourceSettings are the parameters of localization.
type SourceSettings struct {
	Space Space `json:"space"`
	// SNR regularizes sLORETA. 0 chooses it by cross-validation.
	SNR float64 `json:"snr"`
	// Skull80 has the skull conduct 80 times less than the brain, not 40.
	Skull80 bool `json:"skull80,omitempty"`
}

func defaultGraph() GraphSettings {
	return GraphSettings{Threshold: connectivity.DefaultThreshold, Stretch: eeg.Span{To: 30}}
}

func (g GraphSettings) check() error {
	switch {
	case !(g.Threshold >= 0 && g.Threshold <= 1):
		return errors.New("the graph's threshold must lie between 0 and 1")
	case g.Band != (eeg.Band{}) && !(g.Band.Low > 0 && g.Band.High > g.Band.Low):
		return errors.New("the graph's band must run from a frequency above 0 to a higher one")
	case !(g.Stretch.Duration() >= 3 && g.Stretch.Duration() <= 1800):
		return errors.New("the graph needs a stretch of 3 s to 30 min")
	}
	return nil
}

func (s SourceSettings) check() error {
	if s.Space.Title() == "" || !(s.SNR >= 0 && s.SNR <= 1000) {
		return errors.New("sources need a known space and a signal-to-noise ratio of 0 to 1000")
	}
	return nil
}

// SecondImplantation is another implantation of the same patient, planned or done, that is
// shown beside the case's own.
type SecondImplantation struct {
	Implantation
	// EI is the epileptogenicity index that it had when it was imported.
	EI []Score `json:"index,omitempty"`
}

// Score is a value at a contact, or between two.
type Score struct {
	Trace    string   `json:"trace"`
	Contacts []string `json:"contacts"`
	Value    float64  `json:"value"`
}

// Signals says what the page of traces shows.
type Signals string

// The recording, its components, or the recording seen through the ticked ones.
const (
	AsRecorded    Signals = ""
	AllComponents Signals = "components"
	TickedAbove   Signals = "above"
	OnlyTicked    Signals = "only"
	WithoutTicked Signals = "without"
)

// CardOrder is the order of the components' cards.
type CardOrder string

// The orders.
const (
	ByScore    CardOrder = ""
	ByVariance CardOrder = "variance"
	ByStart    CardOrder = "start"
	TickedOnly CardOrder = "ticked"
)

// ComponentView is the pane of components.
type ComponentView struct {
	// Decomposition is the ID of the one shown. Selected counts its components
	// from 1, and is 0 for none.
	Decomposition int       `json:"decomposition,omitempty"`
	Selected      int       `json:"selected,omitempty"`
	Order         CardOrder `json:"order,omitempty"`
	First         int       `json:"first"`
	// Channels, where set, are the graph's nodes in place of the ticked components.
	Channels []string `json:"channels,omitempty"`
}
