package imaging

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/laterality"
	"ictus/internal/electrodes/placement"
	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// ScalpSuffix ends the name of a scalp channel that a depth contact also has.
const ScalpSuffix = "(scalp)"

// Contact is a contact at its place on the anatomy.
type Contact struct {
	// Name is its channel's where it was recorded.
	Name     string
	Number   int
	Position r3.Vec
	// Normal points away from the brain, for subdural and scalp contacts.
	Normal r3.Vec
	Region string
	// Standard is set for a scalp electrode at its built-in position.
	Standard bool

	written string // its name in the table of positions
}

// Electrode is a shaft, a strip, a grid or the scalp's set, with its contacts in
// order.
type Electrode struct {
	Name     string
	Type     eeg.Type
	Columns  int // of a grid, else 0
	Contacts []Contact
}

// Positions returns those of the electrode's contacts.
func (e Electrode) Positions() []r3.Vec {
	points := make([]r3.Vec, len(e.Contacts))
	for i, c := range e.Contacts {
		points[i] = c.Position
	}
	return points
}

// Implant is the electrodes on the anatomy, matched with a recording's channels.
// It is immutable.
type Implant struct {
	Key        engine.Key
	Anatomy    *Anatomy
	Electrodes []Electrode
	// Unmatched names the contacts that no channel has, and Unplaced the
	// intracranial channels that no contact has.
	Unmatched, Unplaced []string
	// Inside is the share of intracranial contacts in or on the brain.
	Inside float64
	// Regions gives the anatomical label of each intracranial trace.
	Regions map[string]string
	// SideDoubts has the electrodes whose names point to the other hemisphere.
	SideDoubts []laterality.Doubt

	Roughness string
	positions map[string]r3.Vec
}

// ContactsByElectrode lists the recording's intracranial contacts, without positions.
func ContactsByElectrode(s *signals.Montaged) []Electrode {
	im := Implant{positions: map[string]r3.Vec{}}
	names, channels := signals.ContactNames(s.Channels)
	for i, c := range channels {
		c.Name = names[i]
		if c.Pair[0] != "" {
			_, c.Number = signals.SplitName(c.Name)
		}
		if c.Type.Intracranial() {
			im.add(c, Contact{})
		}
	}
	for _, e := range im.Electrodes {
		slices.SortStableFunc(e.Contacts, func(a, b Contact) int { return cmp.Compare(a.Number, b.Number) })
	}
	return im.Electrodes
}

// NewImplant puts contacts on the anatomy and matches them with the source's
// channels by name. Scalp channels that they lack get their standard positions.
func NewImplant(a *Anatomy, montaged *signals.Montaged, saved casefile.Implantation) (*Implant, error) {
	transform, err := a.transformOf(saved)
	if err != nil {
		return nil, &FrameError{err}
	}
	im := &Implant{Key: engine.KeyOf(a.Key, montaged.Key, saved), Anatomy: a, Inside: 1, Regions: map[string]string{}, positions: map[string]r3.Vec{}}
	placed := saved.Through(transform)
	written := make([]string, len(placed))
	described := make([]eeg.Channel, len(placed))
	for i, c := range placed {
		written[i], described[i] = c.Name, eeg.Channel{Label: c.Name, Unit: eeg.Microvolts}
	}
	eeg.Identify(described)
	names, channels := signals.ContactNames(montaged.Channels)
	recorded := map[string]bool{}
	for i, match := range montaged.MatchContacts(written, names) {
		c := described[i]
		switch {
		case match < 0:
			im.Unmatched = append(im.Unmatched, written[i])
		case channels[match].Pair[0] == "":
			c = channels[match]
		default:
			c.Name = names[match]
		}
		if im.add(c, Contact{Position: placed[i].Position, written: written[i]}) && match >= 0 {
			recorded[signals.GroupOf(c.Type, c.Electrode)] = true
		}
	}
	for i, name := range names {
		if _, ok := im.positions[name]; ok {
			continue
		}
		if channels[i].Type.Intracranial() {
			im.Unplaced = append(im.Unplaced, name)
		} else if p, ok := placement.ScalpPosition(a.Brain, strings.TrimSuffix(name, ScalpSuffix)); ok {
			im.add(eeg.Channel{Name: name, Type: eeg.Scalp}, Contact{Position: p, Standard: true})
		}
	}
	im.describe(recorded)
	im.SideDoubts, im.Roughness = im.sideDoubts(montaged, saved.SidesConfirmed), a.roughness(saved)
	for _, d := range montaged.Traces {
		if p, ok := im.Position(d); ok && d.Type.Intracranial() {
			im.Regions[d.Name] = a.Region(p)
		}
	}
	return im, nil
}

func (im *Implant) add(c eeg.Channel, contact Contact) bool {
	if _, twice := im.positions[c.Name]; twice {
		return false
	}
	contact.Name, contact.Number, im.positions[c.Name] = c.Name, c.Number, contact.Position
	name := signals.GroupOf(c.Type, c.Electrode)
	i := slices.IndexFunc(im.Electrodes, func(e Electrode) bool { return e.Name == name })
	if i < 0 {
		i = len(im.Electrodes)
		im.Electrodes = append(im.Electrodes, Electrode{Name: name, Type: c.Type, Columns: c.Columns})
	}
	im.Electrodes[i].Contacts = append(im.Electrodes[i].Contacts, contact)
	return true
}

