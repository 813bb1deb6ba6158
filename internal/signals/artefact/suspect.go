// Package artefact tells which traces of a montage hold an artefact, of what kind, when and on which
// contact, and removes line noise. It works on recorded, unfiltered samples in µV. Times are seconds
// from the start of the recording. docs/methods/artefacts.md gives the rules and how well they do.
package artefact

import (
	"cmp"
	"math"
	"slices"

	"ictus/analysis/eeg"
)

// Reason is a kind of artefact, spelled as in the tables.
type Reason string

// The reasons.
const (
	Disconnected Reason = "disconnected"
	Stimulation  Reason = "stimulation"
	Clipped      Reason = "clipped"
	Reference    Reason = "reference"
	Line         Reason = "line"
	Muscle       Reason = "muscle"
	Pop          Reason = "pop"
)

// precedence has causes before their effects: a contact that disconnects also pops and hums.
var precedence = []Reason{Disconnected, Stimulation, Clipped, Reference, Line, Muscle, Pop}

// Suspect is one kind of artefact on one trace.
type Suspect struct {
	// Trace is an index among Input.Traces.
	Trace  int
	Reason Reason
	// Contact names the recorded channel at fault. It is empty where no single one is.
	Contact string
	// Spans are where the artefact holds, in time order and apart.
	Spans []eeg.Span
	// Evidence is a sentence for a clinician about the strongest instance.
	Evidence string

	instances []instance
}

// instance is one time at which a suspect's artefact holds.
type instance struct {
	span              eeg.Span
	strength          float64
	contact, evidence string
}

// Verdict is what was found. Each list is sorted by trace, and within a trace has the gravest reason first.
type Verdict struct {
	// Suspects are the artefacts that may make or move a finding.
	Suspects []Suspect
	// Harmless holds clipping that only trims the tips of a discharge which stands out without them.
	// It deserves a warning, and is no reason to doubt the trace.
	Harmless []Suspect
}

// Touches reports whether the artefact holds at any time in the span.
func (s Suspect) Touches(span eeg.Span) bool { return slices.ContainsFunc(s.Spans, span.Overlaps) }

// During returns the artefacts of one trace that touch any of the spans, the gravest first. Their contact
// and evidence are of those times, so that they speak of the very stretch that a result used.
func (v Verdict) During(trace int, spans ...eeg.Span) []Suspect {
	var found []Suspect
	for _, s := range v.Suspects {
		if s.Trace != trace {
			continue
		}
		s.instances = slices.DeleteFunc(slices.Clone(s.instances), func(one instance) bool {
			return !slices.ContainsFunc(spans, one.span.Overlaps)
		})
		if len(s.instances) > 0 {
			s.sumUp()
			found = append(found, s)
		}
	}
	return found
}

// noContact stands for the channel at fault where it is not known.
const noContact = -1

// finding is one instance of an artefact.
type finding struct {
	reason   Reason
	span     eeg.Span
	channel  int     // at fault, or noContact
	strength float64 // compares findings of one reason
	evidence string
	harmless bool
}

// explained reports whether another finding on the trace is the cause of f, and covers most of it.
func (f finding) explained(others []finding) bool {
	if f.reason == Clipped || f.reason == Disconnected {
		return false
	}
	const margin = 0.6 // s, for the windows in which an effect is measured
	var causes []eeg.Span
	for _, other := range others {
		before := slices.Index(precedence, other.reason) < slices.Index(precedence, f.reason)
		// Hum that all channels share is still hum, and can be removed. Hum causes no other artefact.
		independent := other.reason == Line || (other.reason == Reference && f.reason == Line)
		if before && !independent && !other.harmless && widen(other.span, margin).Overlaps(f.span) {
			causes = append(causes, widen(other.span, margin))
		}
	}
	left := 0.0
	for _, span := range f.span.Without(causes) {
		left += span.Duration()
	}
	return left <= 0.25*f.span.Duration()
}

// add takes in the findings on one trace, which must come after the traces that it has.
func (v *Verdict) add(trace int, findings []finding, channels []eeg.Channel) {
	// A jump to the rail is no tip of a discharge.
	for i, f := range findings {
		jumps := func(other finding) bool {
			return other.reason == Pop && other.channel == f.channel && math.Abs(other.span.From-f.span.From) < edgeSurround
		}
		findings[i].harmless = f.harmless && !slices.ContainsFunc(findings, jumps)
	}
	var suspects, harmless []Suspect
	for _, f := range findings {
		if f.explained(findings) {
			continue
		}
		one := instance{span: f.span, strength: f.strength, evidence: f.evidence}
		if f.channel != noContact {
			one.contact = channels[f.channel].Name
		}
		s := Suspect{Trace: trace, Reason: f.reason, instances: []instance{one}}
		if f.harmless {
			harmless = append(harmless, s)
		} else {
			suspects = append(suspects, s)
		}
	}
	v.Suspects = append(v.Suspects, merge(suspects)...)
	v.Harmless = append(v.Harmless, merge(harmless)...)
}

// merge sorts suspects, and joins those that have the same trace and reason.
func merge(all []Suspect) []Suspect {
	slices.SortStableFunc(all, func(a, b Suspect) int {
		return cmp.Or(a.Trace-b.Trace, slices.Index(precedence, a.Reason)-slices.Index(precedence, b.Reason))
	})
	var merged []Suspect
	for _, s := range all {
		last := len(merged) - 1
		if last >= 0 && merged[last].Trace == s.Trace && merged[last].Reason == s.Reason {
			merged[last].instances = append(merged[last].instances, s.instances...)
		} else {
			merged = append(merged, s)
		}
	}
	for i := range merged {
		merged[i].sumUp()
	}
	return merged
}

// sumUp sets the spans, contact and evidence from the instances.
func (s *Suspect) sumUp() {
	strongest := slices.MaxFunc(s.instances, func(a, b instance) int { return cmp.Compare(a.strength, b.strength) })
	var spans []eeg.Span
	for _, one := range s.instances {
		spans = append(spans, one.span)
	}
	s.Contact, s.Evidence, s.Spans = strongest.contact, strongest.evidence, union(spans)
}

// union sorts spans in place, and joins those that meet.
func union(spans []eeg.Span) []eeg.Span {
	slices.SortFunc(spans, func(a, b eeg.Span) int { return cmp.Compare(a.From, b.From) })
	joined := spans[:0]
	for _, span := range spans {
		last := len(joined) - 1
		if last >= 0 && span.From <= joined[last].To {
			joined[last].To = max(joined[last].To, span.To)
		} else {
			joined = append(joined, span)
		}
	}
	return joined
}

func widen(span eeg.Span, seconds float64) eeg.Span {
	return eeg.Span{From: span.From - seconds, To: span.To + seconds}
}
