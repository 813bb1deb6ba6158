// Package signals turns a recording into the filtered traces of a montage, a
// stretch at a time. Every view and analysis reads through it.
package signals

import (
	"context"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/engine"
	"ictus/internal/parallel"
)

const (
	// groupTraces is how many traces are read and filtered together. They fill
	// the filter's vector lanes and still fit the cache.
	groupTraces = 16
	// groupSamples bounds the samples of a group, and with it the memory.
	groupSamples = 4 << 20
	// maxSamples bounds one trace of one request.
	maxSamples = 32 << 20
	maxWorkers = 8
)

// Piece is a continuous run of one trace's samples.
type Piece struct {
	Start   float64 // time of the first sample, s
	Rate    float64 // Hz
	Samples []float32
	// Held is set where the Reader has FindHeld.
	Held Held
}

// Cut returns the part of the piece that lies in the span.
func (p Piece) Cut(span eeg.Span) Piece {
	first, end := sampleRange(span, p.Start, p.Rate, int64(len(p.Samples)))
	return Piece{Start: p.Start + float64(first)/p.Rate, Rate: p.Rate, Samples: p.Samples[first:end]}
}

// sampleRange returns which of n samples, the first at time start, lie in the
// span. A time within a ten-thousandth of a sample counts as that sample's.
func sampleRange(span eeg.Span, start, rate float64, n int64) (first, end int64) {
	index := func(t float64) int64 {
		return int64(min(max(math.Ceil((t-start)*rate-1e-4), 0), float64(n)))
	}
	first = index(span.From)
	return first, max(first, index(span.To))
}

// Reader reads traces of one recording. A trace comes at its Derivation's Rate;
// channels recorded at another are resampled.
type Reader struct {
	Recording eeg.Recording
	Traces    []eeg.Derivation
	// Filter applies to every trace but DC and trigger channels, whose level is
	// their meaning.
	Filter dsp.FilterSpec
	// FindHeld has each piece say where it carries no signal.
	FindHeld bool
}

// Visit receives a piece of Traces[trace]. The samples are the callee's to
// change, until it returns. Different traces are visited concurrently, and the
// pieces of one trace in time order.
type Visit func(trace int, piece Piece) error

// Read visits each trace's samples in the span, one piece for each continuous
// segment that the span touches. Filters are padded from the file and never
// reach across a gap.
func (r Reader) Read(ctx context.Context, span eeg.Span, visit Visit) error {
	batches, err := r.batches()
	if err != nil {
		return err
	}
	for segment, extent := range r.Recording.Header().Segments {
		if !extent.Overlaps(span) {
			continue
		}
		for _, b := range batches {
			if err := r.readBatch(ctx, b, segment, span, visit); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// Check returns why the filter cannot be applied to the traces, or nil.
func (r Reader) Check() error {
	_, err := r.batches()
	return err
}

// batch holds the traces that share a rate, a filter and a reference.
type batch struct {
	rate      float64
	filter    *dsp.Filter
	reference []int
	traces    []int
}

func (r Reader) batches() ([]*batch, error) {
	type kind struct {
		rate      float64
		spec      dsp.FilterSpec
		reference eeg.Type
	}
	var batches []*batch
	byKind := map[kind]*batch{}
	for i, d := range r.Traces {
		k := kind{rate: d.Rate, spec: r.Filter}
		if d.Type == eeg.DC || d.Type == eeg.Trigger || (!d.Type.Brain() && r.Filter.HighPass >= d.Rate/2) {
			k.spec = dsp.FilterSpec{}
		}
		if len(d.Reference) > 0 {
			k.reference = d.Type
		}
		if byKind[k] == nil {
			filter, err := dsp.NewFilter(k.spec, d.Rate)
			if err != nil {
				return nil, fmt.Errorf("cannot filter %s: %w", d.Name, err)
			}
			byKind[k] = &batch{rate: d.Rate, filter: filter, reference: d.Reference}
			batches = append(batches, byKind[k])
		}
		byKind[k].traces = append(byKind[k].traces, i)
	}
	return batches, nil
}

func (r Reader) readBatch(ctx context.Context, b *batch, segment int, span eeg.Span, visit Visit) (err error) {
	extent := r.Recording.Header().Segments[segment]
	total := int64(math.Round(extent.Duration() * b.rate))
	first, end := sampleRange(span, extent.From, b.rate, total)
	if first == end {
		return nil
	}
	if end-first > maxSamples {
		return fmt.Errorf("%.0f s at %g Hz would not fit in memory: choose a stretch under %.0f s",
			float64(end-first)/b.rate, b.rate, math.Floor(maxSamples/b.rate))
	}
	pad := int64(b.filter.Padding())
	if r.FindHeld { // a run that is barely in the span, or whose margin is, must be seen whole
		pad = max(pad, 2*int64(heldRun(b.rate)))
	}
	w := window{recording: r.Recording, segment: segment, rate: b.rate, first: max(0, first-pad)}
	w.length = int(min(total, end+pad) - w.first)
	size := min(groupTraces, max(1, groupSamples/w.length))
	reference, err := w.mean(ctx, b.reference, size)
	if err != nil {
		return err
	}

	defer engine.Recover(&err)
	groups := slices.Collect(slices.Chunk(b.traces, size))
	return parallel.TryEach(ctx, len(groups), maxWorkers, func(_ context.Context, g int) error {
		group := groups[g]
		rows := newRows(len(group), w.length)
		defer rows.release()
		held, err := w.derive(rows.rows, r, group, reference)
		if err != nil {
			return err
		}
		b.filter.Apply(rows.rows)
		for i, trace := range group {
			piece := Piece{extent.From + float64(first)/b.rate, b.rate, rows.rows[i][first-w.first : end-w.first], held[i]}
			if err := visit(trace, piece); err != nil {
				return err
			}
		}
		return nil
	})
}

// TopRate returns the highest sampling rate among the traces, in Hz.
func TopRate(traces []eeg.Derivation) float64 {
	rate := 0.0
	for _, d := range traces {
		rate = max(rate, d.Rate)
	}
	return rate
}
