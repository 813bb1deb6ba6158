package review

import (
	"math"

	"ictus/internal/casefile"
	"ictus/internal/study/onset"
)

// sameSeizure is how far, in s, a new onset or end may lie from an old one and still be
// taken as its correction and not as another seizure's.
const sameSeizure = 120

// SeizuresOf returns a recording's seizures.
func (st *State) SeizuresOf(recording int) (own []Seizure) {
	for _, entry := range st.Seizures {
		if entry.Recording == recording {
			own = append(own, st.SeizureOf(entry.ID))
		}
	}
	return own
}

// seizureFor returns the seizure that a new onset, baseline or end belongs to, or 0 where it
// starts another. A selected seizure that has no mark yet takes any. Otherwise the time decides,
// so that no mark moves because its seizure happened to be selected.
func (st *State) seizureFor(m casefile.Mark) int {
	selected := st.Seizure()
	if selected.ID != 0 && len(selected.spans()) == 0 {
		return selected.ID
	}
	all := st.SeizuresOf(m.Recording)
	switch m.Kind {
	case casefile.Onset:
		return ownerOfOnset(m.From, selected, all)
	case casefile.Baseline:
		return ownerOfBaseline(m, selected, all)
	}
	return ownerOfEnd(m.From, selected, all)
}

// nearestSeizure returns the seizure whose distance, in s, is least, from 0 up to a limit.
// Its ID is 0 where there is none. A seizure that is out of the question has a negative distance.
func nearestSeizure(all []Seizure, limit float64, distance func(Seizure) float64) (best Seizure) {
	for _, z := range all {
		if d := distance(z); d >= 0 && d < limit {
			best, limit = z, d
		}
	}
	return best
}

// lastOnsetBefore returns the seizure that last began before a time.
func lastOnsetBefore(t float64, all []Seizure) Seizure {
	return nearestSeizure(all, math.Inf(1), func(z Seizure) float64 {
		if z.Onset == nil {
			return -1
		}
		return t - z.Onset.From
	})
}

func ownerOfOnset(t float64, selected Seizure, all []Seizure) int {
	corrected := nearestSeizure(all, sameSeizure, func(z Seizure) float64 {
		if z.Onset == nil || z.End != nil && t >= z.End.From {
			return -1
		}
		return math.Abs(t - z.Onset.From)
	})
	// A seizure that waits for its onset takes one that follows its baseline with no other between.
	previous := lastOnsetBefore(t, all)
	waiting := nearestSeizure(all, math.Inf(1), func(z Seizure) float64 {
		if z.Onset != nil || z.Baseline == nil || z.End != nil && t >= z.End.From || previous.ID != 0 && previous.Onset.From > z.Baseline.From {
			return -1
		}
		return t - z.Baseline.From
	})
	switch {
	case waiting.ID != 0 && (corrected.ID == 0 || corrected.Onset.From < waiting.Baseline.From):
		return waiting.ID
	case corrected.ID != 0:
		return corrected.ID
	case selected.ID != 0 && selected.Onset == nil && math.Abs(selected.firstTime()-t) < onset.FarBaseline:
		return selected.ID
	}
	return 0
}

func ownerOfBaseline(m casefile.Mark, selected Seizure, all []Seizure) int {
	lead := func(z Seizure) float64 { // how long before the onset it starts
		if z.Onset == nil {
			return -1
		}
		return z.Onset.From - m.From
	}
	next := nearestSeizure(all, onset.FarBaseline+m.Duration(), lead)
	switch {
	case selected.ID == 0:
		return next.ID
	case selected.Onset == nil && (next.ID == 0 || math.Abs(selected.firstTime()-m.From) < lead(next)):
		return selected.ID
	case next.ID != 0 && (selected.Baseline != nil || lead(selected) < 0 || next.Baseline == nil):
		return next.ID
	case selected.Baseline == nil && lead(selected) > -onset.FarBaseline:
		return selected.ID
	case selected.Baseline != nil && (selected.Baseline.Overlaps(m.Span) || m.Overlaps(selected.span())):
		return selected.ID
	}
	return 0
}

func ownerOfEnd(t float64, selected Seizure, all []Seizure) int {
	z := lastOnsetBefore(t, all)
	switch {
	case z.ID == 0, selected.Onset == nil && selected.firstTime() > z.Onset.From && selected.firstTime() < t+sameSeizure:
		return selected.ID
	case z.End != nil && t-z.End.From > sameSeizure:
		return 0
	}
	return z.ID
}
