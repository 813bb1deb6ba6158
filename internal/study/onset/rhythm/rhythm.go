// Package rhythm finds the rhythm of a seizure on the scalp: its frequency, when it appears,
// and its voltage map.
//
// Fast activity cannot be trusted on the scalp, where it is mostly muscle. A rhythm is instead a
// narrow peak of the spectrum, from 1.5 to 25 Hz, that lasts for seconds and that neighbouring
// electrodes share. Muscle, blinks and movement have broad spectra, and a faulty electrode is alone.
package rhythm

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"ictus/analysis/anatomy"
	"ictus/internal/numeric/spectrum"
)

// The band in which a rhythm is sought, and how long after the onset it may appear.
const (
	LowHz         = 1.5
	HighHz        = 25.0
	LatestSeconds = 30.0
)

// The signal that Find can use, in seconds before and after the onset.
const (
	SecondsBefore = 20.0
	SecondsAfter  = LatestSeconds + mapSeconds + windowSeconds
)

// The least that Find needs.
const (
	LeastElectrodes   = 8
	LeastSecondsAfter = windowSeconds + lastingSeconds
)

const (
	lowestRate  = 100
	mostRhythms = 3
	// earliestSeconds allows for an onset that was marked late.
	earliestSeconds = 2.0
)

// Inputs is one seizure, in µV, against any common reference.
type Inputs struct {
	// Electrodes are 10-10 names, one for each row.
	Electrodes []string
	Rate       float64
	// Seizure is the signal about the onset, which lies Onset seconds into it. NaN is a gap.
	Seizure [][]float32
	Onset   float64
	// Baseline is the signal at rest. Without it, what Seizure holds before the onset is used.
	Baseline [][]float32
}

// Result is what was found.
type Result struct {
	Electrodes []string
	// Rhythms are in the order of their appearance. A later one has a map unlike the earlier
	// ones. The spread of a rhythm is not among them.
	Rhythms []Rhythm
	// Compared is set where there was signal at rest, so that the rhythms are known to be new.
	Compared bool
	// Ocular and Alpha are set where a rhythm was passed over as the eyes' or as the normal posterior one.
	Ocular, Alpha bool
	// Searched is how many seconds after the onset were searched.
	Searched float64
}

// Rhythm describes the first seconds of one rhythm.
type Rhythm struct {
	Hz float64
	// From and To bound the stretch that is mapped, in seconds from the onset. The rhythm
	// appears at From, to about a second.
	From, To float64
	// ProminenceDB is how far its power stands over that of the frequencies beside it.
	ProminenceDB float64
	// Microvolts is the voltage map: the rhythm's value on each electrode, against their average,
	// at the moment when it peaks on the Largest. That one is positive, and electrodes of the opposite
	// polarity are negative. It is NaN on an electrode that was left out as faulty.
	Microvolts []float64
	// Amplitudes is what a picture should show, in µV. For a rhythm with a side that is Microvolts without
	// the opposite polarity, which the average reference spreads over the far side of the head. For
	// one with no side it is the amplitude in any phase.
	Amplitudes []float64
	Largest    int
	Side       Side
}

// Side is the half of the head on which a rhythm is clearly larger.
type Side string

// The sides. NoSide is for a rhythm that is about as large on both, or that cannot be compared.
const (
	NoSide Side = ""
	Left   Side = "left"
	Right  Side = "right"
)

// Known reports whether an electrode has a place on the head, and so can be used.
func Known(electrode string) bool {
	_, known := anatomy.ScalpPosition(electrode)
	return known
}

