package review

import (
	"ictus/analysis/eeg"
	"ictus/internal/study/onset"
)

// span is empty for a seizure with no onset.
func (z Seizure) span() eeg.Span {
	switch {
	case z.Onset == nil:
		return eeg.Span{}
	case z.End == nil:
		return onset.SeizureSpan(z.Onset.From, 0)
	}
	return onset.SeizureSpan(z.Onset.From, z.End.From)
}

// otherSeizures returns the other seizures of its recording that bear on a seizure's baseline.
func (st *State) otherSeizures(z Seizure) (spans []eeg.Span) {
	for _, other := range st.SeizuresOf(z.Recording) {
		if other.ID != z.ID && other.Onset != nil && z.Baseline != nil && z.Baseline.Overlaps(onset.WithAftermath(other.span())) {
			spans = append(spans, other.span())
		}
	}
	return spans
}

// BaselineWarnings says why a seizure's baseline may not show the background before it.
func (st *State) BaselineWarnings(z Seizure) []string {
	if z.Onset == nil || z.Baseline == nil {
		return nil
	}
	return onset.BaselineWarnings(z.Baseline.Span, z.span(), st.otherSeizures(z))
}
