package review

import (
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/signals"
	"ictus/internal/study/components"
)

// Displayed returns the traces that the page shows: the recording's, its
// components, or the recording seen through the ticked components. Analyses never
// take it; they always take the recording.
func (st *State) Displayed() (*signals.Montaged, error) {
	montaged, err := st.Montaged()
	shown := st.View.Traces.Signals
	if err != nil || shown == casefile.AsRecorded {
		return montaged, err
	}
	c, err := st.Components()
	if err != nil {
		return nil, &DisplayError{err}
	}
	chosen := st.Ticked()
	if shown == casefile.AllComponents {
		chosen = st.CardOrder()
	}
	if len(chosen) == 0 && (shown == casefile.OnlyTicked || shown == casefile.AllComponents) {
		return nil, &DisplayError{components.NeedTicks}
	}
	return st.session.components.Displayed(montaged, c, shown, chosen), nil
}

// DisplayError says why components cannot be shown in place of the recording.
type DisplayError struct{ Cause error }

func (e *DisplayError) Error() string { return e.Cause.Error() }

// lookUp finds a trace among those displayed, or else among the components and the
// recording's, with the montaged recording that it is read from.
func (st *State) lookUp(name string) (*signals.Montaged, eeg.Derivation, bool) {
	displayed, _ := st.Displayed()
	candidates := []*signals.Montaged{displayed}
	if c, err := st.Components(); err == nil {
		candidates = append(candidates, c.Montaged)
	}
	recording, _ := st.Montaged()
	for _, montaged := range append(candidates, recording) {
		if montaged != nil {
			if d, ok := montaged.Trace(name); ok {
				return montaged, d, true
			}
		}
	}
	return nil, eeg.Derivation{}, false
}