// Find returns the rhythms that appear from just before the onset to LatestSeconds after it.
func Find(in Inputs) (Result, error) {
	if err := in.check(); err != nil {
		return Result{}, err
	}
	h := newHead(in.Electrodes)
	seizure, rest := split(windowsOf(in.Seizure, in.Rate), windowsOf(in.Baseline, in.Rate), in.Onset)
	for _, w := range slices.Concat(seizure, rest) {
		h.rereference(w)
	}
	result := Result{Electrodes: in.Electrodes, Compared: len(rest) > 0}
	result.Searched = min(LatestSeconds, float64(len(in.Seizure[0]))/in.Rate-in.Onset)
	var found []Rhythm
	for electrode := range in.Electrodes {
		for _, r := range runsOf(seizure, rest, electrode) {
			candidate, ok := h.describe(r, in.Onset)
			switch {
			case !ok || candidate.From > LatestSeconds:
			case h.ocular(candidate):
				result.Ocular = true
			case !result.Compared && h.posteriorAlpha(candidate):
				result.Alpha = true
			default:
				found = append(found, candidate)
			}
		}
	}
	result.Rhythms = distinct(found)
	return result, nil
}

// distinct returns the first rhythms that have maps of their own. Of those that appear
// together, the most prominent stands for all.
func distinct(found []Rhythm) []Rhythm {
	const togetherSeconds = 1
	slices.SortStableFunc(found, func(a, b Rhythm) int { return cmp.Compare(a.From, b.From) })
	var kept []Rhythm
	for len(found) > 0 && len(kept) < mostRhythms {
		best := found[0]
		for _, r := range found {
			if r.From <= found[0].From+togetherSeconds && r.ProminenceDB > best.ProminenceDB {
				best = r
			}
		}
		kept = append(kept, best)
		found = slices.DeleteFunc(found, func(r Rhythm) bool { return alike(r.Microvolts, best.Microvolts) || best.spreadsAs(r) })
	}
	slices.SortStableFunc(kept, func(a, b Rhythm) int { return cmp.Compare(a.From, b.From) })
	return kept
}

// spreadsAs reports whether a later rhythm is taken for the spread of one that has a side, and so says
// nothing of the onset: it has about the same frequency, or no side of its own.
func (r Rhythm) spreadsAs(later Rhythm) bool {
	const sameRatio = 1.35
	return r.Side != NoSide && (later.Side == NoSide || max(later.Hz/r.Hz, r.Hz/later.Hz) < sameRatio)
}

func (in Inputs) check() error {
	if err := spectrum.CheckRate(in.Rate); err != nil {
		return err
	}
	uneven := func(rows [][]float32) bool {
		return len(rows) != len(in.Electrodes) || slices.ContainsFunc(rows, func(x []float32) bool { return len(x) != len(rows[0]) })
	}
	unknown := slices.IndexFunc(in.Electrodes, func(name string) bool { return !Known(name) })
	switch {
	case in.Rate < lowestRate:
		return fmt.Errorf("a rhythm cannot be sought at a sampling rate of %g Hz: it needs %d Hz or more", in.Rate, lowestRate)
	case unknown >= 0:
		return fmt.Errorf("%s has no place in the 10-10 system", in.Electrodes[unknown])
	case len(in.Electrodes) < LeastElectrodes:
		return fmt.Errorf("a voltage map needs %d good scalp electrodes with 10-10 names, and there are %d", LeastElectrodes, len(in.Electrodes))
	case uneven(in.Seizure) || len(in.Baseline) > 0 && uneven(in.Baseline):
		return errors.New("the electrodes' signals are not of one length")
	case !(in.Onset >= 0 && float64(len(in.Seizure[0]))/in.Rate-in.Onset >= LeastSecondsAfter):
		return fmt.Errorf("a rhythm needs %g s of signal after the onset: move the onset earlier", LeastSecondsAfter)
	}
	return nil
}

// InSignal returns the prominence in dB of the first rhythm in one signal, such as a component's,
// and when it appears, in seconds from the onset. The baseline may be empty.
func InSignal(x, baseline []float32, rate, onset float64) (prominenceDB, from float64, found bool) {
	seizure, rest := split(windowsOf([][]float32{x}, rate), windowsOf([][]float32{baseline}, rate), onset)
	runs := runsOf(seizure, rest, 0)
	if len(runs) == 0 {
		return 0, 0, false
	}
	return runs[0].prominenceDB(), runs[0].from() - onset, true
}
