package implant

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Model is the geometry of a depth electrode.
type Model struct {
	Name string
	// Offsets holds the distance in mm from the centre of contact 1 to the centre
	// of each contact, so it starts with 0.
	Offsets []float64
}

// Models returns the built-in electrodes, named by their catalogue numbers.
func Models() []Model {
	var models []Model
	even := func(format string, pitch float64, counts ...int) {
		for _, n := range counts {
			models = append(models, Model{fmt.Sprintf(format, n) + " (" + describe(n, pitch) + ")", spaced(n, pitch)})
		}
	}
	const dixiPitch, dixiContact = 3.5, 2
	grouped := func(name string, size int, insulation float64) {
		offsets := spaced(3*size, dixiPitch)
		for i := range offsets {
			offsets[i] += float64(i/size) * (dixiContact + insulation - dixiPitch)
		}
		models = append(models, Model{fmt.Sprintf("%s (3 × %d contacts, %g mm gaps)", name, size, insulation), offsets})
	}
	even("DIXI D08-%02dAM", dixiPitch, 5, 8, 10, 12, 15, 18)
	grouped("DIXI D08-15BM", 5, 7)
	grouped("DIXI D08-15CM", 5, 11)
	grouped("DIXI D08-18CM", 6, 11)
	for pitch := 3; pitch <= 8; pitch++ {
		even(fmt.Sprintf("Ad-Tech RD%%02dR-SP%02dX", pitch), float64(pitch), 10)
	}
	even("Ad-Tech SD%02dR-SP05X", 5, 4, 6, 8, 10, 12)
	even("Ad-Tech SD%02dR-SP10X", 10, 4, 6, 8, 10)
	return models
}

// Uniform returns an electrode of 1 to 64 contacts whose centres lie pitchMM
// apart, from 0.5 to 20 mm.
func Uniform(contacts int, pitchMM float64) (Model, error) {
	if contacts < 1 || contacts > 64 {
		return Model{}, fmt.Errorf("an electrode cannot have %d contacts: give a number from 1 to 64", contacts)
	}
	if !(pitchMM >= 0.5 && pitchMM <= 20) {
		return Model{}, fmt.Errorf("contacts cannot lie %g mm apart: give the distance from centre to centre, between 0.5 and 20 mm", pitchMM)
	}
	return Model{describe(contacts, pitchMM), spaced(contacts, pitchMM)}, nil
}

// Place returns the centre of each contact, with contact 1 at tip and the others
// on the straight line towards entry. Only the direction of entry matters.
func (m Model) Place(tip, entry r3.Vec) ([]r3.Vec, error) {
	shaft := r3.Sub(entry, tip)
	length := r3.Norm(shaft)
	switch {
	case len(m.Offsets) == 0:
		return nil, errors.New("the electrode has no contacts: choose a model")
	case math.IsNaN(length) || math.IsInf(length, 0):
		return nil, errors.New("the tip or the entry has no position: click both on the slices")
	case length < 2:
		return nil, errors.New("the tip and the entry are less than 2 mm apart: click the entry where the electrode crosses the skull")
	}
	contacts := make([]r3.Vec, len(m.Offsets))
	for i, offset := range m.Offsets {
		contacts[i] = r3.Add(tip, r3.Scale(offset/length, shaft))
	}
	return contacts, nil
}

func describe(contacts int, pitch float64) string {
	if contacts == 1 {
		return "1 contact"
	}
	return fmt.Sprintf("%d contacts, %g mm", contacts, pitch)
}

func spaced(contacts int, pitch float64) []float64 {
	offsets := make([]float64, contacts)
	for i := range offsets {
		offsets[i] = float64(i) * pitch
	}
	return offsets
}
