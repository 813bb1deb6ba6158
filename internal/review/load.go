package review

import (
	"context"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/review/engine"
	"ictus/internal/review/signals"
)

// mostSamples bounds channels x samples in a decomposition, which needs 5 bytes
// for each: 200 channels for 30 min at 1024 Hz fit.
const mostSamples = 400_000_000

// OneRate returns the traces at their highest rate, for a joint analysis.
func OneRate(traces []eeg.Derivation) []eeg.Derivation {
	traces, rate := slices.Clone(traces), signals.TopRate(traces)
	for i := range traces {
		traces[i].Rate = rate
	}
	return traces
}

// fits refuses, before anything is read, what would not fit in memory.
func fits(traces []eeg.Derivation, parts []eeg.Span) error { return fitsEvery(traces, parts, 1) }

func fitsEvery(traces []eeg.Derivation, parts []eeg.Span, every int) error {
	if size, seconds := float64(len(traces))*signals.TopRate(traces)/float64(every), totalDuration(parts); size*seconds > mostSamples {
		return fmt.Errorf("%d channels for %.0f min would not fit in memory: choose a stretch under %.0f min", len(traces), seconds/60, math.Floor(mostSamples/size/60))
	}
	return nil
}

// Load returns some parts of traces of one rate, put end to end.
func Load(ctx context.Context, r signals.Reader, parts []eeg.Span) ([][]float32, error) {
	return loadEvery(ctx, r, parts, 1)
}

// loadEvery is Load for one sample in every few.
func loadEvery(ctx context.Context, r signals.Reader, parts []eeg.Span, every int) ([][]float32, error) {
	if err := fitsEvery(r.Traces, parts, every); err != nil {
		return nil, err
	}
	rate, seconds := signals.TopRate(r.Traces)/float64(every), totalDuration(parts)
	data, next := make([][]float32, len(r.Traces)), make([]int, len(r.Traces))
	for i := range data {
		data[i] = make([]float32, 0, int(seconds*rate)+len(parts))
	}
	const chunk = 120.0 // s
	done := 0.0
	for _, part := range parts {
		for from := part.From; from < part.To; from += chunk {
			span := part.Intersect(eeg.Span{From: from, To: from + chunk})
			if err := r.Read(ctx, span, func(trace int, p signals.Piece) error {
				if every == 1 {
					data[trace] = append(data[trace], p.Samples...)
					return nil
				}
				i := next[trace]
				for ; i < len(p.Samples); i += every {
					data[trace] = append(data[trace], p.Samples[i])
				}
				next[trace] = i - len(p.Samples)
				return nil
			}); err != nil {
				return nil, err
			}
			done += span.Duration()
			engine.Progress(ctx)(done / seconds)
		}
	}
	return data, nil
}
