package signals

import (
	"context"
	"math"
	"sync"

	"ictus/analysis/eeg"
	"ictus/analysis/timefreq"
)

// Grid says where Morlet power is wanted: at the Frequencies, in Hz, and at
// Count times Step seconds apart from Start.
type Grid struct {
	Frequencies []float64
	Cycles      float64
	Start, Step float64
	Count       int
}

// Power returns each trace's Morlet power as frequencies x times, with NaN at
// times when nothing was recorded. No wavelet reaches across a gap.
func (r Reader) Power(ctx context.Context, g Grid) ([][]float32, error) {
	power := make([][]float32, len(r.Traces))
	for i := range power {
		power[i] = make([]float32, len(g.Frequencies)*g.Count)
		for k := range power[i] {
			power[i][k] = float32(math.NaN())
		}
	}
	pad := timefreq.Padding(g.Frequencies[0], g.Cycles)
	chunk := int64(max(1, 2*chunkSamples/(g.Step*TopRate(r.Traces))))
	for _, segment := range r.Recording.Header().Segments {
		first, end := sampleRange(segment, g.Start, 1/g.Step, int64(g.Count))
		for from := first; from < end; from += chunk {
			part := g
			part.Start, part.Count = g.Start+float64(from)*g.Step, int(min(chunk, end-from))
			span := eeg.Span{From: part.Start - pad, To: part.Start + float64(part.Count)*g.Step + pad}
			plans := planner{grid: part, plans: map[float64]*timefreq.Plan{}}
			err := r.Read(ctx, span.Intersect(segment), func(trace int, p Piece) error {
				plan, err := plans.plan(p)
				if err != nil {
					return err
				}
				rows := newRows(len(g.Frequencies), part.Count)
				defer rows.release()
				levelEnds(p.Samples)
				plan.Power(rows.data, p.Samples)
				for f, row := range rows.rows {
					copy(power[trace][f*g.Count+int(from):], row)
				}
				return ctx.Err()
			})
			if err != nil {
				return nil, err
			}
		}
	}
	return power, nil
}

// planner shares one plan among the pieces of a read that have the same rate.
type planner struct {
	grid  Grid
	mu    sync.Mutex
	plans map[float64]*timefreq.Plan
}

func (pl *planner) plan(p Piece) (*timefreq.Plan, error) {
	pl.mu.Lock()
	defer pl.mu.Unlock()
	if plan := pl.plans[p.Rate]; plan != nil {
		return plan, nil
	}
	first := (pl.grid.Start - p.Start) * p.Rate
	if whole := math.Round(first); math.Abs(first-whole) < 1e-4 {
		first = whole
	}
	plan, err := timefreq.NewPlan(timefreq.Spec{
		Rate: p.Rate, Frequencies: pl.grid.Frequencies, Cycles: pl.grid.Cycles,
		Samples: len(p.Samples), First: first, Step: pl.grid.Step * p.Rate, Count: pl.grid.Count,
	})
	pl.plans[p.Rate] = plan
	return plan, err
}

// levelEnds subtracts the line through the first and last samples. Wavelets are
// blind to a line, and without it an offset would show as a burst where the
// recording ends.
func levelEnds(x []float32) {
	first := float64(x[0])
	slope := (float64(x[len(x)-1]) - first) / float64(max(1, len(x)-1))
	for i := range x {
		x[i] -= float32(first + slope*float64(i))
	}
}
