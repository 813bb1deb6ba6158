package cli

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"ictus/analysis/spikes"
	"ictus/internal/fileio/table"
)

// The columns by which a table is recognized.
var (
	factorColumns   = []string{"patient", "band", "epoch", "montage", "component"}
	distanceColumns = append([]string{"modality", "correlating", "distance"}, factorColumns...)
	typeMeasures    = []string{"area", "spike_to_background"}
	typeColumns     = append([]string{"scalp"}, typeMeasures...)
)

// pool is the rows of several cases' tables, and how to model them.
type pool struct {
	measure      string // the column of distances
	perComponent bool

	dipoles []dipoleRow
	types   []typeRow
}

type dipoleRow struct {
	levels            []string // as factorColumns
	ecog, correlating bool
	distance          float64
}

type typeRow struct {
	detectable bool
	measures   []float64 // as typeMeasures
}

func hasColumns(header, wanted []string) bool {
	return !slices.ContainsFunc(wanted, func(name string) bool { return column(header, name) < 0 })
}

// joinedWords turns "Spike to background (mm)" into spike_to_background.
func joinedWords(cells []string) []string {
	joined := make([]string, len(cells))
	for i, cell := range cells {
		joined[i] = strings.Join(table.Words(heading(cell)), "_")
	}
	return joined
}

func (p *pool) read(c console, paths []string) error {
	wanted := "the columns of a table of distances (" + strings.Join(distanceColumns, ", ") + ") or of spike types (" + strings.Join(typeColumns, ", ") + ")"
	contents, patients := map[string]string{}, map[string]string{}
	for _, path := range paths {
		if isCase(path) {
			return fmt.Errorf("%s is a case: write its tables with ictus-batch table, and give those", path)
		}
		s, err := readSheet(c, path, wanted, func(cells []string) bool {
			return hasColumns(joinedWords(cells), distanceColumns) || hasColumns(joinedWords(cells), typeColumns)
		})
		if errors.Is(err, errNoRows) { // a case may have no spikes
			c.warn(path + " has no rows, and adds nothing.")
			continue
		} else if err != nil {
			return err
		}
		s.header = joinedWords(s.header)
		read, columns := p.addTypes, typeColumns
		if hasColumns(s.header, distanceColumns) {
			read, columns = p.addDipoles, append([]string{p.measure}, distanceColumns...)
		}
		for _, name := range columns {
			if at := column(s.header, name); at < 0 {
				return fmt.Errorf("%s has no column %s: export it again from Ictus", path, name)
			} else if column(s.header[at+1:], name) >= 0 {
				return fmt.Errorf("%s has two columns headed %s: keep one", path, name)
			}
		}
		var content strings.Builder
		for _, row := range s.rows {
			fmt.Fprintln(&content, row.Cells)
		}
		if first, seen := contents[content.String()]; seen {
			return fmt.Errorf("%s holds the same rows as %s, which would count twice: leave one out", path, first)
		}
		contents[content.String()] = path
		before := len(p.dipoles)
		if err := read(c, s); err != nil {
			return err
		}
		for _, row := range p.dipoles[before:] {
			patient := row.levels[0]
			if first, seen := patients[patient]; seen && first != path {
				c.warn(fmt.Sprintf("The patient %q is in %s and in %s, and counts as one. If they are two people, give them different labels.", patient, first, path))
			}
			patients[patient] = path
		}
	}
	return nil
}

// word returns a cell in lower case, with single spaces.
func (s *sheet) word(row table.Row, name string) string {
	return strings.ToLower(strings.Join(strings.Fields(row.Cells[column(s.header, name)]), " "))
}

// either reports whether a cell is among some words, or among the others. The
// first of each is the usual one.
func (s *sheet) either(row table.Row, name string, these, others []string) (bool, error) {
	word := s.word(row, name)
	if !slices.Contains(these, word) && !slices.Contains(others, word) {
		return false, fmt.Errorf("line %d of %s has %.30q for %s: write %s or %s", row.Line, s.path, word, name, these[0], others[0])
	}
	return slices.Contains(these, word), nil
}

