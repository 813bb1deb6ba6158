package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"ictus/internal/measure"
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

// Row is a row of the summary: the part of an electrode that lies in one region.
type Row struct {
	// Region is "" where there is no label, and Electrode for a source in a region
	// that no channel samples.
	Region, Electrode string
	// Cells has one for each of the Measures.
	Cells map[*measure.Measure]Cell
	// Agree is how many measures point here, Of those that could.
	Agree, Of int
}

// Name tells the row from all others.
func (p Row) Name() string {
	if p.Region == "" && p.Electrode != "" {
		return p.Electrode
	}
	return fmt.Sprintf("%s (%s)", cmp.Or(p.Region, "No labelled region"), cmp.Or(p.Electrode, "no contact"))
}

// Lead returns the evidence that stands for the row: that of the first measure that singles it
// out, or else of the first that has any.
func (p Row) Lead() Evidence {
	i := slices.IndexFunc(Measures, func(m *measure.Measure) bool { return p.Cells[m].SinglesOut })
	if i < 0 {
		i = slices.IndexFunc(Measures, func(m *measure.Measure) bool { return p.Cells[m].Evidence != nil })
	}
	return p.Cells[Measures[i]].Best()
}

// kindsOfEvidence counts which of the seizures' channels, the spike rates and the sources point to
// the row. Measures of one kind share their signal, so they agree more readily.
func (p Row) kindsOfEvidence() int {
	kinds := map[measure.Scope]bool{}
	for m, cell := range p.Cells {
		if cell.SinglesOut {
			kinds[m.Scope] = true
		}
	}
	return len(kinds)
}

// Summary sets the results of all seizures and recordings side by side. It is immutable.
type Summary struct {
	// Rows has those first on which most measures agree.
	Rows []Row
	// Computed lists the measures that have a result.
	Computed []*measure.Measure
	// Seizures counts those with a result, and Notes say what is missing and why.
	Seizures int
	Notes    []string
	// Warnings say what would change the reading of the evidence.
	Warnings []string
	Anatomy  *imaging.Anatomy
}

// gather sorts the evidence into rows. Sources come last, since they join the rows
// that channels have made.
func (s *Summary) gather(evidence []Evidence) {
	slices.SortStableFunc(evidence, func(a, b Evidence) int { return inOrder(a.Measure, b.Measure) })
	seizures := map[int]bool{}
	for _, e := range evidence {
		if !slices.Contains(s.Computed, e.Measure) {
			s.Computed = append(s.Computed, e.Measure)
		}
		cells := s.rowOf(e).Cells
		cells[e.Measure] = cells[e.Measure].with(e)
		if e.Measure.Scope == measure.OfSeizure {
			seizures[e.Seizure] = true
		}
	}
	s.Seizures = len(seizures)
	for i := range s.Rows {
		s.Rows[i].judge(s.Computed)
	}
	slices.SortStableFunc(s.Rows, func(a, b Row) int {
		result := cmp.Or(cmp.Compare(b.Agree, a.Agree), cmp.Compare(b.kindsOfEvidence(), a.kindsOfEvidence()))
		for _, m := range Measures {
			x, y := a.Cells[m].Value, b.Cells[m].Value
			result = cmp.Or(result, order.TrueFirst(!math.IsNaN(x), !math.IsNaN(y)), m.Compare(x, y))
		}
		return result
	})
}

// with adds some evidence to a cell, which keeps only the best channel of each seizure or detection.
func (c Cell) with(e Evidence) Cell {
	rival := slices.IndexFunc(c.Evidence, func(old Evidence) bool { return old.Recording == e.Recording && old.Seizure == e.Seizure })
	if rival < 0 || e.OfSource() {
		c.Evidence = append(c.Evidence, e)
	} else if old := c.Evidence[rival]; cmp.Or(e.Measure.Compare(e.Value, old.Value), e.Rank-old.Rank) < 0 {
		c.Evidence[rival] = e
	}
	return c
}

// rowOf finds or makes the row of some evidence. A source goes to the electrode
// of its nearest contact if that samples its region, and else to one that does.
func (s *Summary) rowOf(e Evidence) *Row {
	electrode := signals.GroupOf(e.Trace.Type, e.Trace.Electrode)
	i := slices.IndexFunc(s.Rows, func(p Row) bool { return p.Region == e.Region && p.Electrode == electrode })
	if e.OfSource() && (i < 0 || e.Region == "") {
		i = slices.IndexFunc(s.Rows, func(p Row) bool { return p.Region == e.Region && (e.Region != "" || p.Electrode == "") })
		electrode = ""
	}
	if i < 0 {
		i, s.Rows = len(s.Rows), append(s.Rows, Row{Region: e.Region, Electrode: electrode, Cells: map[*measure.Measure]Cell{}})
	}
	return &s.Rows[i]
}

// judge works out each cell's value, and counts the measures that agree.
func (p *Row) judge(computed []*measure.Measure) {
	for _, m := range Measures {
		cell, ofSources := p.Cells[m], m.Scope == measure.OfSources
		var values []float64
		singling := 0
		for _, e := range cell.Evidence {
			values = append(values, e.Value)
			if e.SinglesOut {
				singling++
			}
		}
		cell.Value, cell.SinglesOut = math.NaN(), singling > 0 && (ofSources || 2*singling >= len(values))
		if values != nil && !ofSources {
			cell.Value = order.Median(values)
			if math.IsInf(cell.Value, 1) { // it may be recruited in just half of the seizures
				cell.Value = order.Quantile(values, 0.5, order.Lower)
			}
		}
		if values != nil || (ofSources && slices.Contains(computed, m)) {
			p.Of++
		}
		if cell.SinglesOut {
			p.Agree++
		}
		p.Cells[m] = cell
	}
}