// describe orders and labels the contacts. An electrode that was recorded is what
// its channels say, since the user can retype those; another is judged by its shape.
func (im *Implant) describe(recorded map[string]bool) {
	var intracranial []anatomy.Contact
	for i := range im.Electrodes {
		e := &im.Electrodes[i]
		slices.SortStableFunc(e.Contacts, func(a, b Contact) int { return cmp.Compare(a.Number, b.Number) })
		if e.Type.Intracranial() && !recorded[e.Name] {
			e.Type, e.Columns = im.shape(*e)
		}
		for k := range e.Contacts {
			c := &e.Contacts[k]
			if e.Type == eeg.ECoG || e.Type == eeg.Scalp {
				_, c.Normal = placement.Outside(im.Anatomy.Brain, c.Position)
			}
			if e.Type.Intracranial() {
				c.Region = im.Anatomy.Region(c.Position)
				intracranial = append(intracranial, anatomy.Contact{Name: c.Name, Position: c.Position})
			}
		}
	}
	if len(intracranial) > 0 {
		for _, fit := range placement.Fits(im.Anatomy.Brain, intracranial) {
			if fit.Frame == im.Anatomy.OwnFrame() {
				im.Inside = fit.Inside
			}
		}
	}
}

func (im *Implant) shape(e Electrode) (t eeg.Type, columns int) {
	if subdural, columns := placement.Shape(im.Anatomy.Brain, e.Positions()); subdural {
		return eeg.ECoG, columns
	}
	return eeg.SEEG, 0
}

// Contacts returns those whose positions were given, except one electrode's.
func (im *Implant) Contacts(except string) []anatomy.Contact {
	var contacts []anatomy.Contact
	for _, e := range im.Electrodes {
		for _, c := range e.Contacts {
			if e.Name != except && !c.Standard {
				contacts = append(contacts, anatomy.Contact{Name: c.Name, Position: c.Position})
			}
		}
	}
	return contacts
}

// Intracranial reports whether any electrode lies inside the skull.
func (im *Implant) Intracranial() bool {
	return slices.ContainsFunc(im.Electrodes, func(e Electrode) bool { return e.Type != eeg.Scalp })
}

// Warning says why the contacts' sides or places are in doubt, or is "".
func (im *Implant) Warning() string {
	var sentences []string
	if len(im.SideDoubts) > 2 {
		var names []string
		for _, d := range im.SideDoubts {
			names = append(names, d.Electrode)
		}
		sentences = append(sentences, phrase.List(names)+" lie on the other side than their names say.")
	} else {
		for _, d := range im.SideDoubts {
			sentences = append(sentences, d.Text)
		}
	}
	return strings.Join(append(sentences, im.PlaceWarnings()...), " ")
}

// PlaceWarnings is the part of Warning that is not about the electrodes' names.
func (im *Implant) PlaceWarnings() []string {
	warnings := []string{im.Anatomy.caution, im.Roughness}
	if im.Inside < 0.8 {
		warnings = append(warnings, fmt.Sprintf("%.0f %% of the contacts lie outside this brain: check their frame.", 100*(1-im.Inside)))
	}
	return slices.DeleteFunc(warnings, func(w string) bool { return w == "" })
}

// Position returns where a trace lies: at its contact, or midway between its two.
func (im *Implant) Position(d eeg.Derivation) (r3.Vec, bool) {
	var sum r3.Vec
	for _, name := range d.Contacts {
		p, ok := im.positions[name]
		if !ok {
			return r3.Vec{}, false
		}
		sum = r3.Add(sum, r3.Scale(1/float64(len(d.Contacts)), p))
	}
	return sum, len(d.Contacts) > 0
}

// Nearest returns the intracranial contact nearest to a point, and its distance
// in mm, which is infinite where there is none.
func (im *Implant) Nearest(p r3.Vec) (name string, mm float64) {
	mm = math.Inf(1)
	for _, e := range im.Electrodes {
		for _, c := range e.Contacts {
			if distance := r3.Norm(r3.Sub(c.Position, p)); distance < mm && e.Type != eeg.Scalp {
				name, mm = c.Name, distance
			}
		}
	}
	return name, mm
}

// Table lists the contacts in the anatomy's own frame.
func (im *Implant) Table() table.Table {
	t := table.Table{Header: []string{"name", "x", "y", "z", "frame", "electrode", "type", "region"}}
	for _, e := range im.Electrodes {
		for _, c := range e.Contacts {
			t.Rows = append(t.Rows, slices.Concat([]string{c.Name}, table.Coordinates(c.Position),
				[]string{string(im.Anatomy.OwnFrame()), e.Name, string(e.Type), table.OrNone(c.Region)}))
		}
	}
	return t
}

// FrameError says that the contacts' frame has no meaning on this anatomy.
type FrameError struct{ Cause error }

func (e *FrameError) Error() string { return "the contacts cannot be placed: " + e.Cause.Error() }

func (e *FrameError) Unwrap() error { return e.Cause }

// CheckChannels checks the source's channels by the positions of the implantation's contacts.
func (im *Implant) CheckChannels(montaged *signals.Montaged) *signals.ChannelCheck {
	return montaged.CheckPositions(im.Contacts(""), im.Anatomy.Brain)
}
