package components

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
	"ictus/internal/signals"
	"ictus/internal/study/components/component"
	"ictus/internal/study/spectrogram"
)

// Cards describes every component of a decomposition.
type Cards struct {
	Components   *Components
	Descriptions []component.Description
	// TimeFreq has a small map for each component, around the onset.
	TimeFreq *spectrogram.TimeFreq
	// Onset is NaN for a stretch between seizures.
	Onset float64
}

func (cards *Cards) describe(ctx context.Context, span eeg.Span, baseline []eeg.Span) error {
	c := cards.Components
	r := c.Reader(c.All())
	during, err := signals.Load(ctx, r, []eeg.Span{span})
	if err != nil {
		return err
	}
	before, err := signals.Load(ctx, r, baseline)
	if err != nil {
		return err
	}
	cards.Descriptions = make([]component.Description, c.Count())
	for i := range cards.Descriptions {
		cards.Descriptions[i], err = component.Describe(component.Inputs{
			Rate: r.Traces[i].Rate, Mains: c.Montaged.Mains, Baseline: before[i], Seizure: during[i], Onset: cards.Onset - span.From,
			Topography: c.Topography(i + 1), Scalp: c.Entry.Modality == casefile.OnScalp,
		})
		err = cmp.Or(err, ctx.Err())
		if err != nil {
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

// Where is Strongest for a reader. A field on the scalp often has two poles, of which either may be
// the larger, so there the other is named too if it is half as strong.
func (d *Components) Where(component int) string {
	weights := d.Topography(component)
	if d.Entry.Modality != casefile.OnScalp || -slices.Min(weights) < slices.Max(weights)/2 {
		return d.Strongest(component)
	}
	return d.Strongest(component) + "/" + d.Channels[slices.Index(weights, slices.Min(weights))]
}

// FlagText lists a component's likely artefacts.
func FlagText(d component.Description) string {
	words := make([]string, len(d.Flags))
	for i, flag := range d.Flags {
		words[i] = string(flag)
	}
	return strings.Join(words, ", ")
}

func cardsJob(in Inputs) engine.Job[Cards] {
	if in.Err != nil {
		return engine.Blocked[Cards](in.Err)
	}
	c, z := in.Components, in.Seizure
	cards := &Cards{Components: c, Onset: math.NaN()}
	bad := c.Montaged.ArtefactsOn(in.Bad, c.Recorded...)
	// Between seizures, the longest good part stands for the stretch.
	parts := c.Montaged.GoodParts(c.Entry.Span, bad)
	if len(parts) == 0 {
		return engine.Blocked[Cards](NeedRecompute)
	}
	span := slices.MaxFunc(parts, func(a, b eeg.Span) int { return cmp.Compare(a.Duration(), b.Duration()) })
	span.To = min(span.To, span.From+120)
	page := span.Intersect(eeg.Span{From: span.From, To: span.From + 20})
	var baseline []eeg.Span
	if z.Err == nil {
		if segment, ok := c.Montaged.SegmentAt(z.Onset); ok {
			cards.Onset = z.Onset
			span = segment.Intersect(eeg.Span{From: z.Onset - 10, To: z.Onset + 30})
			page = segment.Intersect(eeg.Span{From: z.Onset - 5, To: z.Onset + 20})
		}
		baseline = c.Montaged.BaselineParts(z.Baseline.Intersect(eeg.Span{From: z.Baseline.To - 60, To: z.Baseline.To}), bad)
	}
	run := func(ctx context.Context) (*Cards, error) {
		if err := cards.describe(ctx, span, baseline); err != nil {
			return nil, err
		}
		var err error
		cards.TimeFreq, err = spectrogram.Inputs{
			Montaged: c.Montaged, Traces: c.Montaged.Traces, Page: page, Baseline: baseline,
			Cycles: casefile.DefaultSettings().Cycles, Rows: 24, Columns: 100,
		}.Compute(ctx)
		return cards, err
	}
	return engine.Job[Cards]{Key: engine.KeyOf(c.Montaged.Key, cards.Onset, span, baseline), Run: run}
}

// Sort puts some components in the order of their scores, or of their starts.
func (cards *Cards) Sort(components []int, by casefile.CardOrder) {
	slices.SortStableFunc(components, func(m, n int) int {
		a, b := cards.Descriptions[m-1], cards.Descriptions[n-1]
		if by == casefile.ByStart { // one that never starts comes last
			return cmp.Or(cmp.Compare(-b.Start, -a.Start), cmp.Compare(b.Score, a.Score))
		}
		return cmp.Compare(b.Score, a.Score)
	})
}

// Table lists some components, and says which of them are ticked.
func (cards *Cards) Table(components, ticked []int) table.Table {
	c := cards.Components
	t := table.Table{Header: []string{"component", "ticked", "score", "fast", "start", "spikiness", "variance", "strongest", "flags"}}
	for _, n := range components {
		d := cards.Descriptions[n-1]
		t.Rows = append(t.Rows, []string{
			ComponentName(n), table.YesNo(slices.Contains(ticked, n)), table.Number(d.Score), table.Number(d.Fast),
			table.Number(d.Start), table.Number(d.Spikiness), table.Number(c.Variance[n-1]), c.Strongest(n), table.OrNone(FlagText(d)),
		})
	}
	return t
}
