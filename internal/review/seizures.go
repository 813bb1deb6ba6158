package review

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/signals"
)

// AddSeizure starts another seizure in the recording on screen and selects it.
func (s *Session) AddSeizure() error {
	return s.edit("new seizure", func(st *State) error {
		st.View.Seizure = addSeizure(&st.Content, st.View.Recording)
		return nil
	})
}

func addSeizure(c *casefile.Content, recording int) int {
	z := casefile.Seizure{ID: c.NewID(), Recording: recording}
	for n := len(c.Seizures) + 1; z.Name == "" || seizureNamed(c.Seizures, z.Name); n++ {
		z.Name = fmt.Sprintf("Seizure %d", n)
	}
	c.Seizures = append(slices.Clip(c.Seizures), z)
	return z.ID
}

func seizureNamed(seizures []casefile.Seizure, name string) bool {
	return slices.ContainsFunc(seizures, func(z casefile.Seizure) bool { return z.Name == name })
}

func (s *Session) changeSeizure(name string, id int, change func(st *State, z *casefile.Seizure) error) error {
	return s.edit(name, func(st *State) error {
		i := slices.IndexFunc(st.Seizures, func(z casefile.Seizure) bool { return z.ID == id })
		if i < 0 {
			return errors.New("no seizure is selected")
		}
		st.Seizures = slices.Clone(st.Seizures)
		return change(st, &st.Seizures[i])
	})
}

// RenameSeizure gives a seizure a name that no other has.
func (s *Session) RenameSeizure(id int, name string) error {
	name = strings.TrimSpace(name)
	return s.changeSeizure("rename seizure", id, func(st *State, z *casefile.Seizure) error {
		if name == "" || (name != z.Name && seizureNamed(st.Seizures, name)) {
			return errors.New("give the seizure a name of its own")
		}
		z.Name, z.Named = name, z.Named || name != z.Name
		return nil
	})
}

// SetGroup chooses the seizures of the group map, by ID, and shows it.
func (s *Session) SetGroup(chosen map[int]bool) error {
	return s.edit("change group", func(st *State) error {
		st.Seizures = slices.Clone(st.Seizures)
		for i := range st.Seizures {
			st.Seizures[i].Ungrouped = !chosen[st.Seizures[i].ID]
		}
		st.View.Group = true
		return nil
	})
}

// DeleteSeizure removes a seizure with its onset, baseline, end and components.
func (s *Session) DeleteSeizure(id int) error {
	return s.edit("delete seizure", func(st *State) error {
		st.Seizures = slices.DeleteFunc(slices.Clone(st.Seizures), func(z casefile.Seizure) bool { return z.ID == id })
		st.deleteMarks(func(m casefile.Mark) bool { return m.Kind.OfSeizure() && m.Seizure == id })
		st.deleteDecompositions(func(d casefile.Decomposition) bool { return d.Seizure == id })
		return nil
	})
}

// SeizureMarks are the times of one seizure, in s from its recording's start.
type SeizureMarks struct {
	Onset float64
	// Baseline is empty, and End 0, where there is none.
	Baseline eeg.Span
	End      float64
}

// correctedOnset is how near, in s, an onset given as a number lies to one that it replaces.
const correctedOnset = 5

// MarkSeizure marks a seizure in a recording, all at once or not at all, and shows it. It
// changes a seizure whose onset is within a few seconds, and otherwise adds one.
func (s *Session) MarkSeizure(recording int, times SeizureMarks) (id int, err error) {
	err = s.edit("mark seizure", func(st *State) error {
		montaged, err := st.MontagedOf(recording)
		if err != nil {
			return err
		}
		if err := times.check(montaged); err != nil {
			return err
		}
		z := nearestSeizure(st.SeizuresOf(recording), correctedOnset, func(z Seizure) float64 {
			if z.Onset == nil {
				return -1
			}
			return math.Abs(z.Onset.From - times.Onset)
		})
		id = z.ID
		if id == 0 {
			id = addSeizure(&st.Content, recording)
		}
		for _, m := range times.marks() {
			m.Recording, m.Seizure = recording, id
			if old := z.mark(m.Kind); old != nil {
				m.ID = old.ID
			} else {
				m.ID = st.NewID()
			}
			if err := st.putMark(m); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil {
		s.ShowSeizure(id)
	}
	return id, err
}

func (t SeizureMarks) marks() []casefile.Mark {
	marks := []casefile.Mark{{Kind: casefile.Onset, Span: eeg.Span{From: t.Onset, To: t.Onset}}}
	if t.Baseline.Duration() > 0 {
		marks = append(marks, casefile.Mark{Kind: casefile.Baseline, Span: t.Baseline})
	}
	if t.End > 0 {
		marks = append(marks, casefile.Mark{Kind: casefile.End, Span: eeg.Span{From: t.End, To: t.End}})
	}
	return marks
}

// check refuses times that a mark would have to be moved from.
func (t SeizureMarks) check(montaged *signals.Montaged) error {
	duration := montaged.Header().Duration()
	if _, ok := montaged.SegmentAt(t.Onset); !ok {
		return fmt.Errorf("the onset at %g s lies in a gap or outside the recording, which lasts %g s", t.Onset, duration)
	}
	switch {
	case t.End > 0 && t.End <= t.Onset:
		return errors.New("a seizure's end must come after its onset")
	case t.End > duration:
		return fmt.Errorf("the end at %g s lies outside the recording, which lasts %g s", t.End, duration)
	case t.Baseline.Duration() > 0 && (t.Baseline.To > duration || len(montaged.GoodParts(t.Baseline, nil)) == 0):
		return fmt.Errorf(
			"the baseline from %g to %g s lies in a gap or outside the recording, which lasts %g s",
			t.Baseline.From,
			t.Baseline.To,
			duration,
		)
	}
	return nil
}
