package summary

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/internal/fileio/table"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/study/imaging"
)

// Text writes the evidence's value, or a source's name: with a star for a leader,
// and in brackets where its fit is inconclusive.
func (e Evidence) Text() string {
	name := e.Name
	if e.Leader {
		name += "*"
	}
	switch {
	case !e.OfSource():
		return e.Measure.Text(e.Value)
	case e.SinglesOut:
		return name
	}
	return "(" + name + ")"
}

// Text writes one of the row's cells.
func (p Row) Text(m *measure.Measure) string {
	cell := p.Cells[m]
	if cell.Evidence == nil || m.Scope != measure.OfSources {
		return m.Text(cell.Value)
	}
	var names []string
	for _, e := range cell.Evidence {
		names = append(names, e.Text())
	}
	return strings.Join(names, ", ")
}

// Channel names the row's best channel, and is "" where it has only sources.
func (p Row) Channel() string {
	if lead := p.Lead(); !lead.OfSource() {
		return lead.Trace.Name
	}
	for _, m := range Measures {
		if cell := p.Cells[m]; cell.Evidence != nil && m.Scope != measure.OfSources {
			return cell.Best().Trace.Name
		}
	}
	return ""
}

// Resected reports whether the channel or the source that stands for a row lies in
// a resection, which may be nil.
func (p Row) Resected(r *imaging.Resection) (inside, known bool) {
	switch lead := p.Lead(); {
	case r == nil:
		return false, false
	case lead.OfSource():
		mm := r.Distance(lead.Position)
		return mm == 0, !math.IsNaN(mm)
	default:
		return r.Includes(lead.Trace)
	}
}

// Sheet writes the rows that any measure points to, for reading. A dot marks the
// cells that do.
func (s *Summary) Sheet() (header []string, rows [][]string) {
	header = []string{"Region (electrode)", "Best channel"}
	for _, m := range s.Computed {
		header = append(header, m.FullHeading())
	}
	for _, p := range s.Rows {
		row := []string{p.Name(), p.Channel()}
		for _, m := range s.Computed {
			text := p.Text(m)
			if p.Cells[m].SinglesOut {
				text = "● " + text
			}
			row = append(row, text)
		}
		if p.Agree > 0 || rows == nil {
			rows = append(rows, append(row, fmt.Sprintf("%d of %d", p.Agree, p.Of)))
		}
	}
	return append(header, "Agree"), rows
}

// Verdict says in words where the measures agree, and where they do not.
func (s *Summary) Verdict() string {
	top := s.Rows[0]
	if top.Agree == 0 {
		return "No measure singles out a place."
	}
	var tied, with, against []string
	for _, p := range s.Rows[1:] {
		if p.Agree == top.Agree {
			tied = append(tied, p.Name())
		}
	}
	if len(s.Computed) == 1 {
		return fmt.Sprintf("Only %s could be computed. It singles out %s.", s.Computed[0].Noun, phrase.Few(append([]string{top.Name()}, tied...)))
	}
	for _, m := range s.Computed {
		var elsewhere []string
		for _, p := range s.Rows[1:] {
			if c := p.Cells[m]; c.SinglesOut && (!top.Cells[m].SinglesOut || c.Best().Leader) {
				elsewhere = append(elsewhere, p.Name())
			}
		}
		switch {
		case top.Cells[m].SinglesOut && elsewhere != nil:
			with, against = append(with, m.Noun), append(against, "a leading component in "+phrase.Few(elsewhere))
		case top.Cells[m].SinglesOut:
			with = append(with, m.Noun)
		case elsewhere == nil:
			against = append(against, m.Noun+" nowhere")
		default:
			against = append(against, m.Noun+" in "+phrase.Few(elsewhere))
		}
	}
	text := fmt.Sprintf("Most agreement: %s, by %s.", top.Name(), strings.Join(with, ", "))
	if tied != nil {
		text += " As much: " + phrase.Few(tied) + "."
	}
	if against != nil {
		text += " Differing: " + strings.Join(against, "; ") + "."
	}
	return text
}

// Table lists every row. It says which are in the proposed zone, and which in a resection, which may be nil.
func (s *Summary) Table(proposed []string, resection *imaging.Resection) table.Table {
	var middle, last []*measure.Measure
	for _, m := range Measures {
		if m.InSummary.AtEnd {
			last = append(last, m)
		} else {
			middle = append(middle, m)
		}
	}
	t := table.Table{Warnings: slices.Concat(s.Warnings, s.Notes), Header: slices.Concat(
		[]string{"region", "electrode", "best_channel"}, columnNames(middle),
		[]string{"pointing", "agree", "of", "proposed", "resected"}, columnNames(last),
	)}
	for _, p := range s.Rows {
		pointing := slices.DeleteFunc(slices.Concat(middle, last), func(m *measure.Measure) bool { return !p.Cells[m].SinglesOut })
		resected := "n/a"
		if inside, known := p.Resected(resection); known {
			resected = table.YesNo(inside)
		}
		t.Rows = append(t.Rows, slices.Concat(
			[]string{table.OrNone(p.Region), table.OrNone(p.Electrode), table.OrNone(p.Channel())}, p.tableCells(middle),
			[]string{table.OrNone(strings.Join(columnNames(pointing), ",")), fmt.Sprint(p.Agree), fmt.Sprint(p.Of)},
			[]string{table.YesNo(slices.Contains(proposed, p.Name())), resected}, p.tableCells(last),
		))
	}
	return t
}

func columnNames(measures []*measure.Measure) (names []string) {
	for _, m := range measures {
		names = append(names, cmp.Or(m.InSummary.Column, m.ID))
	}
	return names
}

func (p Row) tableCells(measures []*measure.Measure) (cells []string) {
	for _, m := range measures {
		switch cell := p.Cells[m]; {
		case cell.Evidence == nil || math.IsInf(cell.Value, 0):
			cells = append(cells, "n/a")
		case m.Scope == measure.OfSources:
			cells = append(cells, p.Text(m))
		default:
			cells = append(cells, table.Number(cell.Value))
		}
	}
	return cells
}
