package review

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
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

// SetDetection moves or removes the index's detection on a trace of the selected
// seizure, in the present montage.
func (s *Session) SetDetection(d casefile.Detection) error {
	return s.changeSeizure("change detection", s.State().View.Seizure, func(st *State, z *casefile.Seizure) error {
		d.Montage = st.Settings.Montage
		z.Detections = append(withoutDetections(z.Detections, d.Montage, d.Trace), d)
		return nil
	})
}

// ResetDetections goes back to the automatic detection on a trace of the
// selected seizure, or on all of them where the name is empty.
func (s *Session) ResetDetections(trace string) error {
	return s.changeSeizure("reset detection", s.State().View.Seizure, func(st *State, z *casefile.Seizure) error {
		z.Detections = withoutDetections(z.Detections, st.Settings.Montage, trace)
		return nil
	})
}

func withoutDetections(all []casefile.Detection, montage eeg.Montage, trace string) []casefile.Detection {
	return slices.DeleteFunc(slices.Clone(all), func(d casefile.Detection) bool {
		return d.Montage == montage && (trace == "" || d.Trace == trace)
	})
}
