package rhythm

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Leading names up to three electrodes that carry 70 % or more of a rhythm's largest voltage, the largest first.
func (result Result) Leading(r Rhythm) []string {
	const share, most = 0.7, 3
	var leading []int
	for i, v := range r.Microvolts {
		if v >= share*r.Microvolts[r.Largest] {
			leading = append(leading, i)
		}
	}
	slices.SortStableFunc(leading, func(a, b int) int { return cmp.Compare(r.Microvolts[b], r.Microvolts[a]) })
	var names []string
	for _, i := range leading[:min(most, len(leading))] {
		names = append(names, result.Electrodes[i])
	}
	return names
}

// Faulty names the electrodes that are left out of any map.
func (result Result) Faulty() []string {
	var names []string
	for i, name := range result.Electrodes {
		if slices.ContainsFunc(result.Rhythms, func(r Rhythm) bool { return math.IsNaN(r.Microvolts[i]) }) {
			names = append(names, name)
		}
	}
	return names
}

// When says when a rhythm appears, to the second.
func (r Rhythm) When() string {
	switch seconds := math.Round(r.From); {
	case seconds < 0:
		return fmt.Sprintf("%g s before the onset", -seconds)
	case seconds > 0:
		return fmt.Sprintf("%g s after the onset", seconds)
	}
	return "at the onset"
}

// Frequency gives a rhythm's frequency to half a hertz.
func (r Rhythm) Frequency() string { return fmt.Sprintf("%g Hz", math.Round(2*r.Hz)/2) }

// Verdict is a few words on the first rhythm, for a title.
func (result Result) Verdict() string {
	switch {
	case len(result.Rhythms) == 0:
		return "none found"
	case result.Rhythms[0].Side == NoSide:
		return "with no clear side at first"
	}
	return fmt.Sprintf("first on the %s, %s", result.Rhythms[0].Side, result.Rhythms[0].When())
}

// Findings returns a sentence for each rhythm, or one that says that there is none.
func (result Result) Findings() []string {
	if len(result.Rhythms) == 0 {
		return []string{fmt.Sprintf("No rhythm stands out on the scalp in the %.0f s after the onset, so the scalp names no side.", result.Searched)}
	}
	var sentences []string
	for i, r := range result.Rhythms {
		opening := "The first scalp rhythm"
		if i > 0 {
			opening = "Another"
		}
		where := "has no clear side"
		if r.Side != NoSide {
			where = fmt.Sprintf("is %s-sided: it is largest at %s", r.Side, strings.Join(result.Leading(r), ", "))
		}
		sentences = append(sentences, fmt.Sprintf("%s, of %s, appears %s and %s.", opening, r.Frequency(), r.When(), where))
	}
	return sentences
}

// Cautions returns what a reader should know before relying on the findings.
func (result Result) Cautions() []string {
	const lateSeconds = 10
	var sentences []string
	on := func(side Side) bool {
		return slices.ContainsFunc(result.Rhythms, func(r Rhythm) bool { return r.Side == side })
	}
	if on(Left) && on(Right) {
		sentences = append(sentences, "The rhythms lie on both sides: a later one may be spread.")
	}
	if len(result.Rhythms) > 0 && result.Rhythms[0].From > lateSeconds {
		sentences = append(sentences, "The first rhythm comes late, and may show spread and not the onset.")
	}
	if len(result.Rhythms) > 0 && !result.Compared {
		sentences = append(sentences, "There is no baseline, so a rhythm may have been there before the seizure.")
	}
	if result.Alpha {
		sentences = append(sentences, "A posterior rhythm in the alpha band was passed over: only a baseline can tell it from the normal one.")
	}
	if result.Ocular {
		sentences = append(sentences, "A slow rhythm above both eyes was passed over as blinking.")
	}
	if faulty := result.Faulty(); len(faulty) > 0 {
		sentences = append(sentences, "Left out of a map, for having no signal or one far larger than the neighbours': "+strings.Join(faulty, ", ")+".")
	}
	return sentences
}
