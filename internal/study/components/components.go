package components

import (
	"maps"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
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

// Load checks a stored decomposition against its recording as that is now, and reads it. It
// keeps the former components, which may be nil, where nothing about them has changed.
func Load(
	stored *casefile.Results,
	entry casefile.Decomposition,
	montaged *signals.Montaged,
	bad []eeg.Span,
	former *Components,
) (*Components, error) {
	recorded := montaged.Referential(entry.Modality)
	excluded := signals.Overlapping(montaged.ArtefactsOn(bad, recorded...), entry.Span)
	if !slices.Equal(signals.Names(recorded), entry.Channels) || !maps.Equal(montaged.Units(recorded), entry.Units) ||
		!slices.Equal(excluded, entry.Excluded) {
		return nil, NeedRecompute
	}
	key := engine.KeyOf(montaged.Key, entry.File, entry.Seizure)
	if former != nil && former.Montaged.Key == key {
		return former, nil
	}
	d, err := loadICA(stored, entry.File)
	if err != nil || !slices.Equal(d.Channels, entry.Channels) {
		return nil, NeedStored
	}
	entry.Ticked = nil
	c := &Components{ICA: d, Entry: entry, Montaged: montaged.Only(d.TimeCourses(recorded)), Recorded: recorded}
	c.Montaged.Key = key
	return c, nil
}
