package eeg

import (
	"slices"
	"strconv"
	"strings"
)

const (
	mostDCInputs   = 16 // amplifiers number their DC inputs up to this
	longestStrip   = 8
	fewestGridPads = 25 // more contacts than any shaft has
)

// group is the contacts that share a stem, in file order.
type group []*contact

func byStem(contacts []*contact, key func(stem string) string) map[string]group {
	groups := map[string]group{}
	for _, c := range contacts {
		if c.numbered {
			groups[key(c.stem)] = append(groups[key(c.stem)], c)
		}
	}
	return groups
}

func asWritten(stem string) string { return stem }

// has reports whether all the numbers occur.
func (g group) has(numbers ...int) bool {
	for _, n := range numbers {
		if !slices.ContainsFunc(g, func(c *contact) bool { return c.number == n }) {
			return false
		}
	}
	return true
}

func (g group) highest() int {
	n := 0
	for _, c := range g {
		n = max(n, c.number)
	}
	return n
}

func (g group) distinct() int {
	numbers := map[int]bool{}
	for _, c := range g {
		numbers[c.number] = true
	}
	return len(numbers)
}

// mark gives a type to the contacts that have none yet.
func (g group) mark(kind Type) {
	for _, c := range g {
		if c.kind == "" {
			c.kind = kind
		}
	}
}

func unjudged(contacts []*contact) group {
	return slices.DeleteFunc(slices.Clone(contacts), func(c *contact) bool { return c.kind != "" })
}

// markInputs finds the amplifier's DC inputs. An electrode may be called DC
// too: it shows by being longer, and numbered like the other electrodes.
func markInputs(contacts []*contact) {
	var inputs, plain group
	othersPadded := false
	for _, c := range unjudged(contacts) {
		switch {
		case strings.EqualFold(c.stem, "DC") || strings.EqualFold(c.text, "DC"):
			inputs = append(inputs, c)
		case c.padded:
			othersPadded = true
		}
	}
	for _, c := range inputs {
		if !c.padded || othersPadded {
			plain = append(plain, c)
		}
	}
	if plain.highest() > mostDCInputs && plain.has(1) {
		inputs = slices.DeleteFunc(inputs, func(c *contact) bool { return slices.Contains(plain, c) })
	}
	inputs.mark(DC)
}

// spellPrimes reads Ap1 as A'1. A prime means the left side, while p may as
// well mean posterior or belong to a word, so it takes a list with no true
// prime, no other mixed case, and either A beside Ap or mostly such names.
func spellPrimes(contacts []*contact) {
	groups := byStem(contacts, asWritten)
	var primed []string
	twin := false
	for stem := range groups {
		base, found := strings.CutSuffix(stem, "p")
		if strings.Contains(stem, "'") || base != strings.ToUpper(base) {
			return
		}
		if found && base != "" {
			primed, twin = append(primed, stem), twin || groups[base] != nil
		}
	}
	if !twin && 2*len(primed) <= len(groups) {
		return
	}
	for _, stem := range primed {
		for _, c := range groups[stem] {
			c.stem = strings.TrimSuffix(stem, "p") + "'"
		}
	}
}

// raiseCase reads a'1 as A'1, unless case alone tells two electrodes apart.
func raiseCase(contacts []*contact) {
	groups := byStem(contacts, asWritten)
	for stem, g := range groups {
		upper := strings.ToUpper(stem)
		if stem != strings.ToLower(stem) || slices.ContainsFunc(g, func(c *contact) bool { return groups[upper].has(c.number) }) {
			continue
		}
		for _, c := range g {
			c.stem = upper
		}
	}
}

// splitNumberedStems reads T11 as contact 1 of T1, where the numbers of a stem
// make sense only so: none is below 11, and none is 20, 30 or 105.
func splitNumberedStems(contacts []*contact) {
	for stem, g := range byStem(contacts, asWritten) {
		whole := func(c *contact) bool {
			digits := strconv.Itoa(c.number)
			return c.padded || c.separated || len(digits) < 2 || len(digits) > 3 || digits[1] == '0' ||
				len(digits) == 3 && c.number%100 >= fewestGridPads
		}
		if stem == "" || slices.ContainsFunc(g, whole) || !g.has(11) && !g.has(21, 31) {
			continue
		}
		for _, c := range g {
			digits := strconv.Itoa(c.number)
			c.stem += digits[:1]
			c.number, _ = strconv.Atoi(digits[1:])
		}
	}
}

// markIntracranial settles SEEG or ECoG, and the shape of grids.
func markIntracranial(contacts []*contact) {
	groups := byStem(contacts, asWritten)
	subdural := false
	for stem, g := range groups {
		if at := slices.IndexFunc(g, func(c *contact) bool { return c.kind != "" }); at >= 0 {
			g.mark(g[at].kind)
		}
		// Such stems count the amplifier's inputs, whatever is plugged in.
		counter := slices.Contains([]string{"", "C", "CH", "CHAN", "CHANNEL", "POL", "IEEG"}, strings.ToUpper(stem))
		if g[0].kind == SEEG || counter || g.distinct() < fewestGridPads {
			continue
		}
		subdural = true
		g.mark(ECoG)
		for _, c := range g {
			c.columns = gridColumns(g.highest())
		}
	}
	for _, g := range groups {
		if subdural && g.highest() <= longestStrip {
			g.mark(ECoG)
		}
		g.mark(SEEG)
	}
}

// gridColumns is the row length of the usual grid with that many contacts.
func gridColumns(contacts int) int {
	switch {
	case contacts == 25:
		return 5
	case contacts == 36:
		return 6
	case contacts <= 64:
		return 8
	}
	return 16
}
