package components

import (
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/signals"
)

// project returns the montage's traces with only some components, or without them.
// Traces of other channels are left as they are.
func (c *Components) project(montaged *signals.Montaged, components []int, keep bool) []eeg.Derivation {
	from0 := make([]int, len(components))
	for i, n := range components {
		from0[i] = n - 1
	}
	projector := c.Projector(from0, keep)
	projected := make([]eeg.Derivation, len(montaged.Channels))
	for channel := range projected {
		projected[channel].Terms = []eeg.Term{{Channel: channel, Weight: 1}}
	}
	for i, d := range c.Recorded {
		projected[d.Terms[0].Channel] = signals.WeightedSum(d, c.Recorded, projector.RawRowView(i))
	}
	traces := slices.Clone(montaged.Traces)
	for i, d := range traces {
		if d.Bad || !c.Entry.Modality.Has(d.Type) {
			continue
		}
		var parts []eeg.Derivation
		var weights []float64
		for _, term := range signals.WeightedSum(d, traces[i:i+1], []float64{1}).Terms {
			parts, weights = append(parts, projected[term.Channel]), append(weights, float64(term.Weight))
		}
		traces[i] = signals.WeightedSum(d, parts, weights)
	}
	return traces
}
