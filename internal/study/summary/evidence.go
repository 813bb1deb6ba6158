package summary

import (
	"cmp"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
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

// Compare puts the more epileptogenic of two values first.
func (m Measure) Compare(a, b float64) int {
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
