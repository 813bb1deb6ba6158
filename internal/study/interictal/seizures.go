package interictal

import (
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// The margins about a seizure, in seconds. Its discharges, and those that follow it, lie
// where it spread and not where the brain spikes at rest.
const (
	marginBefore, marginAfter = 10, 30
	// assumedDuration is that of a seizure whose end is not marked.
	assumedDuration = 90
)

// NeedBetweenSeizures is the error of a detection of which the seizures leave nothing.
const NeedBetweenSeizures engine.Need = "All of the searched signal lies in a seizure or its margin, where spikes are not counted"

// aroundSeizures returns the marked seizures with their margins, or nothing where a recipe counts them.
func aroundSeizures(recipe casefile.SpikeRecipe, marks []casefile.Mark) (spans []eeg.Span) {
	if !recipe.WithoutSeizures {
		return nil
	}
	for _, onset := range marks {
		if onset.Kind != casefile.Onset {
			continue
		}
		end := onset.From + assumedDuration
		if i := slices.IndexFunc(marks, func(m casefile.Mark) bool { return m.Kind == casefile.End && m.Seizure == onset.Seizure }); i >= 0 {
			end = marks[i].From
		}
		spans = append(spans, eeg.Span{From: onset.From - marginBefore, To: end + marginAfter})
	}
	return spans
}

func inAny(spans []eeg.Span, t float64) bool {
	return slices.ContainsFunc(spans, func(span eeg.Span) bool { return span.Contains(t) })
}

// leaveOutSeizures takes the seizures from the time that counts, and their events from the
// list, but for those that the clinician accepted or added.
func (s *Spikes) leaveOutSeizures(marks []casefile.Mark) {
	searched := s.Parts
	touches := func(span eeg.Span) bool { return slices.ContainsFunc(searched, span.Overlaps) }
	all := slices.DeleteFunc(aroundSeizures(casefile.SpikeRecipe{WithoutSeizures: true}, marks), func(span eeg.Span) bool { return !touches(span) })
	s.seizureCount = len(all)
	if !s.Recipe.WithoutSeizures {
		return
	}
	s.seizures, s.Parts = all, nil
	for _, part := range searched {
		s.Parts = append(s.Parts, part.Without(s.seizures)...)
	}
	s.seizureSeconds = signals.TotalDuration(searched) - signals.TotalDuration(s.Parts)
	s.Events = slices.DeleteFunc(s.Events, func(e Spike) bool {
		return e.Status != Accepted && e.Status != Added && inAny(s.seizures, e.Time)
	})
}

// SeizureNote says what became of the marked seizures in the stretch. It is empty where there are none.
func (s *Spikes) SeizureNote() string {
	which := "The marked seizure is"
	if s.seizureCount > 1 {
		which = fmt.Sprintf("The %d marked seizures are", s.seizureCount)
	}
	switch {
	case s.seizureCount == 0:
		return ""
	case !s.Recipe.WithoutSeizures:
		return which + " counted, so the rates also show where seizures spread."
	}
	return fmt.Sprintf("%s left out, with %d s before and %d s after: %s in all.", which, marginBefore, marginAfter, phrase.Duration(s.seizureSeconds))
}

// SeizureMethod is SeizureNote for the methods, with the rule for a seizure that has no end.
func (s *Spikes) SeizureMethod() string {
	if len(s.seizures) == 0 {
		return s.SeizureNote()
	}
	return fmt.Sprintf("%s A seizure whose end is not marked is taken to last %d s.", s.SeizureNote(), assumedDuration)
}
