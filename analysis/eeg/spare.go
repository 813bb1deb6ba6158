package eeg

import (
	"regexp"
	"slices"
	"strings"
)

// An amplifier records every input, whether or not a contact is plugged into it, and
// an input that nobody named keeps a default name. The rules here know those names.

var (
	// placeholder matches what technicians type for an input that they do not use.
	placeholder = regexp.MustCompile(`(?i)^(x{2,}|z{2,}|unused|spare|empty|dummy|blank|ainp)$`)
	// micromedInput matches Micromed's default names, as in el065 and elA17.
	micromedInput = regexp.MustCompile(`^el[A-D]?$`)
)

const (
	firstHeadboxInputs = 64 // inputs in an amplifier's first headbox
	longestShaft       = 18 // contacts
)

// markSpareInputs finds the amplifier's unused inputs. It does nothing where no
// electrode has a name, since the default names are then all that the contacts have.
func markSpareInputs(contacts []*contact) {
	groups := byStem(unjudged(contacts), asWritten)
	var spare group
	for stem, g := range groups {
		spare = append(spare, spareAmong(stem, g, groups, contacts)...)
	}
	named := slices.ContainsFunc(contacts, func(c *contact) bool {
		return c.numbered && !slices.Contains(spare, c) && (c.kind == "" || c.kind.Intracranial())
	})
	if named {
		spare.mark(Other)
	}
}

// spareAmong returns those of one stem's channels that are unused inputs.
func spareAmong(stem string, g group, groups map[string]group, contacts []*contact) group {
	switch {
	case placeholder.MatchString(stem):
		return g
	case micromedInput.MatchString(stem) && (!g.has(1) || g.highest() > longestShaft):
		return g
	case strings.EqualFold(stem, "X") && !g.has(3) && g.has(1):
		return g
	case stem == "AIN" && groups["DIN"] != nil, stem == "DIN" && groups["AIN"] != nil:
		// These are analogue and digital inputs. Alone, AIN may be the anterior insula.
		if groups["DIN"].distinct() <= 2 {
			return g
		}
	case stem == "" && !g.has(1, 2, 3):
		return g
	case len(stem) == 1 || strings.EqualFold(stem, "Ch") || strings.EqualFold(stem, "Chan"):
		return countedInputs(g, contacts)
	}
	return nil
}

// countedInputs returns the channels that are numbered by their input and not along
// an electrode, such as C72 to C128 after 71 named channels.
func countedInputs(g group, contacts []*contact) group {
	if g.has(11, 12) && !g.has(10) { // contacts of T1, which run from T11 on to T110
		return nil
	}
	own := g.fromFirst()
	var counted group
	for _, run := range runsOf(g) {
		first, last := run[0], run[len(run)-1]
		// An export may add an event channel before them, or leave channels out.
		if first.number <= own || first.number < first.input-2 {
			continue
		}
		natus := strings.EqualFold(first.stem, "C") || len(first.stem) > 1
		// Grids in one headbox are often numbered on, as in F1-48 and C49-64.
		at := slices.Index(contacts, first)
		numberedOn := at > 0 && contacts[at-1].numbered && contacts[at-1].number == first.number-1
		switch {
		case numberedOn && (!natus || last.number <= firstHeadboxInputs) && first.number > longestShaft:
		case natus && first.number > longestShaft-2 && (own == 0 || first.number >= fewestGridPads):
			counted = append(counted, run...)
		case own == 0 && first.number > firstHeadboxInputs && first.number <= first.input+2:
			counted = append(counted, run...)
		case len(g) <= 2 && first.number == first.input && first.number > 2 && first.site() == "":
			counted = append(counted, run...)
		}
	}
	return counted
}

// fromFirst is the highest number that is reached from the electrode's tip, passing
// over a few missing contacts at a time. It is 0 where there is no tip.
func (g group) fromFirst() int {
	const mostMissing = 3
	reached := 0
	for n := 1; n <= reached+mostMissing+1; n++ {
		if g.has(n) {
			reached = n
		}
	}
	return reached
}

// runsOf splits a group where its channels do not follow each other in the file.
func runsOf(g group) []group {
	var runs []group
	for i, c := range g {
		if i == 0 || c.input != g[i-1].input+1 || c.number != g[i-1].number+1 {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], c)
	}
	return runs
}
