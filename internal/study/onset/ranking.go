package onset

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fileio/table"
	"ictus/internal/measure"
	"ictus/internal/signals"
)

// Ranking sets the measures of a seizure side by side. Any may be missing, and the others are
// still shown.
type Ranking struct {
	// Scores has those of the Measures that have a result, in their order.
	Scores []*measure.Scores
	// Map, EI and Recruitments are the results behind them, for the views that show more. Any may be nil.
	Map          *Map
	EI           *EIResult
	Recruitments *Recruitments
	// Latency indexes the map's latencies.
	Latency int
	Alpha   float64
	// Seizure and Onset are the selected seizure's, even where Map is a group's.
	Seizure string
	Onset   float64
	// Stale is set while any measure is being recomputed.
	Stale bool
	// Cautions name the contacts that the results lack, and the electrodes in doubt.
	Cautions string
}

// Of returns the values of a measure, or nil.
func (r Ranking) Of(m *measure.Measure) *measure.Scores {
	for _, scores := range r.Scores {
		if scores.Measure == m {
			return scores
		}
	}
	return nil
}

// traces returns those of the map, or without one those of the index.
func (r Ranking) traces() []eeg.Derivation {
	if r.Map != nil {
		return r.Map.Traces
	}
	return r.EI.Traces
}

// Montage returns that of the results, which must not be Empty.
func (r Ranking) Montage() eeg.Montage {
	if r.Map != nil {
		return r.Map.Inputs.Seizures[0].Montaged.Montage
	}
	return r.EI.Montage
}

// ScalpNote says that the scalp channels are not ranked, or is "".
func (r Ranking) ScalpNote() string {
	if r.Empty() {
		return ""
	}
	return ScalpNote(r.traces())
}

// Empty reports whether there is no result at all.
func (r Ranking) Empty() bool { return r.Map == nil && r.EI == nil }

// Warnings lists what weakens the results, each once and the most important first.
func (r Ranking) Warnings() (warnings []string) {
	add := func(texts ...string) {
		for _, text := range texts {
			if text != "" && !slices.Contains(warnings, text) {
				warnings = append(warnings, text)
			}
		}
	}
	add(r.Recruitments.DifferenceFrom(r.EI))
	if r.Map != nil && r.EI != nil && len(r.Map.Inputs.Seizures) > 1 {
		add(fmt.Sprintf("t is of the group of %d seizures; EI and recruitment are of %s alone.", len(r.Map.Inputs.Seizures), r.Seizure))
	}
	var traces []eeg.Derivation
	var suspects []signals.Suspicion
	for _, row := range r.Sorted(T.Sort(), false) {
		traces, suspects = append(traces, row.Trace), append(suspects, row.Suspect)
	}
	add(signals.SuspicionWarnings(traces, suspects)...)
	for _, scores := range r.Scores {
		add(scores.Warnings...)
	}
	add(r.Cautions)
	return warnings
}

// Row is one trace's results.
type Row struct {
	Trace eeg.Derivation
	// InMap, InEI and InRecruitments are its places in those results, or -1.
	InMap, InEI, InRecruitments int
	// Suspect is the artefact that matters most to the row: the one behind its t, or behind
	// another value that would stand out.
	Suspect signals.Suspicion

	scores map[*measure.Measure]measure.Score
}

// Score returns what a measure says of the row's trace.
func (r Row) Score(m *measure.Measure) measure.Score {
	if score, ok := r.scores[m]; ok {
		return score
	}
	return measure.NoScore()
}

func (r Row) gravestSuspicion() signals.Suspicion {
	gravest := r.Score(T).Suspect
	for _, m := range Measures {
		if score := r.Score(m); score.StandsOut || score.Withheld || r.InMap < 0 {
			gravest = graver(gravest, score.Suspect)
		}
	}
	return gravest
}

// Value is short for the Value of Score.
func (r Row) Value(m *measure.Measure) float64 { return r.Score(m).Value }

// Rows returns a row for each trace, in the montage's order.
func (r Ranking) Rows() []Row {
	var rows []Row
	places := map[string]int{}
	row := func(d eeg.Derivation) *Row {
		if _, ok := places[d.Name]; !ok {
			places[d.Name] = len(rows)
			rows = append(rows, Row{Trace: d, InMap: -1, InEI: -1, InRecruitments: -1, scores: map[*measure.Measure]measure.Score{}})
		}
		return &rows[places[d.Name]]
	}
	if r.EI != nil { // it comes first, since a group's map may lack some traces
		for i, d := range r.EI.Traces {
			row(d).InEI = i
		}
	}
	if r.Map != nil {
		for i, d := range r.Map.Traces {
			row(d).InMap = i
		}
	}
	if r.Recruitments != nil {
		for i, d := range r.Recruitments.Traces {
			row(d).InRecruitments = i
		}
	}
	for _, scores := range r.Scores {
		for i, d := range scores.Traces {
			row(d).scores[scores.Measure] = scores.Scores[i]
		}
	}
	for i := range rows {
		rows[i].Suspect = rows[i].gravestSuspicion()
	}
	return rows
}

// Sorted returns the rows with the most epileptogenic first, by one column. Rows without its
// number always come last, and ties go by their rank, then by t and then by EI.
func (r Ranking) Sorted(by casefile.Column, reversed bool) []Row {
	rows := r.Rows()
	columns := measure.Columns(Measures)
	at := slices.IndexFunc(columns, func(c measure.Column) bool { return c.ID() == by })
	if at < 0 {
		if reversed {
			slices.Reverse(rows)
		}
		return rows
	}
	column := columns[at]
	slices.SortStableFunc(rows, func(a, b Row) int {
		x, y := column.Number(a.Score(column.Measure)), column.Number(b.Score(column.Measure))
		order := cmp.Compare(y, x) // descending, with NaN last
		if column.Descending() == reversed && !math.IsNaN(x+y) {
			order = -order
		}
		if !column.IsDetail {
			order = cmp.Or(order, a.Score(column.Measure).Rank-b.Score(column.Measure).Rank)
		}
		return cmp.Or(order, cmp.Compare(b.Value(T), a.Value(T)), cmp.Compare(b.Value(EI), a.Value(EI)))
	})
	return rows
}

// Columns returns those of all the measures, less the slow ones that have no result.
func (r Ranking) Columns() []measure.Column {
	return slices.DeleteFunc(measure.Columns(Measures), func(c measure.Column) bool { return c.Measure.Slow && r.Of(c.Measure) == nil })
}

// Table lists the rows in the order of a view, at a latency in s. Times count from the recording's start.
func (r Ranking) Table(view casefile.ResultView, latency float64) table.Table {
	columns := r.Columns()
	t := table.Table{Header: []string{"channel", "latency"}, Warnings: r.Warnings()}
	for _, c := range columns {
		t.Header = append(t.Header, string(c.ID()))
	}
	t.Header = append(t.Header, "suspect")
	for _, row := range r.Sorted(view.Sort, view.Reversed) {
		cells := []string{row.Trace.Name, table.Number(latency)}
		for _, c := range columns {
			number := c.Number(row.Score(c.Measure))
			if c.FromOnset() {
				number += r.Onset
			}
			cells = append(cells, table.Number(number))
		}
		t.Rows = append(t.Rows, append(cells, row.Suspect.Column()))
	}
	return t
}
