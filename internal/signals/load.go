package signals

import (
	"context"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/engine"
)

// MostSamples bounds channels x samples in a decomposition, which needs 5 bytes
// for each: 200 channels for 30 min at 1024 Hz fit.
const MostSamples = 400_000_000

// OneRate returns the traces at their highest rate, for a joint analysis.
func OneRate(traces []eeg.Derivation) []eeg.Derivation {
	traces, rate := slices.Clone(traces), TopRate(traces)
	for i := range traces {
		traces[i].Rate = rate
	}
	return traces
}

// CheckMemory refuses, before anything is read, what would not fit in memory with one sample
// kept in every few.
func CheckMemory(traces []eeg.Derivation, parts []eeg.Span, every int) error {
	if size, seconds := float64(len(traces))*TopRate(traces)/float64(every), TotalDuration(parts); size*seconds > MostSamples {
		return fmt.Errorf(
			"%d channels for %.0f min would not fit in memory: choose a stretch under %.0f min",
			len(traces),
			seconds/60,
			math.Floor(MostSamples/size/60),
		)
	}
	return nil
}

// Load returns some parts of traces of one rate, put end to end.
func Load(ctx context.Context, r Reader, parts []eeg.Span) ([][]float32, error) {
	return LoadEvery(ctx, r, parts, 1, nil)
}

// LoadEvery is Load for one sample in every few. It adds to lost, unless that is nil.
func LoadEvery(ctx context.Context, r Reader, parts []eeg.Span, every int, lost *JointDropouts) ([][]float32, error) {
	if err := CheckMemory(r.Traces, parts, every); err != nil {
		return nil, err
	}
	rate, seconds := TopRate(r.Traces)/float64(every), TotalDuration(parts)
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
			if err := r.Read(ctx, span, func(trace int, p Piece) error {
				lost.add(p.Held, span)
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

// Runs is some traces over the good parts of a stretch.
type Runs struct {
	Data     [][][]float32 // part x trace x sample
	Warnings []string
}

// LoadRuns reads for an analysis of coupling, which would take a dropout that two channels
// share for one. It leaves dropouts out, unless under half of the time would be left in
// runs of the shortest length, in s, that the analysis can use.
func (s *Montaged) LoadRuns(ctx context.Context, r Reader, parts []eeg.Span, every int, shortest float64) (out Runs, err error) {
	if err := CheckMemory(r.Traces, parts, every); err != nil {
		return out, err
	}
	load := func(lost *JointDropouts) error {
		out.Data = make([][][]float32, len(parts))
		for i := range parts {
			out.Data[i], err = LoadEvery(engine.Step(ctx, i, len(parts)), r, parts[i:i+1], every, lost)
			if err != nil {
				return err
			}
		}
		return nil
	}
	lost := NewJointDropouts()
	if err := load(lost); err != nil || !lost.Found() {
		return out, err
	}
	steady := slices.DeleteFunc(lost.around(parts), func(part eeg.Span) bool { return part.Duration() < shortest })
	whole, left := TotalDuration(parts), TotalDuration(steady)
	if left < whole/2 {
		out.Warnings = lost.Warnings(s, "Too little would be left without it, so it is kept and may pass for coupling: mark those channels as bad.")
		return out, nil
	}
	out.Warnings, parts = lost.Warnings(s, fmt.Sprintf("For that, %.0f of the %.0f s are left out.", whole-left, whole)), steady
	err = load(nil)
	return out, err
}

// WeightedSum returns a trace that is a weighted sum of others.
func WeightedSum(like eeg.Derivation, traces []eeg.Derivation, weights []float64) eeg.Derivation {
	sums := map[int]float64{}
	for i, d := range traces {
		for _, term := range d.Terms {
			sums[term.Channel] += weights[i] * float64(term.Weight)
		}
		for _, channel := range d.Reference {
			sums[channel] -= weights[i] / float64(len(d.Reference))
		}
	}
	like.Terms, like.Reference, like.Rate = nil, nil, max(like.Rate, TopRate(traces))
	for channel, weight := range sums {
		like.Terms = append(like.Terms, eeg.Term{Channel: channel, Weight: float32(weight)})
	}
	slices.SortFunc(like.Terms, func(a, b eeg.Term) int { return a.Channel - b.Channel })
	return like
}

// PlansByRate makes a plan for each sampling rate. Traces too slow for the
// analysis get none, and so no result; it is an error only where all are.
func PlansByRate[P any](traces []eeg.Derivation, plan func(rate float64) (*P, error)) (map[float64]*P, error) {
	plans := map[float64]*P{}
	top := TopRate(traces)
	for _, d := range traces {
		if _, known := plans[d.Rate]; known {
			continue
		}
		p, err := plan(d.Rate)
		if err != nil && d.Rate == top {
			return nil, err
		}
		plans[d.Rate] = p
	}
	return plans, nil
}

// NotFinite reports whether a sample is NaN or infinite.
func NotFinite(v float32) bool { return !(math.Abs(float64(v)) <= math.MaxFloat32) }
