package signals

import (
	"context"
	"math"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
)

// spread returns at most n of the good brain traces that have the top rate,
// evenly spaced through the list.
func spread(traces []eeg.Derivation, n int) []eeg.Derivation {
	good := slices.DeleteFunc(slices.Clone(traces), func(d eeg.Derivation) bool { return d.Bad || !d.Type.Brain() })
	rate := TopRate(good)
	good = slices.DeleteFunc(good, func(d eeg.Derivation) bool { return d.Rate != rate })
	picked := make([]eeg.Derivation, min(n, len(good)))
	for i := range picked {
		picked[i] = good[i*len(good)/len(picked)]
	}
	return picked
}

// Mains returns the recording's mains frequency, 50 or 60 Hz, or 0 where it
// shows none. It looks at the first 30 s of the longest segment.
func Mains(ctx context.Context, recording eeg.Recording) (float64, error) {
	header := recording.Header()
	traces, err := eeg.Derive(header.Channels, eeg.Recorded, nil)
	if err != nil {
		return 0, err
	}
	r := Reader{Recording: recording, Traces: spread(traces, 32)}
	var longest eeg.Span
	for _, s := range header.Segments {
		if s.Duration() > longest.Duration() {
			longest = s
		}
	}
	longest.To = min(longest.To, longest.From+30)
	rows := make([][]float32, len(r.Traces))
	err = r.Read(ctx, longest, func(trace int, p Piece) error {
		rows[trace] = slices.Clone(p.Samples)
		return nil
	})
	if err != nil || len(rows) == 0 {
		return 0, err
	}
	return dsp.DetectMains(rows, r.Traces[0].Rate), nil
}

// Activity returns the line length, in µV/s, of equal bins of the whole
// recording, and NaN for bins in a gap. It samples up to half a second of 32
// traces in each bin, so its cost does not grow with the recording.
func (r Reader) Activity(ctx context.Context, bins int) ([]float64, error) {
	r.Traces = spread(r.Traces, 32)
	width := r.Recording.Header().Duration() / float64(bins)
	activity := make([]float64, bins)
	lengths := make([]float64, len(r.Traces))
	for bin := range activity {
		clear(lengths)
		middle := (float64(bin) + 0.5) * width
		half := min(0.25, max(0.05, width/2))
		err := r.Read(ctx, eeg.Span{From: middle - half, To: middle + half}, func(trace int, p Piece) error {
			sum := 0.0
			for i, v := range p.Samples[1:] {
				sum += math.Abs(float64(v - p.Samples[i]))
			}
			lengths[trace] = sum * p.Rate / float64(len(p.Samples))
			return nil
		})
		if err != nil {
			return nil, err
		}
		for _, length := range lengths {
			activity[bin] += length / float64(len(lengths))
		}
		if activity[bin] == 0 {
			activity[bin] = math.NaN()
		}
	}
	return activity, nil
}
