package summary

import (
	"fmt"
	"math"
	"strings"

	"ictus/internal/phrase"
	"ictus/internal/study/imaging"
)

// Heading names the measure over its column.
func (m Measure) Heading() string {
	return [Measures]string{"t", "EI", "Delay", "Spikes/min", "Component sources", "Spike sources"}[m]
}

// Text writes the evidence's value, or a source's name: with a star for a leader,
// and in brackets where its fit is inconclusive.
func (e Evidence) Text() string {
	name := e.Name
	if e.Leader {
		name += "*"
	}
	switch {
	case !e.Measure.OfSources():
		return e.Measure.text(e.Value)
	case e.SinglesOut:
		return name
	}
	return "(" + name + ")"
}

func (m Measure) text(value float64) string {
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		return "–"
	case m == OnsetIndex:
		return fmt.Sprintf("%.2f", value)
	case m == OnsetDelay:
		return fmt.Sprintf("%.3g s", value)
	}
	return strings.Replace(fmt.Sprintf("%.1f", math.Round(10*value)/10+0), "-", "−", 1)
}

// Text writes one of the row's cells.
func (p SummaryRow) Text(m Measure) string {
	cell := p.Cells[m]
	if cell.Evidence == nil || !m.OfSources() {
		return m.text(cell.Value)
	}
	var names []string
	for _, e := range cell.Evidence {
		names = append(names, e.Text())
	}
	return strings.Join(names, ", ")
}

// Channel names the row's best channel, and is "" where it has only sources.
func (p SummaryRow) Channel() string {
	if lead := p.Lead(); !lead.Measure.OfSources() {
		return lead.Trace.Name
	}
	for _, cell := range p.Cells[:ComponentSources] {
		if cell.Evidence != nil {
			return cell.Best().Trace.Name
		}
	}
	return ""
}

// Resected reports whether the channel or the source that stands for a row lies in
// a resection, which may be nil.
func (p SummaryRow) Resected(r *imaging.Resection) (inside, known bool) {
	switch lead := p.Lead(); {
	case r == nil:
		return false, false
	case lead.Measure.OfSources():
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
		header = append(header, m.Heading())
	}
	for _, p := range s.Rows {
		row := []string{p.Name(), p.Channel()}
		for _, m := range s.Computed {
			row = append(row, map[bool]string{true: "● "}[p.Cells[m].SinglesOut]+p.Text(m))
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
		return fmt.Sprintf("Only %s could be computed. It singles out %s.", s.Computed[0].Title(), phrase.Few(append([]string{top.Name()}, tied...)))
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
			with, against = append(with, m.Title()), append(against, "a leading component in "+phrase.Few(elsewhere))
		case top.Cells[m].SinglesOut:
			with = append(with, m.Title())
		case elsewhere == nil:
			against = append(against, m.Title()+" nowhere")
		default:
			against = append(against, m.Title()+" in "+phrase.Few(elsewhere))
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
