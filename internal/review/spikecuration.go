package review

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"ictus/analysis/spikes"
	"ictus/internal/study/interictal"
)

// retype changes a copy of the detection of the recording on screen. The change
// returns the new type of each spike that it moves, by time.
func (s *Session) retype(name string, st *State, id int, change func(d *interictal.Detection, t int, members []interictal.Spike) (map[float64]int, error)) error {
	found, err := st.Spikes()
	if err != nil {
		return err
	}
	d := *found.Stored
	d.Events, d.Types = slices.Clone(d.Events), slices.Clone(d.Types)
	t := d.TypeIndex(id)
	if t < 0 {
		return errors.New("select a type first")
	}
	d.Types[t].Curated = true
	members := slices.DeleteFunc(slices.Clone(found.Events), func(e interictal.Spike) bool { return e.Type != id })
	moved, err := change(&d, t, members)
	if err != nil {
		return err
	}
	for i, e := range d.Events {
		if to, ok := moved[e.Time]; ok && e.Type == id {
			d.Events[i].Type = to
		}
	}
	marks := map[int]int{}
	for _, e := range members {
		if to, ok := moved[e.Time]; ok && e.Mark != 0 {
			marks[e.Mark] = to
		}
	}
	return s.setDetection(name, st.View.Recording, st.Recording().Spikes.File, found.Recipe, &d, marks)
}

// NameType names a type.
func (s *Session) NameType(id int, name string) error {
	return s.retype("name type", s.State(), id, func(d *interictal.Detection, t int, _ []interictal.Spike) (map[float64]int, error) {
		name = strings.TrimSpace(name)
		if slices.ContainsFunc(d.Types, func(other interictal.SpikeType) bool { return other.ID != id && other.Title() == name }) {
			return nil, errors.New("another type has that name")
		}
		d.Types[t].Name = name
		return nil, nil
	})
}

// MergeTypes moves the spikes of one type into another.
func (s *Session) MergeTypes(id, into int) error {
	return s.retype("merge types", s.State(), id, func(d *interictal.Detection, t int, members []interictal.Spike) (map[float64]int, error) {
		other := d.TypeIndex(into)
		if other < 0 || other == t {
			return nil, errors.New("choose another type to merge it with")
		}
		d.Types[other].Curated, d.Types[other].Signatures = true, slices.Concat(d.Types[other].Signatures, d.Types[t].Signatures)
		d.Types = slices.Delete(d.Types, t, t+1)
		moved := map[float64]int{}
		for _, e := range d.Events {
			moved[e.Time] = into
		}
		for _, e := range members {
			moved[e.Time] = into
		}
		return moved, nil
	})
}

// SplitType divides a type of a state's recording in two, as well as it can be.
func (s *Session) SplitType(ctx context.Context, st *State, id int) error {
	return s.retype("split type", st, id, func(d *interictal.Detection, t int, members []interictal.Spike) (map[float64]int, error) {
		found, _ := st.Spikes()
		signatures, err := found.Signatures(ctx, interictal.TimesOf(members))
		if err != nil {
			return nil, err
		}
		var single []spikes.Signature // those that decide the division
		for i, e := range members {
			if !e.Poly && e.Status != interictal.Rejected && signatures[i] != (spikes.Signature{}) {
				single = append(single, signatures[i])
			}
		}
		var halves [2][]spikes.Signature
		for i, side := range spikes.Split(single) {
			halves[side] = append(halves[side], single[i])
		}
		if len(halves[1]) == 0 {
			return nil, errors.New("these spikes do not differ enough to be split")
		}
		d.Types[t].Signatures = []spikes.Signature{spikes.Mean(halves[0])}
		d.AddType(interictal.SpikeType{Curated: true, Signatures: []spikes.Signature{spikes.Mean(halves[1])}})
		parts, moved := []interictal.SpikeType{d.Types[t], d.Types[len(d.Types)-1]}, map[float64]int{}
		for i, e := range members {
			moved[e.Time] = cmp.Or(interictal.MostSimilarType(parts, signatures[i], 0).ID, id)
		}
		return moved, nil
	})
}
