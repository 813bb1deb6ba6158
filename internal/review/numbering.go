package review

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"ictus/internal/casefile"
)

var numberedName = regexp.MustCompile(`^Seizure \d+$`)

// numbered reports whether a seizure's name is only its number.
func numbered(z casefile.Seizure) bool { return !z.Named && numberedName.MatchString(z.Name) }

// shortName names a seizure on its marks.
func shortName(z casefile.Seizure) string {
	if numberedName.MatchString(z.Name) {
		return strings.Replace(z.Name, "Seizure", "Sz", 1)
	}
	return z.Name
}

// firstTime is the onset, or with none that of another mark. It is infinite with no mark.
func (z Seizure) firstTime() float64 {
	if m := cmp.Or(z.Onset, z.Baseline, z.End); m != nil {
		return m.From
	}
	return math.Inf(1)
}

// renumber puts the seizures in the order of time, and numbers those that the user has not
// named. It does so only after an edit that adds, removes or moves one, and reports whether
// anything changed.
func (st *State) renumber(old *derived) bool {
	unmoved := func(a, b Seizure) bool { return a.Recording == b.Recording && a.firstTime() == b.firstTime() }
	if maps.EqualFunc(old.seizures, st.seizures, unmoved) {
		return false
	}
	order := st.recordingOrder()
	sorted := slices.Clone(st.Seizures)
	slices.SortStableFunc(sorted, func(a, b casefile.Seizure) int {
		return cmp.Or(order[a.Recording]-order[b.Recording], cmp.Compare(st.seizures[a.ID].firstTime(), st.seizures[b.ID].firstTime()))
	})
	named := slices.DeleteFunc(slices.Clone(sorted), numbered)
	number := 0
	for i, z := range sorted {
		number = max(number, i)
		for taken := numbered(z); taken; taken = seizureNamed(named, sorted[i].Name) {
			number++
			sorted[i].Name = fmt.Sprintf("Seizure %d", number)
		}
	}
	if slices.EqualFunc(sorted, st.Seizures, func(a, b casefile.Seizure) bool { return a.ID == b.ID && a.Name == b.Name }) {
		return false
	}
	st.Seizures = sorted
	return true
}

// recordingOrder ranks the recordings, by ID, by their start. Those that start together, as
// de-identified files do, keep the case's order, and so do all while one cannot be opened.
func (st *State) recordingOrder() map[int]int {
	sorted := slices.Clone(st.Recordings)
	if !slices.ContainsFunc(sorted, func(r casefile.Recording) bool { return st.montaged[r.ID] == nil }) {
		slices.SortStableFunc(sorted, func(a, b casefile.Recording) int {
			return st.montaged[a.ID].Header().Start.Compare(st.montaged[b.ID].Header().Start)
		})
	}
	order := map[int]int{}
	for i, r := range sorted {
		order[r.ID] = i
	}
	return order
}
