package components

import (
	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/signals"
)

// Components is a decomposition that is current with the case. It is immutable.
type Components struct {
	*ICA
	// Entry has no ticks, which change more often: see State.Ticked.
	Entry casefile.Decomposition
	// Montaged has the components as its traces.
	Montaged *signals.Montaged
	// Recorded holds the channels that were decomposed.
	Recorded []eeg.Derivation
}

// Reader reads components, counted from 1, with the filter that they were found under.
func (c *Components) Reader(components []int) signals.Reader {
	r := c.Montaged.Reader(nil)
	r.Filter = dsp.FilterSpec{HighPass: c.Entry.HighPass, LowPass: c.Entry.LowPass}
	for _, component := range components {
		r.Traces = append(r.Traces, c.Montaged.Traces[component-1])
	}
	return r
}
