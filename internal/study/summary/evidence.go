package summary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/analysis/inverse"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/internal/study/sources"
)

// The measures that locate sources, which need no contact where they lie.
var (
	ComponentSources = &measure.Measure{
		ID: "component_sources", Noun: "component sources", Heading: "Component sources", Scope: measure.OfSources,
		InSummary: &measure.InSummary{Order: 200, Rule: "a ticked component's dipole fits by 75 % (* leads)", Wrapped: [2]string{"IC", "sources"}},
	}
	SpikeSources = &measure.Measure{
		ID: "spike_sources", Noun: "spike sources", Heading: "Spike sources", Scope: measure.OfSources,
		InSummary: &measure.InSummary{Order: 210, Rule: "a spike type's dipole fits by 75 %", Wrapped: [2]string{"Spike", "sources"}},
	}
)

// Measures lists the summary's columns, in their order.
var Measures = func() []*measure.Measure {
	all := slices.Concat(onset.Measures, interictal.Measures, []*measure.Measure{ComponentSources, SpikeSources})
	all = slices.DeleteFunc(all, func(m *measure.Measure) bool { return m.InSummary == nil })
	slices.SortStableFunc(all, inOrder)
	return all
}()

func inOrder(a, b *measure.Measure) int { return a.InSummary.Order - b.InSummary.Order }

// Evidence is what one seizure or one detection says of a channel, or one source.
type Evidence struct {
	Measure *measure.Measure
	// Recording, Seizure and Decomposition are IDs, and 0 where it has none.
	Recording, Seizure, Decomposition int
	// Trace is the channel, or for a source its nearest contact.
	Trace  eeg.Derivation
	Region string
	// Value is t, EI, s, spikes a minute or a source's fit. No delay is an infinite one.
	Value float64
	// Rank orders equal values, and is 0 where the measure has none.
	Rank int
	// SinglesOut is set where the value singles the place out.
	SinglesOut bool
	// Name, Item and Position are a source's. Item is its component or type.
	Name     string
	Item     int
	Position r3.Vec
	Leader   bool
}

// OfSource reports whether the evidence is a source's, and not a channel's.
func (e Evidence) OfSource() bool { return e.Measure.Scope == measure.OfSources }

// Contribution is all the evidence of one seizure, decomposition or detection.
type Contribution struct {
	evidence []Evidence
	// missing lists the measures that gave none, by reason.
	missing []missingMeasures
	// notes say what a reader of the evidence should know.
	notes []string
}

type missingMeasures struct {
	reason string
	nouns  []string
}

// Lacks notes that a measure gave no evidence, if there is an error, and reports whether there is.
func (c *Contribution) Lacks(noun string, err error) bool {
	if err == nil {
		return false
	}
	reason := phrase.Sentence(err)
	at := slices.IndexFunc(c.missing, func(m missingMeasures) bool { return m.reason == reason })
	if at < 0 {
		at, c.missing = len(c.missing), append(c.missing, missingMeasures{reason: reason})
	}
	c.missing[at].nouns = append(c.missing[at].nouns, noun)
	return true
}

// Note adds a sentence about the evidence, unless it is "".
func (c *Contribution) Note(sentence string) {
	if sentence != "" {
		c.notes = append(c.notes, sentence)
	}
}

// AddScores adds a value for each intracranial trace that has one and is not suspect. With none of those in the
// recording, it takes the scalp's. The evidence is like the one given, and the implant, which
// gives the regions, may be nil.
func (c *Contribution) AddScores(like Evidence, scores *measure.Scores, implant *imaging.Implant) {
	like.Measure = scores.Measure
	inside := slices.ContainsFunc(scores.Traces, func(d eeg.Derivation) bool { return d.Type.Intracranial() })
	var added []Evidence
	for i, d := range scores.Traces {
		e, score := like, scores.Scores[i]
		e.Trace, e.Value, e.Rank, e.SinglesOut = d, score.Value, score.Rank, score.StandsOut
		if score.Never {
			e.Value = math.Inf(1)
		}
		if d.Type.Intracranial() != inside || math.IsNaN(e.Value) || score.Suspect.IsOpen() {
			continue
		}
		if implant != nil && inside {
			if p, ok := implant.Position(d); ok {
				e.Region = implant.Anatomy.Region(p)
			}
		}
		added = append(added, e)
	}
	if added != nil && scores.SinglesOut != nil {
		best := slices.MinFunc(added, func(a, b Evidence) int { return like.Measure.Compare(a.Value, b.Value) }).Value
		for i, e := range added {
			added[i].SinglesOut = e.SinglesOut && scores.SinglesOut(e.Value, best)
		}
	}
	c.evidence = append(c.evidence, added...)
}

// AddSources adds each finding, as evidence like the one given. The leaders are components.
func (c *Contribution) AddSources(like Evidence, found *sources.Sources, leaders []int) {
	sites := found.Localizer.Inputs.Sites
	for _, f := range found.Findings {
		e := like
		e.Name, e.Item, e.Position, e.Region, e.Value = f.Name, f.Component, f.Dipole.Position, f.Region, f.Dipole.Fit
		e.SinglesOut, e.Leader = f.Dipole.Fit >= inverse.ConclusiveFit, slices.Contains(leaders, f.Component)
		nearest := sites[slices.IndexFunc(sites, func(s sources.Site) bool { return s.Name == f.Nearest })]
		e.Trace = eeg.Derivation{Name: nearest.Name, Electrode: nearest.Electrode}
		c.evidence = append(c.evidence, e)
	}
}
