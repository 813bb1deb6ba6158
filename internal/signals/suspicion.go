package signals

import (
	"cmp"
	"fmt"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/phrase"
	"ictus/internal/signals/artefact"
)

// Suspicion is an artefact in the signal behind one trace's result. The zero value is none.
type Suspicion struct {
	Reason artefact.Reason
	// Contact names the recorded channel at fault, and is "" where no single one is.
	Contact string
	// Evidence is a sentence for the clinician, with times from the onset where there is one. Span
	// is where to look, in the recording's time.
	Evidence string
	Span     eeg.Span
	// Kept is set where the clinician has looked and keeps the result, and Removed where the
	// artefact is line noise that was subtracted.
	Kept, Removed bool
}

// IsOpen reports whether the result may be the artefact's, and so is no finding.
func (s Suspicion) IsOpen() bool { return s.Reason != "" && !s.Kept && !s.Removed }

// Column is the cell of a table's suspect column.
func (s Suspicion) Column() string { return cmp.Or(string(s.Reason), "n/a") }

// Noun names the artefact in a sentence.
func (s Suspicion) Noun() string {
	switch s.Reason {
	case artefact.Line:
		return "line noise"
	case artefact.Pop:
		return "electrode pop"
	case artefact.Disconnected:
		return "disconnection"
	case artefact.Clipped:
		return "clipping"
	case artefact.Reference:
		return "noisy reference"
	}
	return string(s.Reason)
}

// Tag is the short text that stands beside the trace's name, or "".
func (s Suspicion) Tag() string {
	switch {
	case s.Reason == "":
		return ""
	case s.Removed:
		return "line removed"
	case s.Kept:
		return string(s.Reason) + ", kept"
	}
	return string(s.Reason) + "?"
}

// SuspicionWarnings names the suspects among some traces, by reason. There is a suspicion for each trace.
func SuspicionWarnings(traces []eeg.Derivation, suspicions []Suspicion) (warnings []string) {
	list := func(wanted func(Suspicion) bool) string {
		var nouns []string
		names := map[string][]string{}
		for i, s := range suspicions {
			if !wanted(s) {
				continue
			}
			if names[s.Noun()] == nil {
				nouns = append(nouns, s.Noun())
			}
			names[s.Noun()] = append(names[s.Noun()], traces[i].Name)
		}
		for i, noun := range nouns {
			nouns[i] = fmt.Sprintf("%s on %s", noun, phrase.ListUpTo(5, names[noun]))
		}
		return strings.Join(nouns, "; ")
	}
	if open := list(Suspicion.IsOpen); open != "" {
		warnings = append(warnings, "Suspect, and not counted as findings: "+open+".")
	}
	if kept := list(func(s Suspicion) bool { return s.Kept }); kept != "" {
		warnings = append(warnings, "Kept by the reviewer despite "+kept+".")
	}
	if removed := list(func(s Suspicion) bool { return s.Removed }); removed != "" {
		warnings = append(warnings, "Removed before the analysis: "+removed+".")
	}
	return warnings
}
