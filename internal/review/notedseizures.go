package review

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
)

// NotedSeizure is a seizure that a note or an annotation speaks of, and that the case
// does not have yet.
type NotedSeizure struct {
	Recording int
	// Span has To equal to From where no end is noted.
	eeg.Span
	// Text is the note's.
	Text string
	// Doubt says why it may be no seizure, or no new one, and is otherwise empty.
	Doubt string
}

// In seconds.
const (
	// sameOnset is how close two notes are when they surely speak of one onset.
	sameOnset = 10
	// longestNoted is how long after an onset a note can still be that seizure's end.
	longestNoted = 30 * 60
)

// mostNoted bounds the seizures offered for a recording, which a detector may have flooded.
const mostNoted = 200

// NotedSeizures returns the seizures in the notes and annotations of some recordings,
// by ID, or of all where none is given. Each recording's are in time order.
func (st *State) NotedSeizures(recordings ...int) (noted []NotedSeizure) {
	for _, r := range st.Recordings {
		montaged, err := st.MontagedOf(r.ID)
		if err != nil || len(recordings) > 0 && !slices.Contains(recordings, r.ID) {
			continue
		}
		own := gatherSeizures(st.notesOf(r.ID, montaged.Header()), st.seizureSpans(r.ID))
		for i := range own {
			if !slices.ContainsFunc(montaged.Header().Segments, func(s eeg.Span) bool { return s.Contains(own[i].From) }) {
				own[i].Doubt = "nothing was recorded then"
			}
		}
		noted = append(noted, own...)
	}
	return noted
}

// notesOf returns a recording's notes and the annotations that lie in it, in time order.
func (st *State) notesOf(recording int, h *eeg.Header) (notes []NotedSeizure) {
	for _, m := range st.Marks {
		if m.Recording == recording && m.Kind == casefile.Note {
			notes = append(notes, NotedSeizure{Recording: recording, Span: m.Span, Text: m.Text})
		}
	}
	return withAnnotations(notes, recording, h)
}

func withAnnotations(notes []NotedSeizure, recording int, h *eeg.Header) []NotedSeizure {
	for _, a := range h.Annotations {
		if a.Onset >= 0 && a.Onset < h.Duration() {
			span := eeg.Span{From: a.Onset, To: min(a.Onset+max(0, a.Duration), h.Duration())}
			notes = append(notes, NotedSeizure{Recording: recording, Span: span, Text: a.Text})
		}
	}
	slices.SortStableFunc(notes, func(a, b NotedSeizure) int { return cmp.Compare(a.From, b.From) })
	return notes
}

// AnnotatedSeizures returns onset and end marks for the seizures that a file's annotations
// leave no doubt about, for use where there is no case.
func AnnotatedSeizures(h *eeg.Header) (marks []casefile.Mark) {
	for i, z := range gatherSeizures(withAnnotations(nil, 0, h), nil) {
		if z.Doubt != "" {
			continue
		}
		marks = append(marks, casefile.Mark{Kind: casefile.Onset, Seizure: i + 1, Span: eeg.Span{From: z.From, To: z.From}})
		if z.Duration() > 0 {
			marks = append(marks, casefile.Mark{Kind: casefile.End, Seizure: i + 1, Span: eeg.Span{From: z.To, To: z.To}})
		}
	}
	return marks
}

// seizureSpans returns a recording's marked seizures, each from its onset to any end.
func (st *State) seizureSpans(recording int) (spans []eeg.Span) {
	for _, entry := range st.Seizures {
		z := st.SeizureOf(entry.ID)
		if z.Recording != recording || z.Onset == nil {
			continue
		}
		span := z.Onset.Span
		if z.End != nil {
			span.To = z.End.From
		}
		spans = append(spans, span)
	}
	return spans
}

// covers reports whether a time belongs to a seizure, which may have no end.
func covers(seizure eeg.Span, t float64) bool {
	if seizure.Duration() > 0 && t >= seizure.From {
		return t <= seizure.To
	}
	return math.Abs(t-seizure.From) < sameOnset
}

