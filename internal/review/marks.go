package review

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/phrase"
)

// PlaceMark puts a mark on the recording on screen and selects it. An onset, a baseline or
// an end replaces that of the seizure to which it belongs by its time, or starts another.
func (s *Session) PlaceMark(m casefile.Mark) error {
	return s.edit("mark "+strings.ToLower(m.Kind.Title()), func(st *State) error {
		m.Recording, m.Seizure, m.ID = st.View.Recording, 0, 0
		if m.Kind.Stretch() {
			m.From, m.To = min(m.From, m.To), max(m.From, m.To)
		}
		if m.Kind.OfSeizure() {
			m.Seizure = st.seizureFor(m)
			if m.Seizure == 0 {
				m.Seizure = addSeizure(&st.Content, m.Recording)
			}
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

// MoveMark gives a mark other times.
func (s *Session) MoveMark(id int, span eeg.Span) error {
	return s.changeMark("move mark", id, func(m *casefile.Mark) { m.Span = span })
}

// EditMark gives a mark other times and text.
func (s *Session) EditMark(id int, span eeg.Span, text string) error {
	return s.changeMark("edit mark", id, func(m *casefile.Mark) { m.Span, m.Text = span, text })
}

// GiveMark makes an onset, a baseline or an end another seizure's, in place of the one that
// it has. A seizure that is left with nothing is removed.
func (s *Session) GiveMark(id, seizure int) error {
	return s.edit("give mark to another seizure", func(st *State) error {
		m, ok := st.Mark(id)
		giver, taker := st.SeizureOf(m.Seizure), st.SeizureOf(seizure)
		if !ok || !m.Kind.OfSeizure() || taker.Recording != m.Recording {
			return errors.New("a mark can only be given to a seizure of its own recording")
		}
		if giver.ID == taker.ID {
			return nil
		}
		st.deleteMarks(func(old casefile.Mark) bool { return old.Seizure == seizure && old.Kind == m.Kind })
		if len(giver.spans()) == 1 && !giver.Named &&
			!slices.ContainsFunc(st.Decompositions, func(d casefile.Decomposition) bool { return d.Seizure == giver.ID }) {
			st.Seizures = slices.DeleteFunc(slices.Clone(st.Seizures), func(z casefile.Seizure) bool { return z.ID == giver.ID })
		}
		m.Seizure = seizure
		return st.putMark(m)
	})
}

// SetMarkChannels makes a bad stretch hold for some channels, pairs or electrodes only, or with
// none for all.
func (s *Session) SetMarkChannels(id int, names []string) error {
	return s.edit("change a bad stretch's channels", func(st *State) error {
		m, ok := st.Mark(id)
		if !ok || m.Kind != casefile.Bad {
			return errors.New("only a bad stretch holds for some channels")
		}
		montaged, err := st.MontagedOf(m.Recording)
		if err != nil {
			return err
		}
		finder := newChannelFinder(montaged.Header().Channels, st.Channels)
		m.Channels, m.Trace = finder.channels(names), ""
		if finder.unknown != nil {
			return fmt.Errorf("this recording has no channel or electrode %s", phrase.List(finder.unknown))
		}
		return st.putMark(m)
	})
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
	montaged, err := st.MontagedOf(m.Recording)
	if err != nil {
		return err
	}
	m.Owner, m.ChannelNames = "", nil
	if math.IsNaN(m.From + m.To) {
		return errors.New("a mark's times must be numbers")
	}
	within := func(t float64) float64 { return min(max(math.Round(t*1e4)/1e4, 0), montaged.Header().Duration()) }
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
