package eeg

import (
	"slices"
	"strings"
)

// MatchNames returns, for each name from a contact table or a command line,
// its index among the known (cleaned) names, or -1.
//
// An exact match wins. Otherwise prefixes, spaces, padding zeros, the spelling
// of a prime and case are set aside. A never matches A', and a name that could
// mean two channels matches neither. Where names holds both A1 and a1, they are
// two contacts, and only the first matches A1.
func MatchNames(names, known []string) []int {
	exact, spelled, folded := nameIndex{}, nameIndex{}, nameIndex{}
	for i, name := range known {
		key := matchKey(name)
		exact.add(name, i)
		spelled.add(key, i)
		folded.add(foldKey(key), i)
	}
	keys := make([]string, len(names))
	claimed := map[int]bool{}
	for i, name := range names {
		keys[i] = matchKey(name)
		for _, k := range spelled[keys[i]] {
			claimed[k] = true
		}
	}
	// Fp1 and Fp2 with no Fp3 are on the forehead, not on a left electrode F'.
	forehead := !slices.Contains(keys, "Fp3")
	matches := make([]int, len(names))
	for i, key := range keys {
		found := exact[names[i]]
		if found == nil {
			found = spelled[key]
		}
		if found == nil {
			found = slices.Clone(folded[foldKey(key)])
			if other := swapPrime(key); other != key && (!forehead || !strings.HasPrefix(key, "Fp")) {
				found = append(found, spelled[other]...)
			}
			found = slices.DeleteFunc(found, func(k int) bool { return claimed[k] })
		}
		matches[i] = -1
		if len(found) == 1 {
			matches[i] = found[0]
		}
	}
	return matches
}

type nameIndex map[string][]int

func (x nameIndex) add(key string, i int) { x[key] = append(x[key], i) }

func matchKey(name string) string {
	text, _ := stripLabel(name)
	if first, second, ok := currentNaming.splitPair(text); ok {
		return plainName(first) + "-" + plainName(second)
	}
	return plainName(text)
}

func plainName(text string) string { return currentNaming.parseContact(text).plain() }

var withoutSeparators = strings.NewReplacer(" ", "", "_", "")

func foldKey(key string) string { return strings.ToUpper(withoutSeparators.Replace(key)) }

// swapPrime turns Ap1 into A'1, and A'1 into Ap1.
func swapPrime(key string) string {
	parts := strings.Split(key, "-")
	for i, part := range parts {
		c := currentNaming.parseContact(part)
		if base, ok := strings.CutSuffix(c.stem, "p"); ok && base == strings.ToUpper(base) {
			c.stem = base + "'"
		} else if base, ok := strings.CutSuffix(c.stem, "'"); ok && (base != "F" || c.number > 2) {
			c.stem = base + "p"
		}
		parts[i] = c.plain()
	}
	return strings.Join(parts, "-")
}
