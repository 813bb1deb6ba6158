package review

import (
	"fmt"
	"maps"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/review/casefile"
)

// ShapeEdits returns the channel edits that make each recorded electrode what its
// contacts' positions show it to be: a shaft, a strip, or a grid with its true row
// length. Names alone cannot tell, and the bipolar montage depends on it.
func (im *Implant) ShapeEdits(source *Source) map[string]casefile.ChannelEdit {
	edits := map[string]casefile.ChannelEdit{}
	for _, e := range im.Electrodes {
		n := len(e.Contacts)
		// A shape is read from contacts that follow one another from the first.
		if !e.Type.Intracranial() || n < 3 || e.Contacts[0].Number != 1 || e.Contacts[n-1].Number != n {
			continue
		}
		t, columns := im.shape(e)
		if (t == e.Type && columns == e.Columns) || (columns == 0 && n <= e.Columns) { // one row says nothing against a grid
			continue
		}
		for _, c := range source.Channels {
			if c.Electrode == e.Name && c.Type.Intracranial() {
				edits[c.Name] = casefile.ChannelEdit{Type: t, Electrode: c.Electrode, Number: c.Number, Columns: columns, Shaped: true}
			}
		}
	}
	return edits
}

// SetContacts replaces the case's contacts. The edits, from ShapeEdits, do not
// override a type that was given, except to make a grid of it.
func (s *Session) SetContacts(saved casefile.Implantation, edits map[string]casefile.ChannelEdit) error {
	return s.edit("change contacts", func(st *State) error {
		st.Implantation = saved
		return st.changeChannels(slices.Collect(maps.Keys(edits)), func(name string, e *casefile.ChannelEdit) error {
			if e.Type != "" && !e.Shaped && e.Name == "" && (e.Columns > 0 || edits[name].Columns == 0) {
				return nil
			}
			return regroup(e, edits[name])
		})
	})
}

// DescribeShapes says what some ShapeEdits make of each electrode.
func DescribeShapes(edits map[string]casefile.ChannelEdit) []string {
	var lines []string
	for _, e := range edits {
		shape := "a depth electrode"
		if e.Columns > 0 {
			shape = fmt.Sprintf("a grid with rows of %d", e.Columns)
		} else if e.Type == eeg.ECoG {
			shape = "a strip"
		}
		lines = append(lines, fmt.Sprintf("By its positions, %s is %s.", e.Electrode, shape))
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}
