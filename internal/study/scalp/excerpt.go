package scalp

import (
	"math"

	"ictus/internal/electrodes/placement"
	"ictus/internal/study/onset/rhythm"
)

// The band of an Excerpt, in Hz.
const (
	ExcerptLowHz  = 1
	ExcerptHighHz = 30
)

// Excerpt is the signal in which a rhythm can be checked by eye, against the average reference.
type Excerpt struct {
	// Electrodes indexes the rhythm's largest, and then its opposite if there is one.
	Electrodes []int
	Rows       [][]float32
	// From and To are in seconds from the onset.
	From, To float64
}

// excerptOf cuts the stretch that a rhythm's map comes from out of the filtered signal.
func excerptOf(in rhythm.Inputs, r rhythm.Rhythm) Excerpt {
	const marginSeconds = 1
	first := max(0, int((in.Onset+r.From-marginSeconds)*in.Rate))
	end := min(len(in.Seizure[0]), int((in.Onset+r.To)*in.Rate))
	e := Excerpt{Electrodes: []int{r.Largest}, From: float64(first)/in.Rate - in.Onset, To: float64(end)/in.Rate - in.Onset}
	if opposite := placement.Mirror(in.Electrodes)[r.Largest]; opposite != r.Largest {
		e.Electrodes = append(e.Electrodes, opposite)
	}
	for range e.Electrodes {
		e.Rows = append(e.Rows, make([]float32, end-first))
	}
	for k := first; k < end; k++ {
		var sum, count float32
		for i, row := range in.Seizure {
			if !math.IsNaN(r.Microvolts[i] + float64(row[k])) {
				sum, count = sum+row[k], count+1
			}
		}
		for i, electrode := range e.Electrodes {
			e.Rows[i][k-first] = in.Seizure[electrode][k] - sum/count
		}
	}
	return e
}
