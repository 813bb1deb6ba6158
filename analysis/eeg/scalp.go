package eeg

import (
	"regexp"
	"slices"
	"strings"
)

// classicSites are those of the 10-20 system and its usual clinical additions.
var classicSites = strings.Fields(`Fp1 Fp2 F3 F4 F7 F8 F9 F10 C3 C4 P3 P4 P7 P8 P9 P10 O1 O2
	T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 FT9 FT10 TP9 TP10 A1 A2 M1 M2 Fz Cz Pz`)

// scalpSites gives the spelling of each 10-10 site by its name in capitals.
var scalpSites = func() map[string]string {
	sites := map[string]string{}
	for _, site := range append(strings.Fields(`Nz Fpz AFz FCz CPz POz Oz Iz I1 I2 O9 O10
		AF1 AF2 AF3 AF4 AF5 AF6 AF7 AF8 AF9 AF10 F1 F2 F5 F6 FC1 FC2 FC3 FC4 FC5 FC6 FT7 FT8
		C1 C2 C5 C6 CP1 CP2 CP3 CP4 CP5 CP6 TP7 TP8 P1 P2 P5 P6
		PO1 PO2 PO3 PO4 PO5 PO6 PO7 PO8 PO9 PO10`), classicSites...) {
		sites[strings.ToUpper(site)] = site
	}
	return sites
}()

// scalpSite returns the usual spelling of a 10-10 site, or "" for another name.
func scalpSite(name string) string { return scalpSites[strings.ToUpper(name)] }

func (c *contact) site() string { return scalpSite(c.plain()) }

// spareInputs are the stems that scalp headboxes give to their extra sockets.
var spareInputs = []string{"X", "PG", "SP", "BN", "NR", "BP", "AV", "EX", "EXG"}

// markScalp tells scalp channels from depth contacts with names such as C3.
func markScalp(contacts []*contact) {
	open := unjudged(contacts)
	groups := byStem(open, strings.ToUpper)
	groups["EEG"].mark(Scalp)
	if net := groups["E"]; len(groups) == 1 && net.distinct() >= 32 {
		net.mark(Scalp) // a geodesic net
	}
	shafts := findShafts(open, groups)
	sites := slices.DeleteFunc(slices.Clone(open), func(c *contact) bool {
		return c.site() == "" || shafts[strings.ToUpper(c.stem)]
	})
	if !showsScalp(sites, len(shafts) == 0) {
		return
	}
	sites.mark(Scalp)
	claimStrays(open)

	implanted := slices.ContainsFunc(contacts, func(c *contact) bool {
		return c.kind.Intracranial() || c.kind == "" && c.numbered && !slices.Contains(spareInputs, strings.ToUpper(c.stem))
	})
	for _, stem := range spareInputs {
		if !implanted || !groups[stem].has(1, 2, 3) {
			groups[stem].mark(Other)
		}
	}
}

// findShafts returns the stems whose numbers no scalp montage would have.
func findShafts(open group, groups map[string]group) map[string]bool {
	present := map[string]bool{}
	for _, c := range open {
		present[c.site()] = true
	}
	midline := present["Fz"] || present["Cz"] || present["Pz"]
	denseCap := midline && (present["FCz"] || present["CPz"] || present["POz"] || present["FC1"] && present["CP1"])
	shafts := map[string]bool{}
	for stem, g := range groups {
		if slices.Contains(spareInputs, stem) && midline {
			continue
		}
		foreign := slices.ContainsFunc(g, func(c *contact) bool { return c.site() == "" })
		if foreign || g.has(1, 2, 3) && (!denseCap || g.distinct() < len(g)) {
			shafts[stem] = true
		}
	}
	// T1 to T6 are all on the scalp where nothing else is implanted.
	if t := groups["T"]; len(shafts) == 1 && midline && t.distinct() == len(t) && !t.has(7) && t.highest() <= 10 && t != nil {
		delete(shafts, "T")
	}
	return shafts
}

