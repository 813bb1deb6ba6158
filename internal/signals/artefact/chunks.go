package artefact

import (
	"context"
	"math"

	"ictus/analysis/eeg"
)

// A long stretch is judged in chunks of at most chunkSeconds, each read with chunkMargin s more on either
// side, so that an artefact across their border is seen whole.
const chunkSeconds, chunkMargin = 60, 2

// JudgeLong judges continuous spans between seizures, of any length, a minute at a time. It calls read for
// each chunk in turn, and keeps none. Of the input, Stretch and Onset are not used. Without a baseline,
// each chunk's quieter moments show its traces at rest.
func JudgeLong(ctx context.Context, in Input, spans []eeg.Span, read func(eeg.Span) (Stretch, error)) (Verdict, error) {
	var all Verdict
	in.Onset = math.NaN()
	for _, span := range spans {
		chunks := math.Ceil(span.Duration() / chunkSeconds)
		for k := 0.0; k < chunks; k++ {
			length := span.Duration() / chunks
			chunk := eeg.Span{From: span.From + k*length, To: span.From + (k+1)*length}
			var err error
			in.Stretch, err = read(widen(chunk, chunkMargin).Intersect(span))
			if err != nil {
				return Verdict{}, err
			}
			verdict, err := Judge(ctx, in)
			if err != nil {
				return Verdict{}, err
			}
			all.Suspects = append(all.Suspects, verdict.Suspects...)
			all.Harmless = append(all.Harmless, verdict.Harmless...)
		}
	}
	return Verdict{merge(all.Suspects), merge(all.Harmless)}, nil
}
