package review

import (
	"context"

	"ictus/analysis/eeg"
	"ictus/analysis/quality"
	"ictus/internal/study/onset"
)

// Suspects judges the channels of the recording on screen, by the selected seizure's
// baseline where it has one.
func (st *State) Suspects(ctx context.Context) (map[string]quality.Verdict, error) {
	montaged, err := st.Montaged()
	if err != nil {
		return nil, err
	}
	span := eeg.Span{To: montaged.Header().Duration()}
	if baseline := st.Seizure().Baseline; baseline != nil && baseline.Duration() >= onset.ShortBaseline {
		span = baseline.Span
	}
	return montaged.Suspects(ctx, span, st.bad[st.View.Recording])
}