// showsScalp reports whether channels named like scalp sites are enough to
// believe in. Two contacts each of electrodes A, F and O are not.
func showsScalp(sites group, alone bool) bool {
	telling := map[string]bool{}
	for _, c := range sites {
		switch {
		case !c.numbered, alone && !strings.EqualFold(c.stem, "A"):
			return true
		case c.number > 2 || strings.EqualFold(c.stem, "Fp"):
			telling[strings.ToUpper(c.stem)] = true
		}
	}
	return len(telling) >= 2
}

// claimStrays finds scalp channels whose stem is also a depth electrode's.
// Depth contacts follow each other in the file, whereas these come in ones and
// twos among other scalp channels, or repeat a depth contact's name.
func claimStrays(open group) {
	var runs []group
	uses := map[string]int{}
	for i, c := range open {
		uses[c.site()]++
		if i == 0 || !follows(open[i-1], c) {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], c)
	}
	onScalp := func(i int) bool { return i >= 0 && i < len(runs) && runs[i][0].kind == Scalp }
	for changed := true; changed; {
		changed = false
		for i, run := range runs {
			if run[0].kind != "" || run.has(1, 2, 3) ||
				slices.ContainsFunc(run, func(c *contact) bool { return !slices.Contains(classicSites, c.site()) }) {
				continue
			}
			if onScalp(i-1) || onScalp(i+1) || uses[run[0].site()] > 1 {
				run.mark(Scalp)
				for _, c := range run {
					uses[c.site()]--
				}
				changed = true
			}
		}
	}
}

func follows(a, b *contact) bool {
	step := b.number - a.number
	return a.numbered && a.stem == b.stem && (step == 1 || step == 2)
}

// tenFiveSite matches the sites that the 10-5 system adds between those of the 10-10.
var tenFiveSite = regexp.MustCompile(`(?i)^(?:(?:NFp|AFp|AFF|FF[CT]|FCC|FTT|CCP|TTP|[CT]PP|PPO|POO|OI)(?:\d\d?h?|z)|(?:Fp|AF|F[CT]?|[CT]P?|PO?|[OIN])\d\d?h)$`)

// markDenseScalp finds 10-5 sites among other scalp channels. PPO1 to PPO6 may also be
// a strip, so such a run counts only in a cap that has several of these rows.
func markDenseScalp(contacts []*contact) {
	const fewestCapSites, fewestCapRows = 8, 4
	onScalp := 0
	var sites group
	for _, c := range contacts {
		if c.kind == Scalp {
			onScalp++
		} else if c.kind == "" && tenFiveSite.MatchString(c.plain()) {
			sites = append(sites, c)
		}
	}
	if onScalp < fewestCapSites {
		return
	}
	rows := byStem(sites, strings.ToUpper)
	stems := byStem(contacts, strings.ToUpper)
	for _, c := range sites {
		stem := stems[strings.ToUpper(c.stem)]
		if !c.numbered || stem.highest() <= 10 && (len(rows) >= fewestCapRows || !stem.has(3, 4, 5) && !stem.has(1, 2, 3)) {
			c.kind = Scalp
		}
	}
}

// markStrayScalp finds a few scalp leads in an implantation, such as P4 and T6: each
// has a 10-10 name, lies beside another in the file, and is on no electrode.
func markStrayScalp(contacts []*contact) {
	groups := byStem(unjudged(contacts), strings.ToUpper)
	stray := func(i int) bool {
		if i < 0 || i >= len(contacts) {
			return false
		}
		c := contacts[i]
		return c.kind == Scalp || c.kind == "" && c.site() != "" && len(groups[strings.ToUpper(c.stem)]) == 1
	}
	var found group
	for i, c := range contacts {
		if c.kind == "" && stray(i) && (stray(i-1) || stray(i+1)) {
			found = append(found, c)
		}
	}
	found.mark(Scalp)
}
