package imaging

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/electrodes/laterality"
	"ictus/internal/electrodes/placement"
	"ictus/internal/signals"
)

// everyElectrode stands among the confirmed sides for a doubt about the whole table.
const everyElectrode = "(all)"

// sideDoubts checks the electrodes' names against their hemispheres. The recorded
// electrodes that have no position yet still show how the implantation is named.
func (im *Implant) sideDoubts(montaged *signals.Montaged, confirmed []string) []laterality.Doubt {
	var electrodes []laterality.Electrode
	for _, e := range im.Electrodes {
		if e.Type.Intracranial() {
			across := e.Positions()
			for i, p := range across {
				across[i].X = im.Anatomy.Midplane.RightMM(p)
			}
			electrodes = append(electrodes, laterality.Electrode{Name: e.Name, Positions: across})
		}
	}
	for _, e := range ContactsByElectrode(montaged) {
		if !slices.ContainsFunc(electrodes, func(placed laterality.Electrode) bool { return placed.Name == e.Name }) {
			electrodes = append(electrodes, laterality.Electrode{Name: e.Name})
		}
	}
	return slices.DeleteFunc(laterality.DoubtsAbout(electrodes, 0), func(d laterality.Doubt) bool {
		return slices.Contains(confirmed, cmp.Or(d.Electrode, everyElectrode))
	})
}

// SideDoubts checks the names of the source's electrodes against positions whose x grows to
// the right, with no anatomy to give the midline.
func SideDoubts(s *signals.Montaged, contacts []anatomy.Contact) []laterality.Doubt {
	at := s.PositionsOf(contacts, nil).At
	var electrodes []laterality.Electrode
	for _, e := range ContactsByElectrode(s) {
		var positions []r3.Vec
		for _, c := range e.Contacts {
			if p, ok := at[c.Name]; ok {
				positions = append(positions, p)
			}
		}
		electrodes = append(electrodes, laterality.Electrode{Name: e.Name, Positions: positions})
	}
	return laterality.Doubts(electrodes)
}

// Misplacements says what looks wrong with a depth electrode's place: its side, another
// electrode in the same place, and its direction.
func (im *Implant) Misplacements(name string) []string {
	var found []string
	for _, d := range im.SideDoubts {
		if d.Electrode == name || d.Mirrored() {
			found = append(found, d.Text)
		}
	}
	i := slices.IndexFunc(im.Electrodes, func(e Electrode) bool { return e.Name == name })
	if i < 0 || im.Electrodes[i].Type != eeg.SEEG || len(im.Electrodes[i].Contacts) < 2 {
		return found
	}
	own := im.Electrodes[i].Positions()
	for _, other := range im.Electrodes {
		if other.Name != name && other.Type == eeg.SEEG && placement.Overlap(own, other.Positions()) {
			found = append(found, fmt.Sprintf("%s lies on top of %s.", name, other.Name))
		}
	}
	if placement.Reversed(im.Anatomy.Brain, own[0], own[len(own)-1]) {
		found = append(found, fmt.Sprintf("Tip and entry of %s seem swapped: its first contact is the outermost.", name))
	}
	return found
}

// ConfirmSide records that the positions are right in spite of a doubt.
func (in *Import) ConfirmSide(d laterality.Doubt) {
	in.SidesConfirmed = append(slices.Clip(in.SidesConfirmed), cmp.Or(d.Electrode, everyElectrode))
	if d.Twin != "" {
		in.SidesConfirmed = append(in.SidesConfirmed, d.Twin)
	}
}

// Mirror reverses the x axis of the positions, for a table whose x points to the left.
func (in *Import) Mirror() {
	in.Contacts = slices.Clone(in.Contacts)
	for i := range in.Contacts {
		in.Contacts[i].Position[0] *= -1
	}
	in.Source += ", left and right swapped"
}

// SwapTwins gives each of two electrodes the other's positions.
func (in *Import) SwapTwins(im *Implant, d laterality.Doubt) {
	other := map[string]string{d.Electrode: d.Twin, d.Twin: d.Electrode}
	renamed := map[string]string{}
	for _, e := range im.Electrodes {
		for _, c := range e.Contacts {
			if other[e.Name] != "" {
				renamed[c.written] = fmt.Sprint(other[e.Name], c.Number)
			}
		}
	}
	in.Contacts = slices.Clone(in.Contacts)
	for i, c := range in.Contacts {
		in.Contacts[i].Name = cmp.Or(renamed[c.Name], c.Name)
	}
	in.Source += fmt.Sprintf(", %s and %s exchanged", d.Electrode, d.Twin)
}
