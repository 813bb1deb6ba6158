package bids

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/table"
	"ictus/internal/fileio/text"
)

// read opens a table for a parser, and names the file in any error.
func read[T any](path, what string, parse func(io.Reader) ([]T, []string, error)) (items []T, warnings []string, err error) {
	defer func() {
		if err != nil {
			items, warnings, err = nil, nil, fmt.Errorf("cannot read %s from %s: %w", what, filepath.Base(path), err)
		}
	}()
	if unfetched(path) {
		return nil, nil, errUnfetched
	}
	f, err := source.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	return parse(f)
}

// sheet is a table whose header has been found.
type sheet struct {
	titles, rows []table.Row
	header       table.Row
	// keys are the headings in the form in which they are looked up.
	keys     []string
	warnings []string
	lost     header.LostLines
}

// headingWords are in lower case and without accents.
func headingWords(heading string) []string {
	return table.Words(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFD.String(heading)))
}

// readSheet takes as the header the best of the rows at the top, which may
// also hold titles. A score of 0 rules a row out. Without one, keys is nil.
func readSheet(r io.Reader, key func(heading string) string, score func(*sheet) int) (*sheet, error) {
	const mostTitles, mostColumns = 50, 1000
	rows, warnings, err := table.ReadDamaged(r)
	if err != nil {
		return nil, err
	}
	best, highest := &sheet{}, 0
	for i, row := range rows[:min(len(rows), mostTitles)] {
		// A lone # heads a column of row numbers, or else comments the header out.
		if row.Cells[0] == "#" && i+1 < len(rows) && len(rows[i+1].Cells) < len(row.Cells) && rows[i+1].Cells[0] != "1" {
			row.Cells = row.Cells[1:]
		}
		s := &sheet{titles: rows[:i], header: row, rows: rows[i+1:], warnings: warnings}
		for _, heading := range row.Cells[:min(len(row.Cells), mostColumns)] {
			s.keys = append(s.keys, key(heading))
		}
		if n := score(s); n > highest {
			best, highest = s, n
		}
	}
	best.rows = slices.DeleteFunc(best.rows, func(row table.Row) bool {
		return slices.Equal(row.Cells, best.header.Cells) || row.Comment() && (len(row.Cells) == 1 || strings.HasPrefix(row.Cells[0]+" ", "# "))
	})
	return best, nil
}

// columns returns the columns under any of the keys, in the keys' order of preference.
func (s *sheet) columns(keys string) []int {
	var found []int
	for key := range strings.FieldsSeq(keys) {
		for i := range s.keys {
			if s.keys[i] == key {
				found = append(found, i)
			}
		}
	}
	return found
}

// column is the best of columns, or -1.
func (s *sheet) column(keys string) int { return append(s.columns(keys), -1)[0] }

// count says how many of the kinds of column there are.
func (s *sheet) count(kinds ...string) (n int) {
	for _, keys := range kinds {
		n += min(1, len(s.columns(keys)))
	}
	return n
}

// check refuses a table in which a used heading is repeated, and drops the rows
// that are damaged or have shifted.
func (s *sheet) check(used ...int) error {
	for _, column := range used {
		if heading := s.header.Cell(column); column >= 0 && slices.ContainsFunc(s.header.Cells[column+1:], func(other string) bool { return strings.EqualFold(other, heading) }) {
			return fmt.Errorf("line %d has two columns headed %.30q: rename the one that is not to be used", s.header.Line, heading)
		}
	}
	s.rows = slices.DeleteFunc(s.rows, func(row table.Row) bool {
		switch {
		case row.Damaged():
			s.lost.Add(row.Line, fmt.Errorf("line %d is damaged, and holds a NUL character: type it again", row.Line))
		case len(row.Cells) > len(s.header.Cells):
			s.lost.Add(row.Line, fmt.Errorf("line %d has more cells than the header, so its columns may have shifted: head every column, and separate them with tabs", row.Line))
		default:
			return false
		}
		return true
	})
	return nil
}

// warn adds a warning that lists some items, if there are any.
func (s *sheet) warn(what string, items []string) {
	if len(items) > 0 {
		s.warnings = append(s.warnings, what+": "+text.List(items)+".")
	}
}

// value is a cell, or "" where it says that it has none.
func value(row table.Row, column int) string {
	if cell := row.Cell(column); !table.Missing(cell) {
		return cell
	}
	return ""
}

func among(word, words string) bool { return slices.Contains(strings.Fields(words), word) }

// isTotal reports whether a row sums up those above it.
func isTotal(row table.Row) bool {
	return among(strings.ToLower(strings.TrimSuffix(row.Cells[0], ":")), "total totals sum")
}