// gatherSeizures makes one seizure of the notes about it, which starts at the earliest.
func gatherSeizures(notes []NotedSeizure, marked []eeg.Span) (noted []NotedSeizure) {
	meanings := map[string]meaning{} // a file's million triggers have few texts
	open := -1                       // the latest seizure that does not continue another
	for _, n := range notes {
		said, known := meanings[n.Text]
		if !known {
			said = noteMeaning(n.Text)
			meanings[n.Text] = said
		}
		switch {
		case said == saysEnd && open >= 0:
			if z := &noted[open]; z.Duration() == 0 && n.From > z.From && n.From-z.From <= longestNoted {
				z.To, noted = n.From, noted[:open+1]
			}
		case said != saysOnset:
		case slices.ContainsFunc(marked, func(z eeg.Span) bool { return covers(z, n.From) }):
			open = -1
		case open >= 0 && covers(noted[open].Span, n.From):
			noted[open].absorb(n)
		case len(noted) == mostNoted:
			return noted
		default:
			follows := open >= 0 && noted[open].Doubt == "" && mayContinue(noted[open].Span, n)
			n.Doubt = doubtOf(n, follows, marked)
			noted = append(noted, n.withoutShortLength())
			if !follows {
				open = len(noted) - 1
			}
		}
	}
	return noted
}

// withoutShortLength drops a length that is only the width of a marker.
func (z NotedSeizure) withoutShortLength() NotedSeizure {
	const shortest = 1 // s
	if z.Duration() <= shortest {
		z.To = z.From
	}
	return z
}

// absorb takes in a later note about the same seizure.
func (z *NotedSeizure) absorb(n NotedSeizure) {
	if n.withoutShortLength().Duration() > 0 {
		z.To = max(z.To, n.To)
	}
	if soundsUnsure(z.Text) && !soundsUnsure(n.Text) {
		z.Text += "; " + n.Text
		if z.Doubt == unsureDoubt {
			z.Doubt = ""
		}
	}
}

// mayContinue reports whether a note could be about a seizure nearby that has no end.
// One with a number or a length of its own is about another.
func mayContinue(seizure eeg.Span, n NotedSeizure) bool {
	distinct := strings.ContainsAny(n.Text, "0123456789") || n.withoutShortLength().Duration() > 0
	unbounded := seizure.Duration() == 0 || n.From < seizure.From
	return !distinct && unbounded && math.Abs(n.From-seizure.From) < sameSeizure
}

const unsureDoubt = "the note is unsure"

func doubtOf(n NotedSeizure, follows bool, marked []eeg.Span) string {
	switch {
	case follows:
		return "may be the same seizure"
	case slices.ContainsFunc(marked, func(z eeg.Span) bool { return n.Contains(z.From) || mayContinue(z, n) }):
		return "may be marked already"
	case soundsUnsure(n.Text):
		return unsureDoubt
	}
	return ""
}

// AcceptSeizures marks the onset of each, and any end, as one step of undo, and shows
// the first. The notes stay.
func (s *Session) AcceptSeizures(noted []NotedSeizure) error {
	if len(noted) == 0 {
		return errors.New("tick at least one seizure")
	}
	first := 0
	err := s.edit("mark noted seizures", func(st *State) error {
		for _, n := range noted {
			id := addSeizure(&st.Content, n.Recording)
			first = cmp.Or(first, id)
			put := func(kind casefile.Kind, t float64) error {
				return st.putMark(casefile.Mark{ID: st.NewID(), Recording: n.Recording, Seizure: id, Kind: kind, Span: eeg.Span{From: t, To: t}})
			}
			if n.Duration() > 0 {
				if err := put(casefile.End, n.To); err != nil {
					return err
				}
			}
			if err := put(casefile.Onset, n.From); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		s.ShowSeizure(first)
	}
	return err
}
