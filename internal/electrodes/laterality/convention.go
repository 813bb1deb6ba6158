package laterality

import (
	"cmp"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
)

// sign is what a name says of its side. The side is empty where it says nothing.
type sign struct {
	side anatomy.Side
	// rest is the name without its side, which twins such as LA and RA share.
	rest string
	// unmarked is set where only the lack of a prime gives the side.
	unmarked bool
}

// convention is one way to write the side in a name.
type convention struct {
	read func(name string) sign
	// needsBothSides is set for letters that more often mean something else, as G and D
	// mean grid and depth. They count only where they part the two hemispheres.
	needsBothSides bool
}

// usage is a convention as one implantation follows it.
type usage struct {
	convention
	// share is that of the electrodes whose names follow it.
	share float64
	// partial is set where few names follow it. A single L may then mean lingual or lateral,
	// and only all of them together can raise a doubt.
	partial bool
}

// The spellings of each side, longest first.
var (
	leftWords  = []string{"LEFT", "L"}
	rightWords = []string{"RIGHT", "R"}
)

var lettered = []convention{
	{read: affix(strings.CutPrefix, []string{"LI"}, []string{"RE"})},
	{read: affix(strings.CutSuffix, []string{"LI"}, []string{"RE"})},
	{read: affix(strings.CutPrefix, leftWords, rightWords)},
	{read: affix(strings.CutSuffix, leftWords, rightWords)},
	{read: affix(strings.CutPrefix, []string{"G"}, []string{"D"}), needsBothSides: true},
	{read: affix(strings.CutSuffix, []string{"G"}, []string{"D"}), needsBothSides: true},
}

// affix reads a side at one end of a name, in either case. A number around the letters, as
// in HL2 or 3LD, only tells electrodes apart.
func affix(cut func(s, affix string) (string, bool), left, right []string) func(string) sign {
	return func(name string) sign {
		name = strings.ToUpper(name)
		letters := strings.Trim(name, "0123456789-_ ")
		number := strings.Replace(name, letters, "", 1)
		for _, word := range slices.Concat(left, right) {
			rest, found := cut(letters, word)
			if !found {
				continue
			}
			if slices.Contains(left, word) {
				return sign{side: anatomy.Left, rest: rest + number}
			}
			return sign{side: anatomy.Right, rest: rest + number}
		}
		return sign{}
	}
}

const primes = "'’′`´"

// readPrime follows the French school: a prime means left, and none right.
func readPrime(name string) sign {
	at := strings.IndexAny(name, primes)
	if at < 0 {
		return sign{side: anatomy.Right, rest: name, unmarked: true}
	}
	return sign{side: anatomy.Left, rest: name[:at] + strings.TrimLeft(name[at:], primes)}
}

// conventionsOf returns the conventions that the names may follow, likeliest first.
func conventionsOf(electrodes []Electrode) []usage {
	const most, some = 0.6, 0.25
	var found []usage
	for _, c := range lettered {
		marked, twins := c.count(electrodes)
		u := usage{convention: c, share: float64(marked) / float64(len(electrodes))}
		u.partial = u.share < most && twins < 2
		if !u.partial && marked > 0 || !c.needsBothSides && marked > 2 && u.share >= some {
			found = append(found, u)
		}
	}
	slices.SortStableFunc(found, func(a, b usage) int { return cmp.Compare(b.share, a.share) })
	primed := slices.ContainsFunc(electrodes, func(e Electrode) bool { return strings.ContainsAny(e.Name, primes) })
	if primed && (found == nil || found[0].share < 1 || found[0].needsBothSides) {
		return []usage{{convention: convention{read: readPrime}}}
	}
	return found
}

// count returns how many names give a side, and how many pairs differ in nothing else.
// L or R alone is a letter of the alphabet like any other, and is not counted.
func (c convention) count(electrodes []Electrode) (marked, twins int) {
	seen := map[sign]bool{}
	for _, e := range electrodes {
		s := c.read(e.Name)
		if s.side == "" || strings.Trim(s.rest, primes) == "" {
			continue
		}
		marked++
		if seen[sign{side: opposite(s.side), rest: s.rest}] {
			twins++
		}
		seen[s] = true
	}
	return marked, twins
}
