package measure

import (
	"math"

	"ictus/analysis/eeg"
	"ictus/internal/signals"
)

// Score is what a measure says of one trace.
type Score struct {
	// Value and Detail are NaN where the trace has none.
	Value, Detail float64
	// Never is set where the Value is a time, and the trace was tested and has none.
	Never bool
	// StandsOut is set where the value is above the measure's threshold, and so is coloured.
	StandsOut bool
	// Edited is set where the clinician placed or removed the time behind the value.
	Edited bool
	// AtMost is set where the true value may be lower.
	AtMost bool
	// Rank, where set, counts from 1 and orders equal values.
	Rank int
	// Suspect is the artefact in the signal behind the value, if there is one. While that is open
	// the value does not stand out, and Withheld is set where it otherwise would.
	Suspect  signals.Suspicion
	Withheld bool
}

// NoScore returns the score of a trace that was not measured.
func NoScore() Score { return Score{Value: math.NaN(), Detail: math.NaN()} }

// Scores holds a measure's values for one seizure, group or detection. It is immutable.
type Scores struct {
	Measure *Measure
	Traces  []eeg.Derivation
	// Scores has one for each of the Traces.
	Scores []Score
	// Title and Heading, where set, replace the measure's.
	Title, Heading string
	// Coldest and Hottest are the values at the two ends of the colour scale.
	Coldest, Hottest float64
	// SinglesOut reports whether a value that stands out is close enough to the best one to
	// count in the summary. Where it is nil, every such value counts.
	SinglesOut func(value, best float64) bool
	// Caption gives the parameters, under a figure.
	Caption string
	// Method and Applied are for the report's methods. The first holds for every seizure, and
	// the second says what is particular to this one.
	Method, Applied string
	// Warnings say what weakens the values, apart from the suspects.
	Warnings []string
}

// Of returns the score of the trace with that name. The Scores may be nil.
func (s *Scores) Of(trace string) Score {
	if s != nil {
		for i, d := range s.Traces {
			if d.Name == trace {
				return s.Scores[i]
			}
		}
	}
	return NoScore()
}

// WithholdSuspects keeps the values that may be an artefact's from standing out.
func (s *Scores) WithholdSuspects() {
	for i, score := range s.Scores {
		if score.StandsOut && score.Suspect.IsOpen() {
			s.Scores[i].StandsOut, s.Scores[i].Withheld = false, true
		}
	}
}

// HalfTheBest is the SinglesOut of a measure that counts from half the highest value.
func HalfTheBest(value, best float64) bool { return value >= best/2 }

// Highest returns the largest finite value, or 0.
func Highest(rows ...[]float64) float64 {
	top := 0.0
	for _, row := range rows {
		for _, v := range row {
			if v > top && !math.IsInf(v, 0) {
				top = v
			}
		}
	}
	return top
}
