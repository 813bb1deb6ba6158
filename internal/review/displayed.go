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
func (st *State) Displayed() (*Montaged, error) {
	montaged, err := st.Montaged()
	signals := st.View.Traces.Signals
	if err != nil || signals == casefile.AsRecorded {
		return montaged, err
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
	key := engine.KeyOf(montaged.Key, c.Montaged.Key, signals, chosen)
	return st.session.slots.displayed.Get(key, func() *Montaged {
		var traces []eeg.Derivation
		switch signals {
		case casefile.OnlyTicked, casefile.WithoutTicked:
			traces = c.project(montaged, chosen, signals == casefile.OnlyTicked)
		case casefile.TickedAbove:
			traces = slices.Concat(c.Reader(chosen).Traces, montaged.Traces)
		default:
			traces = c.Reader(chosen).Traces
		}
		shown := montaged.Only(traces)
		shown.Key = key
		return shown
	}), nil
}

// DisplayError says why components cannot be shown in place of the recording.
type DisplayError struct{ Cause error }

func (e *DisplayError) Error() string { return e.Cause.Error() }

// project returns the montage's traces with only some components, or without them.
// Traces of other channels are left as they are.
func (c *Components) project(montaged *Montaged, components []int, keep bool) []eeg.Derivation {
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
		projected[d.Terms[0].Channel] = weightedSum(d, c.Recorded, projector.RawRowView(i))
	}
	traces := slices.Clone(montaged.Traces)
	for i, d := range traces {
		if d.Bad || !c.Entry.Modality.Has(d.Type) {
			continue
		}
		var parts []eeg.Derivation
		var weights []float64
		for _, term := range weightedSum(d, traces[i:i+1], []float64{1}).Terms {
			parts, weights = append(parts, projected[term.Channel]), append(weights, float64(term.Weight))
		}
		traces[i] = weightedSum(d, parts, weights)
	}
	return traces
}

// lookUp finds a trace among those displayed, or else among the components and the
// recording's, with the source that reads it.
func (st *State) lookUp(name string) (*Montaged, eeg.Derivation, bool) {
	displayed, _ := st.Displayed()
	candidates := []*Montaged{displayed}
	if c, err := st.Components(); err == nil {
		candidates = append(candidates, c.Montaged)
	}
	recording, _ := st.Montaged()
	for _, montaged := range append(candidates, recording) {
		if montaged != nil {
			if d, ok := montaged.Trace(name); ok {
				return montaged, d, true
			}
		}
	}
	return nil, eeg.Derivation{}, false
}
