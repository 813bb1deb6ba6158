package casefile

import (
	"fmt"
	"strings"

	"ictus/analysis/eeg"
)

// Seizure gathers an onset, a baseline and an end, which are marks.
type Seizure struct {
	ID        int    `json:"id"`
	Recording int    `json:"recording"`
	Name      string `json:"name"`
	// Named is set once the user has given the name, which is otherwise its number in time.
	Named        bool         `json:"named,omitempty"`
	EIDetections []EditedTime `json:"detections,omitempty"`
	// Recruitments are the times of recruitment that the clinician has placed or removed.
	Recruitments []EditedTime `json:"recruitments,omitempty"`
	// Kept are the suspect traces whose results the clinician keeps.
	Kept []KeptSuspect `json:"kept,omitempty"`
	// Excluded names the contacts and the traces that this seizure's analyses leave out.
	Excluded []string `json:"excluded,omitempty"`
	// Ungrouped leaves the seizure out of the group map.
	Ungrouped bool `json:"ungrouped,omitempty"`
}

// KeptSuspect is a trace that stays a finding despite one kind of artefact, or despite any where Reason is "".
type KeptSuspect struct {
	Trace  string `json:"trace"`
	Reason string `json:"reason"`
}

// EditedTime replaces a time that was found automatically on one trace.
type EditedTime struct {
	Montage eeg.Montage `json:"montage"`
	Trace   string      `json:"trace"`
	Time    float64     `json:"time"` // s
	Removed bool        `json:"removed,omitempty"`
}

// Kind says what a mark means.
type Kind string

// The kinds of mark.
const (
	Onset    Kind = "onset"
	Baseline Kind = "baseline"
	End      Kind = "end"
	Bad      Kind = "bad"
	Spike    Kind = "spike"
	Note     Kind = "note"
)

var kindTitles = map[Kind]string{
	Onset: "Onset", Baseline: "Baseline", End: "End", Bad: "Bad stretch", Spike: "Spike", Note: "Note",
}

// Title names the kind for the user.
func (k Kind) Title() string { return kindTitles[k] }

// Stretch reports whether marks of this kind must have a duration.
func (k Kind) Stretch() bool { return k == Baseline || k == Bad }

// OfSeizure reports whether a mark of this kind belongs to a seizure, which has
// at most one of each.
func (k Kind) OfSeizure() bool { return k == Onset || k == Baseline || k == End }

// Mark is a moment or a stretch of a recording. A moment has To equal to From.
type Mark struct {
	ID        int  `json:"id"`
	Recording int  `json:"recording"`
	Seizure   int  `json:"seizure,omitempty"`
	Kind      Kind `json:"kind"`
	eeg.Span
	Text  string `json:"text,omitempty"`
	Trace string `json:"trace,omitempty"`
	// Channels names the recorded channels for which an artefact holds, as they
	// are before edits. With none it holds for all.
	Channels []string `json:"channels,omitempty"`
	// Type is the type that an added spike was found to be of, or 0.
	Type int `json:"type,omitempty"`
	// Owner is a short name of its seizure, where the case has several. It is not saved.
	Owner string `json:"-"`
	// ChannelNames are the names that Channels now have. They are not saved.
	ChannelNames []string `json:"-"`
}

// Title is what the mark is called on screen.
func (m Mark) Title() string {
	switch {
	case m.Kind == Note && m.Text != "":
		return m.Text
	case m.Owner != "":
		return m.Kind.Title() + ", " + m.Owner
	case len(m.ChannelNames) > 2:
		return fmt.Sprintf("Bad on %s and %d more", m.ChannelNames[0], len(m.ChannelNames)-1)
	case len(m.ChannelNames) > 0:
		return "Bad on " + strings.Join(m.ChannelNames, ", ")
	case m.Trace != "":
		return m.Kind.Title() + " " + m.Trace
	}
	return m.Kind.Title()
}
