package review

import (
	"context"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// mostSamples bounds channels x samples in a decomposition, which needs 5 bytes
// for each: 200 channels for 30 min at 1024 Hz fit.
const mostSamples = 400_000_000

// oneRate returns the traces at their highest rate, for a joint analysis.
func oneRate(traces []eeg.Derivation) []eeg.Derivation {
	traces, rate := slices.Clone(traces), signals.TopRate(traces)
	for i := range traces {
		traces[i].Rate = rate
	}
	return traces
}

// checkMemory refuses, before anything is read, what would not fit in memory with one sample
// kept in every few.
func checkMemory(traces []eeg.Derivation, parts []eeg.Span, every int) error {
	if size, seconds := float64(len(traces))*signals.TopRate(traces)/float64(every), TotalDuration(parts); size*seconds > mostSamples {
		return fmt.Errorf("%d channels for %.0f min would not fit in memory: choose a stretch under %.0f min", len(traces), seconds/60, math.Floor(mostSamples/size/60))
	}
	return nil
}

// Load returns some parts of traces of one rate, put end to end.
func Load(ctx context.Context, r signals.Reader, parts []eeg.Span) ([][]float32, error) {
	return loadEvery(ctx, r, parts, 1, nil)
}

// loadEvery is Load for one sample in every few. It adds to lost, unless that is nil.
func loadEvery(ctx context.Context, r signals.Reader, parts []eeg.Span, every int, lost *losses) ([][]float32, error) {
	if err := checkMemory(r.Traces, parts, every); err != nil {
		return nil, err
	}
	rate, seconds := signals.TopRate(r.Traces)/float64(every), TotalDuration(parts)
	data, next := make([][]float32, len(r.Traces)), make([]int, len(r.Traces))
	for i := range data {
		data[i] = make([]float32, 0, int(seconds*rate)+len(parts))
	}
	const chunk = 120.0 // s
	done := 0.0
	r.FindHeld = lost != nil
	for _, part := range parts {
		for from := part.From; from < part.To; from += chunk {
			span := part.Intersect(eeg.Span{From: from, To: from + chunk})
			if err := r.Read(ctx, span, func(trace int, p signals.Piece) error {
				if lost.add(p.Held, span); every == 1 {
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

// runs is some traces over the good parts of a stretch.
type runs struct {
	data     [][][]float32 // part x trace x sample
	warnings []string
}

// loadRuns reads for an analysis of coupling, which would take a dropout that two channels
// share for one. It leaves dropouts out, unless under half of the time would be left in
// runs of the shortest length, in s, that the analysis can use.
func (s *Montaged) loadRuns(ctx context.Context, r signals.Reader, parts []eeg.Span, every int, shortest float64) (out runs, err error) {
	if err := checkMemory(r.Traces, parts, every); err != nil {
		return out, err
	}
	load := func(lost *losses) error {
		out.data = make([][][]float32, len(parts))
		for i := range parts {
			if out.data[i], err = loadEvery(engine.Step(ctx, i, len(parts)), r, parts[i:i+1], every, lost); err != nil {
				return err
			}
		}
		return nil
	}
	lost := newLosses()
	if err := load(lost); err != nil || !lost.found() {
		return out, err
	}
	steady := slices.DeleteFunc(lost.around(parts), func(part eeg.Span) bool { return part.Duration() < shortest })
	whole, left := TotalDuration(parts), TotalDuration(steady)
	if left < whole/2 {
		out.warnings = lost.warnings(s, "Too little would be left without it, so it is kept and may pass for coupling: mark those channels as bad.")
		return out, nil
	}
	out.warnings, parts = lost.warnings(s, fmt.Sprintf("For that, %.0f of the %.0f s are left out.", whole-left, whole)), steady
	err = load(nil)
	return out, err
}
