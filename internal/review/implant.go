package review

import (
	"cmp"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/formats/contacts"
	"ictus/internal/review/casefile"
)

// Contact is a contact at its place on the anatomy.
type Contact struct {
	// Name is its channel's where it was recorded.
	Name     string
	Number   int
	Position r3.Vec
}

// Electrode is a shaft, strip or grid, with its contacts in order.
type Electrode struct {
	Name     string
	Type     eeg.Type
	Columns  int // of a grid, else 0
	Contacts []Contact
}

// Implant is the electrodes on the anatomy, matched with a recording's channels.
// It is immutable.
type Implant struct {
	Electrodes []Electrode
	// Unmatched names the contacts that no channel has, and Unplaced the
	// intracranial channels that no contact has.
	Unmatched, Unplaced []string

	positions map[string]r3.Vec
}

// contactNames lists the contacts that a recording's channels use, with the
// channel that describes each.
func contactNames(channels []eeg.Channel) (names []string, of []eeg.Channel) {
	for _, c := range channels {
		switch {
		case !c.Type.Brain():
		case c.Pair[0] == "":
			names, of = append(names, c.Name), append(of, c)
		default:
			for _, name := range c.Pair {
				if !slices.Contains(names, name) {
					names, of = append(names, name), append(of, c)
				}
			}
		}
	}
	return names, of
}

// NewImplant matches contacts with the source's channels by name.
func NewImplant(source *Source, placed []anatomy.Contact) *Implant {
	im := &Implant{positions: map[string]r3.Vec{}}
	written := make([]string, len(placed))
	described := make([]eeg.Channel, len(placed))
	for i, c := range placed {
		written[i], described[i] = c.Name, eeg.Channel{Label: c.Name, Unit: eeg.Microvolts}
	}
	eeg.Identify(described)
	names, channels := contactNames(source.Channels)
	for i, match := range eeg.MatchNames(written, names) {
		c := described[i]
		if match < 0 {
			im.Unmatched = append(im.Unmatched, written[i])
		} else if c.Name = names[match]; channels[match].Pair[0] == "" {
			c = channels[match]
		}
		im.add(c, placed[i].Position)
	}
	for i, name := range names {
		if _, ok := im.positions[name]; !ok && channels[i].Type.Intracranial() {
			im.Unplaced = append(im.Unplaced, name)
		}
	}
	for _, e := range im.Electrodes {
		slices.SortStableFunc(e.Contacts, func(a, b Contact) int { return cmp.Compare(a.Number, b.Number) })
	}
	return im
}

func (im *Implant) add(c eeg.Channel, position r3.Vec) {
	if _, twice := im.positions[c.Name]; twice {
		return
	}
	im.positions[c.Name] = position
	name := GroupOf(c.Type, c.Electrode)
	i := slices.IndexFunc(im.Electrodes, func(e Electrode) bool { return e.Name == name })
	if i < 0 {
		i = len(im.Electrodes)
		im.Electrodes = append(im.Electrodes, Electrode{Name: name, Type: c.Type, Columns: c.Columns})
	}
	im.Electrodes[i].Contacts = append(im.Electrodes[i].Contacts, Contact{Name: c.Name, Number: c.Number, Position: position})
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

type implantKey struct {
	source   *Source
	contacts *casefile.Contact
}

// Implant returns the electrodes of the recording on screen.
func (st *State) Implant() (*Implant, error) {
	source, err := st.Source()
	if err != nil {
		return nil, err
	}
	saved := st.Implantation.Contacts
	if len(saved) == 0 {
		return nil, NeedContacts
	}
	return st.session.slots.implant.Get(implantKey{source, &saved[0]}, func() *Implant {
		placed := make([]anatomy.Contact, len(saved))
		for i, c := range saved {
			placed[i] = anatomy.Contact{Name: c.Name, Position: c.Position.Vec()}
		}
		return NewImplant(source, placed)
	}), nil
}

// LoadContacts replaces the case's contacts with those of a table.
func (s *Session) LoadContacts(path string) error {
	table, err := contacts.Read(path)
	if err != nil {
		return err
	}
	return s.edit("load contacts", func(st *State) error {
		st.Implantation = NewImplantation(filepath.Base(path), table.Contacts)
		return nil
	})
}

// NewImplantation returns contacts as a case holds them.
func NewImplantation(source string, placed []anatomy.Contact) casefile.Implantation {
	saved := casefile.Implantation{Source: source}
	for _, c := range placed {
		saved.Contacts = append(saved.Contacts, casefile.Contact{Name: c.Name, Position: casefile.Triple(c.Position)})
	}
	return saved
}
