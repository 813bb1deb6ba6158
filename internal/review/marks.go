package review

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/review/casefile"
)

// sameSeizure is how far, in s, a new onset may lie from an old one and still be
// taken as its correction and not as another seizure.
const sameSeizure = 120

// PlaceMark puts a mark on the recording on screen and selects it. A baseline or
// an end replaces the selected seizure's. An onset does so too, unless it is far
// from that seizure's or after its end: then it starts another seizure.
func (s *Session) PlaceMark(m casefile.Mark) error {
	return s.edit("mark "+strings.ToLower(m.Kind.Title()), func(st *State) error {
		m.Recording, m.Seizure, m.ID = st.View.Recording, 0, 0
		if m.Kind.OfSeizure() {
			m.Seizure = st.seizureFor(m)
			if old := st.SeizureOf(m.Seizure).mark(m.Kind); old != nil {
				m.ID = old.ID
			}
		}
		if m.ID == 0 {
			if len(st.Marks) >= casefile.MaxMarks {
				return fmt.Errorf("a case holds at most %d marks", casefile.MaxMarks)
			}
			m.ID = st.NewID()
		}
		return st.putMark(m)
	})
}

// seizureFor picks the seizure that a new mark belongs to, adding one if need be.
func (st *State) seizureFor(m casefile.Mark) int {
	current := st.Seizure()
	if current.ID != 0 && (m.Kind != casefile.Onset || current.Onset == nil) {
		return current.ID
	}
	best, nearest := 0, float64(sameSeizure)
	for _, entry := range st.Seizures {
		z := st.SeizureOf(entry.ID)
		if z.Recording != m.Recording || z.Onset == nil || (z.End != nil && m.From >= z.End.From) {
			continue
		}
		if distance := math.Abs(m.From - z.Onset.From); distance < nearest {
			best, nearest = z.ID, distance
		}
	}
	if best == 0 {
		return addSeizure(&st.Content, st.View.Recording)
	}
	return best
}

// MoveMark gives a mark other times.
func (s *Session) MoveMark(id int, span eeg.Span) error {
	return s.changeMark("move mark", id, func(m *casefile.Mark) { m.Span = span })
}

// EditMark gives a mark other times and text.
func (s *Session) EditMark(id int, span eeg.Span, text string) error {
	return s.changeMark("edit mark", id, func(m *casefile.Mark) { m.Span, m.Text = span, text })
}

func (s *Session) changeMark(name string, id int, change func(*casefile.Mark)) error {
	return s.edit(name, func(st *State) error {
		m, ok := st.Mark(id)
		if !ok {
			return errors.New("that mark no longer exists")
		}
		change(&m)
		return st.putMark(m)
	})
}

// putMark adds or replaces a mark, rounded to 0.1 ms, and selects it.
func (st *State) putMark(m casefile.Mark) error {
	source, err := st.SourceOf(m.Recording)
	if err != nil {
		return err
	}
	if math.IsNaN(m.From + m.To) {
		return errors.New("a mark's times must be numbers")
	}
	within := func(t float64) float64 { return min(max(math.Round(t*1e4)/1e4, 0), source.Header().Duration()) }
	if !m.Kind.Stretch() && m.Kind != casefile.Note {
		m.To = m.From
	}
	m.From, m.To = within(min(m.From, m.To)), within(max(m.From, m.To))
	z := st.SeizureOf(m.Seizure)
	switch {
	case m.Kind.Stretch() && m.Duration() == 0:
		return fmt.Errorf("a %s needs a length: drag across it", strings.ToLower(m.Kind.Title()))
	case m.Kind == casefile.End && z.Onset != nil && m.From <= z.Onset.From,
		m.Kind == casefile.Onset && z.End != nil && m.From >= z.End.From:
		return errors.New("a seizure's end must come after its onset")
	}
	marks := slices.DeleteFunc(slices.Clone(st.Marks), func(old casefile.Mark) bool { return old.ID == m.ID })
	at, _ := slices.BinarySearchFunc(marks, m, compareMarks)
	st.Marks = slices.Insert(marks, at, m)
	st.View.Mark = m.ID
	if m.Seizure != 0 {
		st.View.Seizure = m.Seizure
	}
	if m.Kind == casefile.Onset {
		st.View.Cursor = m.From // so that results show the onset itself
	}
	return nil
}

// DeleteMark removes a mark.
func (s *Session) DeleteMark(id int) error {
	return s.edit("delete mark", func(st *State) error {
		st.deleteMarks(func(m casefile.Mark) bool { return m.ID == id })
		return nil
	})
}

func (st *State) deleteMarks(doomed func(casefile.Mark) bool) {
	st.Marks = slices.DeleteFunc(slices.Clone(st.Marks), doomed)
}
