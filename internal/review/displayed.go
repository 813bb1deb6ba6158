package review

import (
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
)

// Displayed returns the traces that the page shows: the recording's, its
// components, or the recording seen through the ticked components. Analyses never
// take it; they always take the recording.
func (st *State) Displayed() (*Source, error) {
	source, err := st.Source()
	signals := st.View.Traces.Signals
	if err != nil || signals == casefile.AsRecorded {
		return source, err
	}
	c, err := st.Components()
	if err != nil {
		return nil, &DisplayError{err}
	}
	chosen := st.Ticked()
	if signals == casefile.AllComponents {
		chosen = st.CardOrder()
	}
	if len(chosen) == 0 && (signals == casefile.OnlyTicked || signals == casefile.AllComponents) {
		return nil, &DisplayError{NeedTicks}
	}
	key := engine.KeyOf(source.Key, c.Source.Key, signals, chosen)
	return st.session.slots.displayed.Get(key, func() *Source {
		var traces []eeg.Derivation
		switch signals {
		case casefile.OnlyTicked, casefile.WithoutTicked:
			traces = c.project(source, chosen, signals == casefile.OnlyTicked)
		case casefile.TickedAbove:
			traces = slices.Concat(c.Reader(chosen).Traces, source.Traces)
		default:
			traces = c.Reader(chosen).Traces
		}
		shown := source.Only(traces)
		shown.Key = key
		return shown
	}), nil
}

// DisplayError says why components cannot be shown in place of the recording.
type DisplayError struct{ Cause error }

func (e *DisplayError) Error() string { return e.Cause.Error() }

// project returns the montage's traces with only some components, or without them.
// Traces of other channels are left as they are.
func (c *Components) project(source *Source, components []int, keep bool) []eeg.Derivation {
	from0 := make([]int, len(components))
	for i, n := range components {
		from0[i] = n - 1
	}
	projector := c.Projector(from0, keep)
	projected := make([]eeg.Derivation, len(source.Channels))
	for channel := range projected {
		projected[channel].Terms = []eeg.Term{{Channel: channel, Weight: 1}}
	}
	for i, d := range c.Recorded {
		projected[d.Terms[0].Channel] = mix(d, c.Recorded, projector.RawRowView(i))
	}
	traces := slices.Clone(source.Traces)
	for i, d := range traces {
		if d.Bad || !c.Entry.Modality.Has(d.Type) {
			continue
		}
		var parts []eeg.Derivation
		var weights []float64
		for _, term := range mix(d, traces[i:i+1], []float64{1}).Terms {
			parts, weights = append(parts, projected[term.Channel]), append(weights, float64(term.Weight))
		}
		traces[i] = mix(d, parts, weights)
	}
	return traces
}

// lookUp finds a trace among those displayed, or else among the components and the
// recording's, with the source that reads it.
func (st *State) lookUp(name string) (*Source, eeg.Derivation, bool) {
	displayed, _ := st.Displayed()
	sources := []*Source{displayed}
	if c, err := st.Components(); err == nil {
		sources = append(sources, c.Source)
	}
	recording, _ := st.Source()
	for _, source := range append(sources, recording) {
		if source != nil {
			if d, ok := source.Trace(name); ok {
				return source, d, true
			}
		}
	}
	return nil, eeg.Derivation{}, false
}
