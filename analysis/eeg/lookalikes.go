package eeg

import (
	"regexp"
	"slices"
	"strings"
)

// The rules here separate electrodes from other things that go by the same names.

var (
	otherSensorUnit = regexp.MustCompile(`(?i)^(g|mg|m/s(\^?2|²)|(deg|°|rad)/s)$`)
	// alsoElectrode matches the names of sensors that are anatomical abbreviations too.
	alsoElectrode = regexp.MustCompile(`(?i)^(STI|ABD|DEL[DGLR]?|THOR|PULS)$`)
)

// markSensors finds accelerometers and eye leads, which are numbered like contacts.
// ACC is also the anterior cingulate, and ORB the orbital cortex, but an electrode
// there has more than three contacts.
func markSensors(contacts []*contact) {
	for _, c := range unjudged(contacts) {
		if otherSensorUnit.MatchString(c.unit) {
			c.kind = Other
		}
	}
	groups := byStem(unjudged(contacts), strings.ToUpper)
	if axes := groups["ACC"]; axes.highest() == 3 {
		axes.mark(Other)
	}
	if eyes := groups["ORB"]; eyes.highest() <= 2 {
		eyes.mark(EOG)
	}
}

// reclaimContacts takes back the contacts whose names alone made them sensors: SPO2
// between SPO1 and SPO3 is no oximeter.
func reclaimContacts(contacts []*contact) {
	for stem, g := range byStem(contacts, strings.ToUpper) {
		open := unjudged(g)
		wholeElectrode := alsoElectrode.MatchString(stem) && g.has(1, 2, 3, 4, 5) && !g[0].padded
		for _, c := range g {
			if !c.byName {
				continue
			}
			beside := slices.ContainsFunc(g, func(other *contact) bool {
				return !other.byName && (other.input == c.input-1 || other.input == c.input+1)
			})
			repeated := slices.ContainsFunc(g, func(other *contact) bool { return other != c && other.number == c.number })
			if wholeElectrode || c.number == 2 && len(g) >= 3 && (beside || len(open) >= 2 && !repeated) {
				c.kind = c.declared
			}
		}
	}
}

// reclaimDC takes DC for an electrode where it is as long as one, and stands in the
// file beside another whose name is D and one letter, as depth electrodes often are.
func reclaimDC(contacts []*contact) {
	inputs := slices.DeleteFunc(byStem(contacts, strings.ToUpper)["DC"], func(c *contact) bool { return c.kind != DC })
	for _, run := range runsOf(inputs) {
		first, last := run[0], run[len(run)-1]
		if first.number != 1 || len(run) < 4 || len(run) >= mostDCInputs {
			continue
		}
		sibling := slices.ContainsFunc(contacts, func(c *contact) bool {
			beside := c.input == first.input-1 || c.input == last.input+1
			named := len(c.stem) == 2 && strings.EqualFold(c.stem[:1], "D") && !strings.EqualFold(c.stem, "DC")
			return beside && named && (c.padded || !first.padded || c.number >= 10)
		})
		if !sibling {
			continue
		}
		for _, c := range run {
			c.kind = ""
		}
	}
}

// dropLoneOddNames keeps a name of unusual form a contact's only where its electrode
// has another.
func dropLoneOddNames(contacts []*contact) {
	for _, g := range byStem(contacts, asWritten) {
		if g[0].oddName && g.distinct() < 2 && g[0].kind == "" {
			g.mark(Other)
		}
	}
}

// mergeCase reads Fp1, Fp2 and FP3 as one electrode. Recorders respell the contacts
// whose names are scalp sites, and people mistype one. A spelling with more than two
// contacts, or with a number that the other has too, is an electrode of its own.
func mergeCase(contacts []*contact) {
	for _, folded := range byStem(contacts, strings.ToUpper) {
		spellings := byStem(folded, asWritten)
		usual := folded[0].stem
		for _, c := range folded {
			if len(spellings[c.stem]) > len(spellings[usual]) || len(spellings[c.stem]) == len(spellings[usual]) && c.stem < usual {
				usual = c.stem
			}
		}
		for stem, g := range spellings {
			shared := slices.ContainsFunc(g, func(c *contact) bool { return spellings[usual].has(c.number) })
			if stem == usual || shared || len(g) > 2 {
				continue
			}
			for _, c := range g {
				c.stem = usual
			}
		}
	}
}
