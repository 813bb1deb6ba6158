package table

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// formulaStarts are the first characters at which a spreadsheet stops taking a
// cell as plain text.
const formulaStarts = `=+-@"`

// Write writes a table as tab-separated UTF-8. Every cell that is not a number
// goes through Text. With a nil header it writes the rows alone, so that a long
// table can be written in parts.
func Write(w io.Writer, header []string, rows [][]string) error {
	for i, row := range rows {
		if header != nil && len(row) != len(header) {
			return fmt.Errorf("row %d has %d cells under a header of %d", i+1, len(row), len(header))
		}
	}
	if header != nil {
		rows = append([][]string{header}, rows...)
	}
	out := bufio.NewWriter(w)
	var line []byte
	for _, row := range rows {
		line = line[:0]
		for i, cell := range row {
			if i > 0 {
				line = append(line, '\t')
			}
			if _, err := strconv.ParseFloat(cell, 64); err != nil {
				cell = Text(cell)
			}
			line = append(line, cell...)
		}
		line = append(line, '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}

// Number writes v with at least seven significant digits and six decimals,
// without trailing zeros, so a time keeps its microseconds. NaN is "n/a".
func Number(v float64) string {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return "n/a"
	case v == 0:
		return "0"
	case size < 1 || size >= 1e15:
		return strconv.FormatFloat(v, 'g', 7, 64)
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(v, 'f', 6, 64), "0"), ".")
}

// Verbatim is Text for a cell that Read must give back as it was, even if it
// starts with an apostrophe of its own. It is applied once.
func Verbatim(s string) string {
	if guarded(strings.TrimSpace(s)) {
		return "'" + Text(s)
	}
	return Text(s)
}

// Text makes a user's text safe as a cell. Tabs and line ends become spaces,
// and an apostrophe goes before what a spreadsheet would take for a formula.
func Text(s string) string {
	s = strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == '\u2028' || r == '\u2029' {
			return ' '
		}
		return r
	}, s))
	if s != "" && strings.ContainsRune(formulaStarts, rune(s[0])) {
		return "'" + s
	}
	return s
}
