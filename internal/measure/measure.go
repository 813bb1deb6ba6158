// Package measure says what a per-channel measure is, such as t, EI or the spike rate.
//
// A measure is described once, by a Measure in the study that computes it. Its column and bar,
// its layer on the brain, its cell in the summary, its help, its methods text and its cache key
// all follow from that description.
package measure

import (
	"cmp"
	"math"
	"strings"

	"ictus/internal/casefile"
	"ictus/internal/phrase"
)

// Direction says which end of a measure's scale is the epileptogenic one.
type Direction int

// What a higher value means.
const (
	MoreEpileptogenic Direction = iota
	LessEpileptogenic
)

// Scope says what a measure's values are of.
type Scope int

// The scopes. A measure of sources has a value for each source and none for a channel, so it
// appears in the summary alone.
const (
	OfSeizure Scope = iota
	OfDetection
	OfSources
)

// Measure describes one per-channel measure.
type Measure struct {
	// ID names its column and its layer in saved cases, and its column in tables. It never changes.
	ID string
	// Title stands over a picture, Noun in a sentence, and Heading over a column.
	Title, Noun, Heading string
	// Unit stands on the colour bar.
	Unit string
	// LayerName is what the menu of the brain's layers calls it.
	LayerName string
	// Help explains it in one line.
	Help   string
	Scope  Scope
	Higher Direction
	// Format writes a value, which is never NaN.
	Format func(value float64) string
	// Below says what a value is that does not stand out, such as "not significant".
	Below string
	// Bar draws each value as a bar too, in the table and beside the traces.
	Bar bool
	// FromOnset is set for a time in s from the onset that tables count from the recording's start.
	FromOnset bool
	// Slow is set for a measure that takes some seconds, and is computed only when it is asked for.
	Slow bool
	// Optional leaves its column out of a table that is short of room.
	Optional bool
	// Detail, where set, is a second column, such as the p of t.
	Detail *Detail
	// InSummary is nil for a measure that the summary leaves out.
	InSummary *InSummary
	// Topic heads its paragraph in the report's methods, which cite the References.
	Topic      string
	References []string
	// Computation gives the values of a measure of a seizure. FromJob makes one.
	Computation Computation
}

// Detail describes a number that goes with each value of a measure. A lower one is more epileptogenic.
type Detail struct {
	// ID names the column in saved cases and in tables. It never changes.
	ID, Heading, Help string
	// Format writes a number, which is never NaN.
	Format func(value float64) string
	// FromOnset is set for a time in s from the onset. Tables count it from the recording's start.
	FromOnset bool
	// ExtraWidth widens the column beyond the usual, in units of the picture.
	ExtraWidth float64
}

// InSummary describes a measure's column in the summary.
type InSummary struct {
	// Order places the column. Where rows tie, the measure with the lowest Order decides.
	Order int
	// AtEnd puts its column last in the exported table, so that the released columns keep their places.
	AtEnd bool
	// Column names it in the table, where that is not the measure's ID.
	Column string
	// Rule says where the measure singles a row out.
	Rule string
	// Wrapped is the heading on two lines, for a narrow column.
	Wrapped [2]string
}

// Layer returns the brain's layer that colours the contacts by the measure.
func (m *Measure) Layer() casefile.Layer { return casefile.Layer(m.ID) }

// Sort returns the order of the ranking that goes by the measure.
func (m *Measure) Sort() casefile.Column { return casefile.Column(m.ID) }

// Compare puts the more epileptogenic of two values first.
func (m *Measure) Compare(a, b float64) int {
	if m.Higher == LessEpileptogenic {
		return cmp.Compare(a, b)
	}
	return cmp.Compare(b, a)
}

// Text writes a value, or a dash where there is none.
func (m *Measure) Text(value float64) string {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return "–"
	}
	return m.Format(value)
}

// Labelled writes a value so that it is understood away from its column, as in "t 6.2" or "3.0/min".
func (m *Measure) Labelled(value float64) string {
	switch {
	case m.Unit == m.Heading:
		return m.Heading + " " + m.Text(value)
	case m.isRate():
		return m.Text(value) + m.Unit
	}
	return m.Text(value)
}

// FullHeading is the Heading with the unit of a rate, as in "Spikes/min".
func (m *Measure) FullHeading() string {
	if m.isRate() {
		return m.Heading + m.Unit
	}
	return m.Heading
}

func (m *Measure) isRate() bool { return strings.HasPrefix(m.Unit, "/") }

// ForLayer returns the measure among some that a layer shows, or nil.
func ForLayer(measures []*Measure, layer casefile.Layer) *Measure {
	for _, m := range measures {
		if m.Layer() == layer {
			return m
		}
	}
	return nil
}

// Decimals returns the Format that writes so many decimals.
func Decimals(n int) func(float64) string {
	return func(value float64) string { return phrase.Fixed(value, n) }
}
