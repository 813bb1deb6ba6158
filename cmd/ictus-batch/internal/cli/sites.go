package cli

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/numeric/order"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/sources"
)

// kind says on which side of the skull contacts lie.
type kind string

const (
	intracranial kind = "intracranial"
	scalp        kind = "scalp"
)

const (
	// skullMM is the least height of the skin over the inner skull.
	skullMM = 4
	// looseMM is how far from the skin a scalp electrode can plausibly be.
	looseMM = 20
)

// heights returns each contact's distance in mm from the nearest vertex of a
// closed surface, negative inside it.
func heights(surface *anatomy.Mesh, contacts []anatomy.Contact) []float64 {
	normals, winding := surface.Normals(), surface.Enclosed()
	mm := make([]float64, len(contacts))
	for i, c := range contacts {
		mm[i] = math.Inf(1)
		for v, vertex := range surface.Vertices {
			if offset := r3.Sub(c.Position, vertex); r3.Norm2(offset) < mm[i]*mm[i] {
				mm[i] = math.Copysign(r3.Norm(offset), winding*r3.Dot(offset, normals[v]))
			}
		}
	}
	return mm
}

// kindOf judges from where most of the contacts lie.
func kindOf(head *sources.Head, contacts []anatomy.Contact) kind {
	if order.Quantile(heights(head.InnerSkull, contacts), 0.5, order.Above) > skullMM {
		return scalp
	}
	return intracranial
}

// offSkin names the contacts that cannot be scalp electrodes.
func offSkin(head *sources.Head, contacts []anatomy.Contact) (names []string) {
	if head.Scalp == nil {
		return nil // the model says what it lacks
	}
	overSkull := heights(head.InnerSkull, contacts)
	for i, mm := range heights(head.Scalp, contacts) {
		if math.Abs(mm) > looseMM || overSkull[i] < 0 {
			names = append(names, contacts[i].Name)
		}
	}
	return names
}

func identified(labels []string) []eeg.Channel {
	channels := make([]eeg.Channel, len(labels))
	for i, label := range labels {
		channels[i] = eeg.Channel{Label: label, Unit: eeg.Microvolts}
	}
	eeg.Identify(channels)
	return channels
}

func contactNames(contacts []anatomy.Contact) []string {
	names := make([]string, len(contacts))
	for i, c := range contacts {
		names[i] = c.Name
	}
	return names
}

// match gives each channel its contact, or the two of a name such as A1-A2, and
// returns the contacts that are used. A channel with no position has none.
func match(labels []string, contacts []anatomy.Contact) (channels []eeg.Derivation, used []anatomy.Contact, err error) {
	known := contactNames(contacts)
	var parts []string // each channel's two
	for _, c := range identified(labels) {
		if c.Pair[0] == "" {
			c.Pair = [2]string{c.Name, c.Name}
		}
		parts = append(parts, c.Pair[:]...)
	}
	byPart, taken := eeg.MatchNames(parts, known), map[[2]int]string{}
	for i, direct := range eeg.MatchNames(labels, known) {
		at := [2]int(byPart[2*i:])
		if direct >= 0 {
			at = [2]int{direct, direct}
		}
		d := eeg.Derivation{Name: labels[i]}
		if min(at[0], at[1]) >= 0 {
			if other, twice := taken[at]; twice {
				return nil, nil, fmt.Errorf("the topography has one channel twice, as %s and as %s: keep one row", other, d.Name)
			}
			taken[at] = d.Name
			for _, k := range slices.Compact(at[:]) {
				if d.Contacts = append(d.Contacts, known[k]); !slices.Contains(used, contacts[k]) {
					used = append(used, contacts[k])
				}
			}
		}
		channels = append(channels, d)
	}
	if len(used) == 0 {
		return nil, nil, fmt.Errorf("no channel of the topography has a position: the channels are %s, and the contacts %s", phrase.List(labels), phrase.List(known))
	}
	return channels, used, nil
}

// sitesOf tells the contacts' electrodes from their names.
func sitesOf(contacts []anatomy.Contact) []sources.Site {
	sites := make([]sources.Site, len(contacts))
	for i, c := range identified(contactNames(contacts)) {
		sites[i] = sources.Site{Contact: contacts[i], Electrode: signals.GroupOf(c.Type, c.Electrode)}
	}
	return sites
}
