package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ictus/internal/numeric/order"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
)

// Cell is what one measure says of one row.
type Cell struct {
	// Evidence holds the row's best channel in each seizure or detection, or else its
	// sources. It is empty where the measure has nothing on the row.
	Evidence []Evidence
	// Value is the median of the channels' values, and NaN with none.
	Value float64
	// SinglesOut is set where at least half of the channels do, or any of the sources.
	SinglesOut bool
}

// Best returns the strongest evidence of a cell that has some.
func (c Cell) Best() Evidence {
	return slices.MinFunc(c.Evidence, func(a, b Evidence) int {
		return cmp.Or(order.TrueFirst(a.Leader, b.Leader), a.Measure.Compare(a.Value, b.Value))
	})
}

// SummaryRow is a row of the summary: the part of an electrode that lies in one region.
type SummaryRow struct {
	// Region is "" where there is no label, and Electrode for a source in a region
	// that no channel samples.
	Region, Electrode string
	Cells             [Measures]Cell
	// Agree is how many measures point here, Of those that could.
	Agree, Of int
}

// Name tells the row from all others.
func (p SummaryRow) Name() string {
	if p.Region == "" && p.Electrode != "" {
		return p.Electrode
	}
	return fmt.Sprintf("%s (%s)", cmp.Or(p.Region, "No labelled region"), cmp.Or(p.Electrode, "no contact"))
}

// Lead returns the evidence that stands for the row: that of the first measure that
// points to it, or else of the first that has any.
func (p SummaryRow) Lead() Evidence {
	i := slices.IndexFunc(p.Cells[:], func(c Cell) bool { return c.SinglesOut })
	if i < 0 {
		i = slices.IndexFunc(p.Cells[:], func(c Cell) bool { return c.Evidence != nil })
	}
	return p.Cells[i].Best()
}

// Summary sets the results of all seizures and recordings side by side. It is immutable.
type Summary struct {
	// Rows has those first on which most measures agree.
	Rows []SummaryRow
	// Computed lists the measures that have a result.
	Computed []Measure
	// Seizures counts those with a result, and Notes say what is missing and why.
	Seizures int
	Notes    []string
	Anatomy  *imaging.Anatomy
}

// Gather sorts the evidence into rows. Sources come last, since they join the rows
// that channels have made.
func (s *Summary) Gather(evidence []Evidence) {
	slices.SortStableFunc(evidence, func(a, b Evidence) int { return cmp.Compare(a.Measure, b.Measure) })
	seizures := map[int]bool{}
	for _, e := range evidence {
		if !slices.Contains(s.Computed, e.Measure) {
			s.Computed = append(s.Computed, e.Measure)
		}
		cell := &s.rowOf(e).Cells[e.Measure]
		rival := slices.IndexFunc(cell.Evidence, func(old Evidence) bool { return old.Recording == e.Recording && old.Seizure == e.Seizure })
		if rival < 0 || e.Measure.OfSources() {
			cell.Evidence = append(cell.Evidence, e)
		} else if e.Measure.Compare(e.Value, cell.Evidence[rival].Value) < 0 {
			cell.Evidence[rival] = e
		}
		if e.Measure < SpikeRate {
			seizures[e.Seizure] = true
		}
	}
	s.Seizures = len(seizures)
	for i := range s.Rows {
		s.Rows[i].judge(s.Computed)
	}
	slices.SortStableFunc(s.Rows, func(a, b SummaryRow) int {
		ranking := cmp.Compare(b.Agree, a.Agree)
		for m := range SpikeRate + 1 {
			ranking = cmp.Or(ranking, order.TrueFirst(!math.IsNaN(a.Cells[m].Value), !math.IsNaN(b.Cells[m].Value)), m.Compare(a.Cells[m].Value, b.Cells[m].Value))
		}
		return ranking
	})
}

// rowOf finds or makes the row of some evidence. A source goes to the electrode
// of its nearest contact if that samples its region, and else to one that does.
func (s *Summary) rowOf(e Evidence) *SummaryRow {
	electrode := signals.GroupOf(e.Trace.Type, e.Trace.Electrode)
	i := slices.IndexFunc(s.Rows, func(p SummaryRow) bool { return p.Region == e.Region && p.Electrode == electrode })
	if e.Measure.OfSources() && (i < 0 || e.Region == "") {
		i = slices.IndexFunc(s.Rows, func(p SummaryRow) bool { return p.Region == e.Region && (e.Region != "" || p.Electrode == "") })
		electrode = ""
	}
	if i < 0 {
		i, s.Rows = len(s.Rows), append(s.Rows, SummaryRow{Region: e.Region, Electrode: electrode})
	}
	return &s.Rows[i]
}

func (p *SummaryRow) judge(computed []Measure) {
	for m := range Measures {
		cell, pointing := &p.Cells[m], 0
		var values []float64
		for _, e := range cell.Evidence {
			if values = append(values, e.Value); e.SinglesOut {
				pointing++
			}
		}
		cell.Value, cell.SinglesOut = math.NaN(), pointing > 0 && (m.OfSources() || 2*pointing >= len(values))
		if n := len(values); n > 0 && !m.OfSources() {
			slices.Sort(values)
			if cell.Value = (values[(n-1)/2] + values[n/2]) / 2; math.IsInf(cell.Value, 1) {
				cell.Value = values[(n-1)/2] // recruited in just half of the seizures
			}
		}
		if values != nil || (m.OfSources() && slices.Contains(computed, m)) {
			p.Of++
		}
		if cell.SinglesOut {
			p.Agree++
		}
	}
}
