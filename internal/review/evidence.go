package review

import (
	"cmp"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
)

// Measure is a column of the summary.
type Measure int

// The measures.
const (
	OnsetT Measure = iota
	OnsetIndex
	OnsetDelay
	SpikeRate
	ComponentSources
	SpikeSources
	Measures
)

// Title names the measure in a sentence.
func (m Measure) Title() string {
	return [Measures]string{"t", "EI", "delay", "spike rate", "component sources", "spike sources"}[m]
}

// OfSources reports whether it locates sources, which need no contact where they lie.
func (m Measure) OfSources() bool { return m >= ComponentSources }

// compare puts the more epileptogenic of two values first.
func (m Measure) compare(a, b float64) int {
	if m == OnsetDelay {
		return cmp.Compare(a, b)
	}
	return cmp.Compare(b, a)
}

// Evidence is what one seizure or one detection says of a channel, or one source.
type Evidence struct {
	Measure Measure
	// Recording, Seizure and Decomposition are IDs, and 0 where it has none.
	Recording, Seizure, Decomposition int
	// Trace is the channel, or for a source its nearest contact.
	Trace  eeg.Derivation
	Region string
	// Value is t, EI, s, spikes a minute or a source's fit. No delay is an infinite one.
	Value float64
	// SinglesOut is set where the value singles the place out.
	SinglesOut bool
	// Name, Item and Position are a source's. Item is its component or type.
	Name     string
	Item     int
	Position r3.Vec
	Leader   bool
}

// ShowEvidence leads from a cell of the summary back to its signal or its source.
func (s *Session) ShowEvidence(e Evidence) {
	if v := s.State().View; e.Seizure != 0 {
		s.ShowSeizure(e.Seizure)
	} else if v.Recording != e.Recording {
		s.ShowRecording(e.Recording)
	}
	switch e.Measure {
	case ComponentSources:
		s.UpdateView(func(v *casefile.View) { v.Components.Decomposition = e.Decomposition })
		s.SelectComponent(e.Item, casefile.SourceMap)
	case SpikeSources:
		s.SelectType(e.Item, casefile.SpikeSource)
	default:
		if montaged, err := s.State().Montaged(); err == nil {
			s.SelectTrace(montaged.Counterpart(e.Trace))
		}
		layer := [Measures]casefile.Layer{casefile.ContactT, casefile.ContactIndex, casefile.ContactDelay, casefile.SpikeRate}[e.Measure]
		s.UpdateView(func(v *casefile.View) { v.Brain.Layer, v.Group, v.Spikes.Rates = layer, false, e.Measure == SpikeRate })
	}
}
