package review

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"ictus/analysis/spikes"
)

// retype changes a copy of the detection of the recording on screen. The change
// returns the new type of each spike that it moves, by time.
func (s *Session) retype(name string, st *State, id int, change func(d *Detection, t int, members []Spike) (map[float64]int, error)) error {
	found, err := st.Spikes()
	if err != nil {
		return err
	}
	d := *found.Stored
	d.Events, d.Types = slices.Clone(d.Events), slices.Clone(d.Types)
	t := d.typeIndex(id)
	if t < 0 {
		return errors.New("select a type first")
	}
	d.Types[t].Curated = true
	members := slices.DeleteFunc(slices.Clone(found.Events), func(e Spike) bool { return e.Type != id })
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
	return s.retype("name type", s.State(), id, func(d *Detection, t int, _ []Spike) (map[float64]int, error) {
		name = strings.TrimSpace(name)
		if slices.ContainsFunc(d.Types, func(other SpikeType) bool { return other.ID != id && other.Title() == name }) {
			return nil, errors.New("another type has that name")
		}
		d.Types[t].Name = name
		return nil, nil
	})
}

// MergeTypes moves the spikes of one type into another.
func (s *Session) MergeTypes(id, into int) error {
	return s.retype("merge types", s.State(), id, func(d *Detection, t int, members []Spike) (map[float64]int, error) {
		other := d.typeIndex(into)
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
	return s.retype("split type", st, id, func(d *Detection, t int, members []Spike) (map[float64]int, error) {
		found, _ := st.Spikes()
		signatures, err := found.signatures(ctx, timesOf(members))
		if err != nil {
			return nil, err
		}
		var single []spikes.Signature // those that decide the division
		for i, e := range members {
			if !e.Poly && e.Status != Rejected && signatures[i] != (spikes.Signature{}) {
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
		d.addType(SpikeType{Curated: true, Signatures: []spikes.Signature{spikes.Mean(halves[1])}})
		parts, moved := []SpikeType{d.Types[t], d.Types[len(d.Types)-1]}, map[float64]int{}
		for i, e := range members {
			moved[e.Time] = cmp.Or(mostSimilarType(parts, signatures[i], 0).ID, id)
		}
		return moved, nil
	})
}

func timesOf(events []Spike) []float64 {
	times := make([]float64, len(events))
	for i, e := range events {
		times[i] = e.Time
	}
	return times
}
