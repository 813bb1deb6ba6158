package onset

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/fileio/table"
	"ictus/internal/measure"
	"ictus/internal/signals"
)

// Variant is the ranking by t under one choice of onset, band and baseline.
type Variant struct {
	// Kind and Choice say what was changed, and to what.
	Kind, Choice string
	// Ranks counts from 1 for each trace, and is 0 for one with no t.
	Ranks    []int
	T, P     []float64
	Suspects []signals.Suspicion
	// Err says why the variant could not be computed.
	Err error
}

// Robustness shows how much the ranking depends on the clinician's choices.
type Robustness struct {
	// Map is the ranking as marked, which is also the first variant.
	Map      *Map
	Variants []Variant
	// Top is how many ranks count as the top.
	Top int
}

// OnTop reports whether a trace is significant and among the first in a variant. An artefact
// survives any change of marks, so a suspect never is.
func (t *Robustness) OnTop(variant, trace int, alpha float64) bool {
	v := t.Variants[variant]
	return v.Err == nil && v.Ranks[trace] <= t.Top && v.P[trace] < alpha && !t.IsSuspect(variant, trace)
}

// IsSuspect reports whether a trace is an open suspect as marked, or in a variant that was computed.
func (t *Robustness) IsSuspect(variant, trace int) bool {
	return t.Variants[0].Suspects[trace].IsOpen() || t.Variants[variant].Suspects[trace].IsOpen()
}

// Count returns in how many of the computed variants a trace is on top.
func (t *Robustness) Count(trace int, alpha float64) (onTop, of int) {
	for i, v := range t.Variants {
		if v.Err == nil {
			of++
		}
		if t.OnTop(i, trace, alpha) {
			onTop++
		}
	}
	return onTop, of
}

// Order returns the traces' indexes, the most often on top first.
func (t *Robustness) Order(alpha float64) []int {
	order, counts := make([]int, len(t.Map.Traces)), make([]int, len(t.Map.Traces))
	for i := range order {
		order[i] = i
		counts[i], _ = t.Count(i, alpha)
	}
	marked := t.Variants[0].T
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(marked[b], marked[a])) })
	return order
}

// Table lists each trace's rank in each variant.
func (t *Robustness) Table() table.Table {
	out := table.Table{Header: []string{"channel", "changed", "choice", "rank", "t", "p", "suspect"}, Warnings: t.Map.WarningsAt()}
	for _, v := range t.Variants {
		for i, rank := range v.Ranks {
			if rank > 0 {
				suspect := graver(v.Suspects[i], t.Variants[0].Suspects[i])
				out.Rows = append(out.Rows, []string{
					t.Map.Traces[i].Name, v.Kind, v.Choice, fmt.Sprint(rank), table.Number(v.T[i]), table.Number(v.P[i]), suspect.Column(),
				})
			}
		}
	}
	return out
}

func (in MapInputs) robustness(ctx context.Context) (*Robustness, error) {
	marked, err := in.Job().Do(ctx)
	if err != nil {
		return nil, err
	}
	t := &Robustness{Map: marked, Top: min(5, max(1, (len(intracranial(marked.Traces))+2)/3)), Variants: []Variant{ranked("as", "marked", marked)}}
	try := func(kind, choice string, band eeg.Band, change func(*measure.Seizure)) {
		other := MapInputs{Seizures: slices.Clone(in.Seizures), Band: band, Latencies: in.Latencies, Seconds: in.Seconds}
		for i := range other.Seizures {
			change(&other.Seizures[i])
		}
		if m, err := other.Job().Do(ctx); err != nil {
			t.Variants = append(t.Variants, Variant{Kind: kind, Choice: choice, Err: err})
		} else {
			t.Variants = append(t.Variants, ranked(kind, choice, m))
		}
	}
	try("onset", "−1 s", in.Band, func(z *measure.Seizure) { z.Onset-- })
	try("onset", "+1 s", in.Band, func(z *measure.Seizure) { z.Onset++ })
	nyquist := signals.TopRate(marked.Traces) / 2
	for _, band := range []eeg.Band{{Low: 30, High: 60}, {Low: 60, High: 100}, {Low: 40, High: 120}, {Low: 100, High: 250}} {
		band.High = min(band.High, math.Floor(0.9*nyquist))
		if band != in.Band && band.High >= 1.3*band.Low {
			try("band", fmt.Sprintf("%g–%g", band.Low, band.High), band, func(*measure.Seizure) {})
		}
	}
	try("baseline", "1st ½", in.Band, func(z *measure.Seizure) { z.Baseline.To -= z.Baseline.Duration() / 2 })
	try("baseline", "2nd ½", in.Band, func(z *measure.Seizure) { z.Baseline.From += z.Baseline.Duration() / 2 })
	try("baseline", "late", in.Band, func(z *measure.Seizure) { z.Baseline = eeg.Span{From: z.Onset - 15, To: z.Onset - 5} })
	return t, ctx.Err()
}

func ranked(kind, choice string, m *Map) Variant {
	v := Variant{Kind: kind, Choice: choice, Ranks: make([]int, len(m.Traces)), T: m.T[0], P: m.P[0], Suspects: m.Suspects[0]}
	for i, t := range v.T {
		for k, other := range v.T {
			if other > t && (v.Suspects[i].IsOpen() || !v.Suspects[k].IsOpen()) { // suspects push no other channel down
				v.Ranks[i]++
			}
		}
		if !math.IsNaN(t) {
			v.Ranks[i]++
		}
	}
	return v
}
