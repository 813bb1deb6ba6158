package review

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
)

// lead is the share of the page that comes before a time that was jumped to.
const lead = 0.3

// GoTo puts the cursor at a time, and turns the page unless it is well within it.
func (s *Session) GoTo(t float64) {
	s.UpdateView(func(v *casefile.View) { goTo(v, t) })
}

func goTo(v *casefile.View, t float64) {
	v.Cursor, v.HasCursor = t, true
	if page := v.Traces.Page(); t < page.From || t >= page.To-page.Duration()/20 {
		v.Traces.Start = t - lead*v.Traces.Seconds
	}
}

// ShowRecording shows a recording, at its first seizure if it has one.
func (s *Session) ShowRecording(id int) {
	for _, z := range s.State().Seizures {
		if z.Recording == id {
			s.ShowSeizure(z.ID)
			return
		}
	}
	s.UpdateView(func(v *casefile.View) { v.Recording, v.Traces.Start, v.HasCursor = id, 0, false })
}

// ShowSeizure selects a seizure and turns the page to its onset.
func (s *Session) ShowSeizure(id int) {
	z := s.State().SeizureOf(id)
	s.UpdateView(func(v *casefile.View) {
		if v.Recording != z.Recording {
			v.Traces.Start, v.HasCursor = 0, false
		}
		v.Recording, v.Seizure = z.Recording, id
		if z.Onset != nil {
			v.Traces.Start = z.Onset.From - lead*v.Traces.Seconds
			goTo(v, z.Onset.From)
		}
	})
}

// Event is a mark, or one of the file's own annotations, which has the ID 0 and
// the kind Note.
type Event = casefile.Mark

// Events lists the marks of the recording on screen and, unless they are hidden,
// its annotations, in time order.
func (st *State) Events() []Event {
	montaged, err := st.Montaged()
	if err != nil || st.View.Traces.HideAnnotations {
		return st.RecordingMarks()
	}
	return *st.session.memos.events.Get(eventsKey{st.derived, st.View.Recording}, func() *[]Event {
		events := slices.Clone(st.RecordingMarks())
		for _, a := range montaged.Header().Annotations {
			events = append(events, Event{Kind: casefile.Note, Span: eeg.Span{From: a.Onset, To: a.Onset + a.Duration}, Text: a.Text})
		}
		slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.From, b.From) })
		return &events
	})
}

type eventsKey struct {
	derived   *derived
	recording int
}

// ShowEvent jumps to a mark or an annotation and selects it.
func (s *Session) ShowEvent(e Event) {
	s.UpdateView(func(v *casefile.View) {
		v.Mark = e.ID
		if e.Seizure != 0 {
			v.Seizure = e.Seizure
		}
		if e.Trace != "" {
			v.Trace, v.Also = e.Trace, nil
		}
		goTo(v, e.From)
	})
}

// StepEvent jumps to the next event, or the previous one, counting from the
// cursor or else from the page's edge. It reports whether there was one.
func (s *Session) StepEvent(forward bool) bool {
	st := s.State()
	page, from := st.View.Traces.Page(), st.View.Cursor
	if !st.View.HasCursor || from < page.From || from > page.To {
		from = page.To
		if forward {
			from = page.From - 1e-3
		}
	}
	events := st.Events()
	for i := range events {
		if !forward {
			i = len(events) - 1 - i
		}
		if e := events[i]; (forward && e.From > from) || (!forward && e.From < from) {
			s.ShowEvent(e)
			return true
		}
	}
	return false
}

// SelectTrace makes a trace the only one selected, and shows it if it was hidden. For a trace of
// the results that the montage on screen lacks, it selects the one that stands for it.
func (s *Session) SelectTrace(name string) {
	name = s.State().shownTrace(name)
	s.UpdateView(func(v *casefile.View) {
		v.Trace, v.Also, v.HasPosition = name, nil, false
		v.Traces.Hidden = casefile.With(v.Traces.Hidden, false, name)
	})
}

// PickPosition picks a place in the brain. A trace that lies on it is selected too.
func (s *Session) PickPosition(p r3.Vec) { s.pickPosition(p, 3) }

// SelectNearestTrace picks the place of a finding and selects the nearest trace, so that the
// finding leads back to the signal.
func (s *Session) SelectNearestTrace(p r3.Vec) { s.pickPosition(p, math.Inf(1)) }

func (s *Session) pickPosition(p r3.Vec, withinMM float64) {
	name := ""
	montaged, _ := s.State().Montaged()
	if implant := s.State().Implant(); montaged != nil && implant.Value != nil {
		for _, d := range montaged.Traces {
			if at, ok := implant.Value.Position(d); ok && !d.Bad && r3.Norm(r3.Sub(at, p)) < withinMM {
				name, withinMM = d.Name, r3.Norm(r3.Sub(at, p))
			}
		}
	}
	if name != "" {
		s.SelectTrace(name)
	}
	s.UpdateView(func(v *casefile.View) { v.Position, v.HasPosition = casefile.Triple(p), true })
}
