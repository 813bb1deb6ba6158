// Package components answers which independent components are the seizure's, and which of them
// leads: it holds the decomposition, the components' cards and the h² graph.
package components

import (
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/measure"
	"ictus/internal/signals"
)

// Study holds the results on components, and keeps them current with the inputs that it is given.
type Study struct {
	engine    *engine.Engine
	cards     engine.Slot[Cards]
	graph     engine.Slot[Graph]
	displayed engine.Memo[engine.Key, signals.Montaged]
}

// NewStudy returns a study whose jobs run on an engine.
func NewStudy(e *engine.Engine) *Study { return &Study{engine: e} }

// Inputs is a decomposition with what the case says about it.
type Inputs struct {
	// Err says why there are no Components.
	Err        error
	Components *Components
	// Seizure is the one that they are of. It has an Err for a stretch between seizures.
	Seizure measure.Seizure
	// Bad holds the artefacts of every channel.
	Bad    []eeg.Span
	Ticked []int
}

// Cards returns the descriptions of a decomposition's components.
func (s *Study) Cards(in Inputs) engine.Result[Cards] {
	result := s.cards.Get(s.engine, cardsJob(in))
	if result.Value != nil && result.Value.Components.Entry.File != in.Components.Entry.File {
		return result.Fresh() // the same numbers would mean other components
	}
	return result
}

// Graph returns the graph of the ticked components.
func (s *Study) Graph(in Inputs, settings casefile.GraphSettings) engine.Result[Graph] {
	switch {
	case in.Err != nil:
		return s.NoGraph(in.Err)
	case len(in.Ticked) < 2:
		return s.NoGraph(NeedTwoTicks)
	}
	c := in.Components
	origin, ictal := c.Entry.Span.From, in.Seizure.Err == nil
	if ictal {
		origin = in.Seizure.Onset
	}
	return s.graph.Get(s.engine, graphJob(c.Montaged, c.Reader(in.Ticked), origin, ictal, settings, in.Bad))
}

// ChannelGraph returns the graph of some of a recording's traces in a seizure.
func (s *Study) ChannelGraph(montaged *signals.Montaged, names []string, z measure.Seizure, settings casefile.GraphSettings) engine.Result[Graph] {
	r := montaged.Reader(montaged.TracesWhere(func(d eeg.Derivation) bool { return !d.Bad && slices.Contains(names, d.Name) }))
	r.Filter = dsp.FilterSpec{HighPass: 1, Notch: montaged.Mains}
	switch {
	case len(r.Traces) < 2:
		return s.NoGraph(NeedChannels)
	case z.Err != nil:
		return s.NoGraph(z.Err)
	}
	return s.graph.Get(s.engine, graphJob(montaged, r, z.Onset, true, settings, z.Bad))
}

// NoGraph stops the work on any graph, and returns the reason as its result.
func (s *Study) NoGraph(reason error) engine.Result[Graph] {
	return s.graph.Get(s.engine, engine.Blocked[Graph](reason))
}

// Displayed returns some components as a page shows them: alone, above the recording, or
// projected back onto it.
func (s *Study) Displayed(montaged *signals.Montaged, c *Components, shown casefile.Signals, chosen []int) *signals.Montaged {
	key := engine.KeyOf(montaged.Key, c.Montaged.Key, shown, chosen)
	return s.displayed.Get(key, func() *signals.Montaged {
		var traces []eeg.Derivation
		switch shown {
		case casefile.OnlyTicked, casefile.WithoutTicked:
			traces = c.project(montaged, chosen, shown == casefile.OnlyTicked)
		case casefile.TickedAbove:
			traces = slices.Concat(c.Reader(chosen).Traces, montaged.Traces)
		default:
			traces = c.Reader(chosen).Traces
		}
		page := montaged.Only(traces)
		page.Key = key
		return page
	})
}
