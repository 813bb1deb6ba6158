package review

import (
	"cmp"
	"context"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/study/components"
	"ictus/internal/study/spectrogram"
)

// Cards returns the descriptions of the decomposition that is shown.
func (st *State) Cards() engine.Result[components.Cards] {
	result := st.session.slots.cards.Get(st.session.engine, st.cardsJob())
	if c, _ := st.Components(); result.Value != nil && result.Value.Components.Entry.File != c.Entry.File {
		return result.Fresh() // the same numbers would mean other components
	}
	return result
}

func (st *State) cardsJob() engine.Job[components.Cards] {
	c, err := st.Components()
	if err != nil {
		return engine.Blocked[components.Cards](err)
	}
	cards := &components.Cards{Components: c, Onset: math.NaN()}
	bad := c.Montaged.ArtefactsOn(st.bad[c.Entry.Recording], c.Recorded...)
	// Between seizures, the longest good part stands for the stretch.
	parts := c.Montaged.GoodParts(c.Entry.Span, bad)
	if len(parts) == 0 {
		return engine.Blocked[components.Cards](components.NeedRecompute)
	}
	span := slices.MaxFunc(parts, func(a, b eeg.Span) int { return cmp.Compare(a.Duration(), b.Duration()) })
	span.To = min(span.To, span.From+120)
	page := span.Intersect(eeg.Span{From: span.From, To: span.From + 20})
	var baseline []eeg.Span
	if z := st.SeizureOf(c.Entry.Seizure); z.Onset != nil {
		if segment, ok := c.Montaged.SegmentAt(z.Onset.From); ok {
			cards.Onset = z.Onset.From
			span = segment.Intersect(eeg.Span{From: cards.Onset - 10, To: cards.Onset + 30})
			page = segment.Intersect(eeg.Span{From: cards.Onset - 5, To: cards.Onset + 20})
		}
		if z.Baseline != nil {
			baseline = c.Montaged.BaselineParts(z.Baseline.Intersect(eeg.Span{From: z.Baseline.To - 60, To: z.Baseline.To}), bad)
		}
	}
	return engine.Job[components.Cards]{Key: engine.KeyOf(c.Montaged.Key, cards.Onset, span, baseline), Run: func(ctx context.Context) (*components.Cards, error) {
		if err := cards.Describe(ctx, span, baseline); err != nil {
			return nil, err
		}
		var err error
		cards.TimeFreq, err = spectrogram.TimeFreqInputs{
			Montaged: c.Montaged, Traces: c.Montaged.Traces, Page: page, Baseline: baseline, Cycles: casefile.DefaultSettings().Cycles, Rows: 24, Columns: 100,
		}.Compute(ctx)
		return cards, err
	}}
}

// CardOrder returns the components in the order of their cards. Until they are
// described, that is by variance.
func (st *State) CardOrder() []int {
	c, err := st.Components()
	if err != nil {
		return nil
	}
	order, by := c.All(), st.View.Components.Order
	if by == casefile.TickedOnly {
		order = st.Ticked()
	}
	if by == casefile.ByVariance {
		return order
	}
	if cards := st.Cards().Value; cards != nil {
		slices.SortStableFunc(order, func(m, n int) int {
			a, b := cards.Descriptions[m-1], cards.Descriptions[n-1]
			if by == casefile.ByStart {
				return cmp.Or(cmp.Compare(-b.Start, -a.Start), cmp.Compare(b.Score, a.Score)) // never comes last
			}
			return cmp.Compare(b.Score, a.Score)
		})
	}
	return order
}

func componentsTable(st *State) (table.Table, error) {
	return tableOf(st.Cards(), func(cards *components.Cards) table.Table {
		c := cards.Components
		t := table.Table{Header: []string{"component", "ticked", "score", "fast", "start", "spikiness", "variance", "strongest", "flags"}}
		for _, n := range st.CardOrder() {
			d := cards.Descriptions[n-1]
			t.Rows = append(t.Rows, []string{
				components.ComponentName(n), table.YesNo(slices.Contains(st.Ticked(), n)), table.Number(d.Score), table.Number(d.Fast),
				table.Number(d.Start), table.Number(d.Spikiness), table.Number(c.Variance[n-1]), c.Strongest(n), table.OrNone(components.FlagText(d)),
			})
		}
		return t
	})
}
