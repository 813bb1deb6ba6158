package components

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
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

func (cards *Cards) Describe(ctx context.Context, span eeg.Span, baseline []eeg.Span) error {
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

// FlagText lists a component's likely artefacts.
func FlagText(d component.Description) string {
	words := make([]string, len(d.Flags))
	for i, flag := range d.Flags {
		words[i] = string(flag)
	}
	return strings.Join(words, ", ")
}
