package interictal

import (
	"context"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// Epochs returns the signal of some traces of one rate around each time, and which of
// the times had half a second of good signal on both sides.
func Epochs(
	ctx context.Context,
	montaged *signals.Montaged,
	r signals.Reader,
	times []float64,
	bad []eeg.Span,
) (epochs []spikes.Epoch, used []int, err error) {
	rate := signals.TopRate(r.Traces)
	half := math.Round(spikes.EpochSeconds * rate)
	quiet := engine.WithProgress(ctx, func(float64) {})
	for i, t := range times {
		segment, _ := montaged.SegmentAt(t)
		center := math.Round((t - segment.From) * rate)
		span := eeg.Span{From: segment.From + (center-half)/rate, To: segment.From + (center+half+1)/rate}
		if span.From < segment.From || span.To > segment.To || slices.ContainsFunc(bad, span.Overlaps) {
			continue
		}
		epoch, err := signals.Load(quiet, r, []eeg.Span{span})
		if err != nil {
			return nil, nil, err
		}
		if len(epoch[0]) == 2*int(half)+1 {
			epochs, used = append(epochs, epoch), append(used, i)
		}
		engine.Progress(ctx)(float64(i+1) / float64(len(times)))
	}
	return epochs, used, nil
}

// Reader reads the searched traces as epochs are read.
func (s *Spikes) Reader() signals.Reader {
	r := s.Montaged.Reader(s.Traces)
	r.Filter = spikeFilter(s.Montaged.Mains)
	return r
}

// signatures returns one for each time. It is like no other where there is no epoch.
func (s *Spikes) signatures(ctx context.Context, times []float64) ([]spikes.Signature, error) {
	signatures := make([]spikes.Signature, len(times))
	quiet := engine.WithProgress(ctx, func(float64) {})
	for i := range times {
		epochs, _, err := Epochs(quiet, s.Montaged, s.Reader(), times[i:i+1], nil)
		if err != nil {
			return nil, err
		}
		if len(epochs) == 1 {
			epoch := epochs[0]
			if k := s.Stored.at(times[i], detect.Spike); k >= 0 && s.Stored.Events[k].Poly {
				if first, ok := spikes.Polyspike(epoch, s.Stored.Events[k].Trace, s.Traces[0].Rate); ok {
					epoch = first
				}
			}
			signatures[i] = spikes.Sign(epoch, s.Traces[0].Rate)
		}
		engine.Progress(ctx)(float64(i+1) / float64(len(times)))
	}
	return signatures, nil
}