// size reads a measure that cannot be negative. It is NaN where there is none.
func (s *sheet) size(row table.Row, name string) (float64, error) {
	if table.Missing(s.word(row, name)) {
		return math.NaN(), nil
	}
	v, err := s.number(row, column(s.header, name))
	if v < 0 {
		return 0, fmt.Errorf("line %d of %s has %g for %s, which cannot be negative: correct it", row.Line, s.path, v, name)
	}
	return v, err
}

func (p *pool) addDipoles(c console, s *sheet) (err error) {
	before := len(p.dipoles)
	for _, row := range s.rows {
		var d dipoleRow
		if d.distance, err = s.size(row, p.measure); err != nil {
			return err
		} else if math.IsNaN(d.distance) {
			continue
		}
		if d.ecog, err = s.either(row, "modality", []string{"ecog", "subdural"}, []string{"scalp", "eeg"}); err != nil {
			return err
		}
		if d.correlating, err = s.either(row, "correlating", []string{"yes", "y", "true", "1"}, []string{"no", "n", "false", "0"}); err != nil {
			return err
		}
		for _, name := range factorColumns {
			level := s.word(row, name)
			if level == "" {
				return fmt.Errorf("line %d of %s has no %s: fill it in", row.Line, s.path, name)
			}
			if name == "epoch" { // 10 and 10,0 are one length
				if seconds, err := s.number(row, column(s.header, name)); err == nil {
					level = table.Number(seconds)
				}
			}
			d.levels = append(d.levels, level)
		}
		// IC1 of one patient or modality is not that of another.
		component := &d.levels[len(d.levels)-1]
		*component = fmt.Sprintf("%q %v %s", d.levels[0], d.ecog, *component)
		p.dipoles = append(p.dipoles, d)
	}
	s.warnLeftOut(c, len(p.dipoles)-before, "distance")
	return nil
}

func (p *pool) addTypes(c console, s *sheet) (err error) {
	before := len(p.types)
	for _, row := range s.rows {
		if table.Missing(s.word(row, "scalp")) {
			continue
		}
		t := typeRow{measures: make([]float64, len(typeMeasures))}
		if t.detectable, err = s.either(row, "scalp", []string{string(spikes.Visible), string(spikes.Averaged)}, []string{string(spikes.Neither)}); err != nil {
			return err
		}
		for i, name := range typeMeasures {
			if t.measures[i], err = s.size(row, name); err != nil {
				return err
			}
		}
		p.types = append(p.types, t)
	}
	s.warnLeftOut(c, len(p.types)-before, "scalp verdict")
	return nil
}

func (s *sheet) warnLeftOut(c console, kept int, lacking string) {
	if kept < len(s.rows) {
		c.warn(fmt.Sprintf("Left out of %s for want of a %s: %d of %d rows.", s.path, lacking, len(s.rows)-kept, len(s.rows)))
	}
}

// describe lists the levels that were read, so that a misspelt one shows.
func (p *pool) describe(c console) {
	if p.dipoles == nil {
		return
	}
	for k, name := range factorColumns[:len(factorColumns)-1] {
		rows := map[string]int{}
		for _, d := range p.dipoles {
			rows[d.levels[k]]++
		}
		var levels []string
		for _, level := range slices.Sorted(maps.Keys(rows)) {
			levels = append(levels, fmt.Sprintf("%q %d", level, rows[level]))
		}
		fmt.Fprintf(c.log, "Rows by %s: %s\n", name, strings.Join(levels, ", "))
	}
}

func (p *pool) repeatsComponents() bool {
	seen := map[string]bool{}
	for _, d := range p.dipoles {
		seen[d.levels[len(d.levels)-1]] = true
	}
	return len(seen) < len(p.dipoles)
}
