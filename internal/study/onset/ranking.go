package onset

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/phrase"
)

// Ranking sets the map and the index of a seizure side by side. Either may be
// nil, and the other is still shown.
type Ranking struct {
	Map *Map
	EI  *EIResult
	// Latency indexes the map's latencies.
	Latency int
	Alpha   float64
	// Seizure and Onset are the selected seizure's, even where Map is a group's.
	Seizure string
	Onset   float64
	// Stale is set while either is being recomputed.
	Stale bool

	// Cautions name the contacts that the results lack, and the electrodes in doubt.
	Cautions string
}

// Traces returns those of the map, or without one those of the index.
func (r Ranking) Traces() []eeg.Derivation {
	if r.Map != nil {
		return r.Map.Traces
	}
	return r.EI.Traces
}


// Empty reports whether there is no result at all.
func (r Ranking) Empty() bool { return r.Map == nil && r.EI == nil }

// earlyDetection is how long before the marked onset, in s, a detection is in doubt.
const earlyDetection = 3

// Warnings lists what weakens the results.
func (r Ranking) Warnings() (warnings []string) {
	if r.Map != nil {
		if n := len(r.Map.Inputs.Seizures); n > 1 && r.EI != nil {
			warnings = []string{fmt.Sprintf("t is of the group of %d seizures; EI is of %s alone.", n, r.Seizure)}
		}
		warnings = append(warnings, r.Map.Warnings...)
	}
	if r.EI != nil {
		warnings = append(warnings, r.EI.Warnings...)
	}
	var early []string
	for i := 0; r.EI != nil && i < len(r.EI.Traces); i++ {
		if r.EI.Detections[i] < r.Onset-earlyDetection && !r.EI.Edited[i] {
			early = append(early, r.EI.Traces[i].Name)
		}
	}
	if early != nil {
		warnings = append(warnings, fmt.Sprintf("EI fires over %d s before the onset on %s, which lowers the others: check the energy ratio.", earlyDetection, phrase.Few(early)))
	}
	if r.Cautions != "" {
		warnings = append(warnings, r.Cautions)
	}
	return warnings
}

// Row is one trace's results. A number that it lacks is NaN.
type Row struct {
	Trace eeg.Derivation
	// InMap and InEI are its places in those results, or -1.
	InMap, InEI int
	T, P        float64
	// Delay and Detection are in s from the onset.
	Delay, EI, Detection float64
	Edited               bool
}

// Value returns the number in one of the row's columns.
func (r Row) Value(column casefile.Column) float64 {
	switch column {
	case casefile.ByT:
		return r.T
	case casefile.ByP:
		return r.P
	case casefile.ByDelay:
		return r.Delay
	case casefile.ByIndex:
		return r.EI
	case casefile.ByDetection:
		return r.Detection
	}
	return math.NaN()
}

// Rows returns a row for each trace, in the montage's order.
func (r Ranking) Rows() []Row {
	var rows []Row
	places := map[string]int{}
	row := func(d eeg.Derivation) *Row {
		if _, ok := places[d.Name]; !ok {
			nan := math.NaN()
			places[d.Name] = len(rows)
			rows = append(rows, Row{Trace: d, InMap: -1, InEI: -1, T: nan, P: nan, Delay: nan, EI: nan, Detection: nan})
		}
		return &rows[places[d.Name]]
	}
	if x := r.EI; x != nil {
		for i, d := range x.Traces {
			to := row(d)
			to.InEI, to.EI, to.Detection, to.Edited = i, x.Indices[i], x.Detections[i]-r.Onset, x.Edited[i]
		}
	}
	if m := r.Map; m != nil {
		delays := m.Delays(r.Alpha)
		for i, d := range m.Traces {
			to := row(d)
			to.InMap, to.T, to.P, to.Delay = i, m.T[r.Latency][i], m.P[r.Latency][i], delays[i]
		}
	}
	return rows
}

// Sorted returns the rows with the most epileptogenic first: highest t or index,
// or lowest p, delay or detection time. Rows without the value always come last,
// and ties go by t and then by index.
func (r Ranking) Sorted(column casefile.Column, reversed bool) []Row {
	rows := r.Rows()
	if column == casefile.ByOrder {
		if reversed {
			slices.Reverse(rows)
		}
		return rows
	}
	slices.SortStableFunc(rows, func(a, b Row) int {
		x, y := a.Value(column), b.Value(column)
		order := cmp.Compare(y, x) // descending, with NaN last
		ascending := column != casefile.ByT && column != casefile.ByIndex
		if ascending != reversed && !math.IsNaN(x+y) {
			order = -order
		}
		return cmp.Or(order, cmp.Compare(b.T, a.T), cmp.Compare(b.EI, a.EI))
	})
	return rows
}
