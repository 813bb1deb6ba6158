package signals

import (
	"context"
	"errors"

	"ictus/analysis/eeg"
	"ictus/analysis/quality"
	"ictus/internal/casefile"
)

// Suspects returns, by name, the brain channels that look flat, noisy or saturated. It
// samples up to six stretches of 4 s from a span, which is best free of seizures.
func (s *Montaged) Suspects(ctx context.Context, span eeg.Span, bad []eeg.Span) (map[string]quality.Verdict, error) {
	const stretches, seconds = 6, 4.0
	parts := s.sampleStretches(span, stretches, seconds, bad)
	if TotalDuration(parts) < 1 {
		return nil, errors.New("there is too little good signal to judge the channels by")
	}
	suspects := map[string]quality.Verdict{}
	for _, modality := range []casefile.Modality{casefile.Depth, casefile.Subdural, casefile.OnScalp} {
		traces := OneRate(s.Referential(modality))
		if len(traces) == 0 {
			continue
		}
		rows, err := Load(ctx, s.Reader(traces), parts)
		if err != nil {
			return nil, err
		}
		for i, verdict := range quality.Judge(rows, TopRate(traces), s.Mains) {
			if verdict != "" {
				suspects[traces[i].Name] = verdict
			}
		}
	}
	return suspects, nil
}

// sampleStretches returns the good parts of up to so many stretches, of that length, across a span.
func (s *Montaged) sampleStretches(span eeg.Span, stretches int, seconds float64, bad []eeg.Span) []eeg.Span {
	var parts []eeg.Span
	step := max(seconds, span.Duration()/float64(stretches))
	for from := span.From; from < span.To; from += step {
		parts = append(parts, s.GoodParts(span.Intersect(eeg.Span{From: from, To: from + seconds}), bad)...)
	}
	return parts
}
