package review

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/study/components/component"
)

// Cards describes every component of a decomposition.
type Cards struct {
	Components   *Components
	Descriptions []component.Description
	// TimeFreq has a small map for each component, around the onset.
	TimeFreq *TimeFreq
	// Onset is NaN for a stretch between seizures.
	Onset float64
}

// Cards returns the descriptions of the decomposition that is shown.
func (st *State) Cards() engine.Result[Cards] {
	result := st.session.slots.cards.Get(st.session.engine, st.cardsJob())
	if c, _ := st.Components(); result.Value != nil && result.Value.Components.Entry.File != c.Entry.File {
		return result.Fresh() // the same numbers would mean other components
	}
	return result
}

func (st *State) cardsJob() engine.Job[Cards] {
	c, err := st.Components()
	if err != nil {
		return engine.Blocked[Cards](err)
	}
	cards := &Cards{Components: c, Onset: math.NaN()}
	bad := c.Montaged.ArtefactsOn(st.bad[c.Entry.Recording], c.Recorded...)
	// Between seizures, the longest good part stands for the stretch.
	parts := c.Montaged.goodParts(c.Entry.Span, bad)
	if len(parts) == 0 {
		return engine.Blocked[Cards](NeedRecompute)
	}
	span := slices.MaxFunc(parts, func(a, b eeg.Span) int { return cmp.Compare(a.Duration(), b.Duration()) })
	span.To = min(span.To, span.From+120)
	page := span.Intersect(eeg.Span{From: span.From, To: span.From + 20})
	var baseline []eeg.Span
	if z := st.SeizureOf(c.Entry.Seizure); z.Onset != nil {
		if segment, ok := c.Montaged.segmentAt(z.Onset.From); ok {
			cards.Onset = z.Onset.From
			span = segment.Intersect(eeg.Span{From: cards.Onset - 10, To: cards.Onset + 30})
			page = segment.Intersect(eeg.Span{From: cards.Onset - 5, To: cards.Onset + 20})
		}
		if z.Baseline != nil {
			baseline = c.Montaged.baselineParts(z.Baseline.Intersect(eeg.Span{From: z.Baseline.To - 60, To: z.Baseline.To}), bad)
		}
	}
	return engine.Job[Cards]{Key: engine.KeyOf(c.Montaged.Key, cards.Onset, span, baseline), Run: func(ctx context.Context) (*Cards, error) {
		if err := cards.describe(ctx, span, baseline); err != nil {
			return nil, err
		}
		var err error
		cards.TimeFreq, err = TimeFreqInputs{
			Montaged: c.Montaged, Traces: c.Montaged.Traces, Page: page, Baseline: baseline, Cycles: casefile.DefaultSettings().Cycles, Rows: 24, Columns: 100,
		}.compute(ctx)
		return cards, err
	}}
}

func (cards *Cards) describe(ctx context.Context, span eeg.Span, baseline []eeg.Span) error {
	c := cards.Components
	r := c.Reader(c.All())
	during, err := Load(ctx, r, []eeg.Span{span})
	if err != nil {
		return err
	}
	before, err := Load(ctx, r, baseline)
	if err != nil {
		return err
	}
	cards.Descriptions = make([]component.Description, c.Count())
	for i := range cards.Descriptions {
		cards.Descriptions[i], err = component.Describe(component.Inputs{
			Rate: r.Traces[i].Rate, Mains: c.Montaged.Mains, Baseline: before[i], Seizure: during[i], Onset: cards.Onset - span.From,
			Topography: c.Topography(i + 1), Scalp: c.Entry.Modality == casefile.OnScalp,
		})
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// All returns 1, 2 and so on, for each component.
func (d *ICA) All() []int {
	all := make([]int, d.Count())
	for i := range all {
		all[i] = i + 1
	}
	return all
}

// Strongest names the channel on which a component weighs most.
func (d *ICA) Strongest(component int) string {
	weights := d.Topography(component)
	return d.Channels[slices.Index(weights, slices.Max(weights))]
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

// FlagText lists a component's likely artefacts.
func FlagText(d component.Description) string {
	words := make([]string, len(d.Flags))
	for i, flag := range d.Flags {
		words[i] = string(flag)
	}
	return strings.Join(words, ", ")
}

func componentsTable(st *State) (Table, error) {
	return tableOf(st.Cards(), func(cards *Cards) Table {
		c := cards.Components
		t := Table{Header: []string{"component", "ticked", "score", "fast", "start", "spikiness", "variance", "strongest", "flags"}}
		for _, n := range st.CardOrder() {
			d := cards.Descriptions[n-1]
			t.Rows = append(t.Rows, []string{
				ComponentName(n), yesNo(slices.Contains(st.Ticked(), n)), table.Number(d.Score), table.Number(d.Fast),
				table.Number(d.Start), table.Number(d.Spikiness), table.Number(c.Variance[n-1]), c.Strongest(n), orNone(FlagText(d)),
			})
		}
		return t
	})
}
