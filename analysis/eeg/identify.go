package eeg

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// scalpSuffix tells a scalp channel from a depth contact of the same name.
const scalpSuffix = "(scalp)"

// Identify fills each channel's Name, Type, Electrode, Number, Columns and Pair
// from the Labels, Units and Declared types, judging from the whole list.
//
// Names seldom tell depth from subdural contacts. They are taken as SEEG unless
// a label's prefix says otherwise or the list holds a grid; then the grid and
// the electrodes short enough to be strips are ECoG.
//
// A repeated name becomes A1#2, and a scalp channel that shares its name with
// a depth contact becomes C3(scalp). An amplifier's unused inputs, such as C72 to
// C128 after 71 named channels, are of type Other.
func Identify(channels []Channel) { currentNaming.identify(channels) }

// IdentifyAsFirstRelease is Identify as it was in the first release, faults and all.
// It serves to find channels under the names that were saved then.
func IdentifyAsFirstRelease(channels []Channel) { firstNaming.identify(channels) }

// naming is a set of rules for reading labels. Saved cases refer to channels by the
// names that it gives, so a rule is added to the current one, and never changed.
type naming struct {
	// oddNames reads contacts such as RF-A1, _HL1 and 12_1.
	oddNames bool
	// sorting rules give a type to what is no contact, and spelling rules then settle
	// the electrodes of the rest.
	sorting, spelling []func([]*contact)
}

var (
	firstNaming = naming{
		sorting:  []func([]*contact){markInputs, markScalp},
		spelling: []func([]*contact){spellPrimes, raiseCase, splitNumberedStems},
	}
	currentNaming = naming{
		oddNames: true,
		sorting: []func([]*contact){
			reclaimContacts, dropLoneOddNames, markSensors, markInputs, reclaimDC, markSpareInputs,
			markScalp, markDenseScalp, markStrayScalp,
		},
		spelling: []func([]*contact){mergeCase, spellPrimes, raiseCase, splitNumberedStems},
	}
)

func (n naming) identifyLabels(channels []Channel) {
	sites, contacts := n.parseLabels(channels)
	for _, rule := range n.sorting {
		rule(contacts)
	}
	inside := slices.DeleteFunc(slices.Clone(contacts), func(c *contact) bool {
		return !c.numbered || c.kind != "" && !c.kind.Intracranial()
	})
	for _, rule := range n.spelling {
		rule(inside)
	}
	markIntracranial(inside)

	for i := range channels {
		c, first := &channels[i], sites[i][0]
		*c = Channel{Label: c.Label, Rate: c.Rate, Unit: c.Unit, Fault: c.Fault}
		c.Name, c.Type = cmp.Or(first.name(), fmt.Sprintf("Unnamed%d", i+1)), cmp.Or(first.kind, Other)
		if c.Type.Intracranial() {
			c.Electrode = c.Name
			if first.numbered {
				c.Electrode, c.Number, c.Columns = cmp.Or(first.stem, "Ch"), first.number, first.columns
			}
		}
		if second := sites[i][1]; second != nil {
			c.Pair = [2]string{c.Name, second.name()}
			c.Name += "-" + second.name()
		}
	}
	makeUnique(channels)
}

func (c *contact) name() string {
	if site := scalpSite(c.plain()); c.kind == Scalp && site != "" {
		return site
	}
	if c.kind.Intracranial() {
		return c.plain()
	}
	return c.text
}

// parseLabels returns each channel's one or two contacts, and all contacts in
// file order. Bipolar channels share the contacts that they have in common.
func (n naming) parseLabels(channels []Channel) (sites [][2]*contact, contacts []*contact) {
	texts, declared := make([]string, len(channels)), make([]Type, len(channels))
	for i, c := range channels {
		texts[i], declared[i] = stripLabel(c.Label)
	}
	dropCommonReference(texts)
	heads := map[string]int{}
	for _, text := range texts {
		if head, tail, _ := strings.Cut(text, "-"); isDigits(tail) {
			heads[head]++
		}
	}
	seen := map[string]*contact{}
	sites = make([][2]*contact, len(channels))
	for i, text := range texts {
		first, second, paired := n.splitPair(text)
		parts := []string{first, second}
		// Beside T1-1 and T1-3, T1-2 is a contact of T1 and no pair.
		if paired = paired && heads[first] < 2; !paired {
			parts = []string{text}
		}
		for j, part := range parts {
			c := n.parseContact(part)
			c.input, c.unit, c.declared = i+1, channels[i].Unit, declared[i]
			c.kind = cmp.Or(auxiliaryType(part, c.unit), c.declared)
			if c.declared != "" && !c.declared.Brain() {
				c.kind = c.declared
			}
			c.byName = c.kind != c.declared && !otherUnit.MatchString(c.unit)
			if earlier := seen[c.plain()]; paired && earlier != nil {
				c = earlier
			} else {
				seen[c.plain()], contacts = c, append(contacts, c)
			}
			sites[i][j] = c
		}
	}
	return sites, contacts
}

// dropCommonReference turns A1-G2, A2-G2, A3-G2 into A1, A2, A3, where nearly
// all pairs name the same second electrode.
func dropCommonReference(texts []string) {
	uses, pairs := map[string]int{}, 0
	for _, text := range texts {
		if at := strings.LastIndex(text, "-"); at > 0 && !isDigits(text[at+1:]) {
			uses[text[at:]]++
			pairs++
		}
	}
	for suffix, n := range uses {
		if n < 3 || 4*n < 3*pairs {
			continue
		}
		for i, text := range texts {
			texts[i] = strings.TrimSpace(strings.TrimSuffix(text, suffix))
		}
	}
}

func makeUnique(channels []Channel) {
	inside := map[string]bool{}
	for _, c := range channels {
		if c.Type.Intracranial() {
			inside[strings.ToUpper(c.Name)] = true
		}
	}
	taken := map[string]bool{}
	for i := range channels {
		c := &channels[i]
		if c.Type == Scalp && inside[strings.ToUpper(c.Name)] {
			c.Name += scalpSuffix
		}
		suffix := ""
		for n := 2; taken[c.Name+suffix]; n++ {
			suffix = fmt.Sprintf("#%d", n)
		}
		c.Name += suffix
		if c.Electrode != "" {
			c.Electrode += suffix
		}
		taken[c.Name] = true
	}
}
