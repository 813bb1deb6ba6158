package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Cell returns the cell in a column, or "" where the row has none.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Comment reports whether the row starts with #.
func (r Row) Comment() bool { return strings.HasPrefix(r.Cell(0), "#") }

var noValue = []string{"", "n/a", "na", "n.a.", "nan", "#n/a", "null", "none", "-", "–", "—", "?"}

// Missing reports whether a cell is empty, or says that it has no value.
func Missing(cell string) bool { return slices.Contains(noValue, strings.ToLower(cell)) }

var camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)

// Words takes a heading apart, in lower case: "startTime (ms)" is start, time, ms.
func Words(heading string) []string {
	heading = strings.ToLower(camelCase.ReplaceAllString(heading, "$1 $2"))
	return strings.FieldsFunc(heading, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// appendRow cleans the cells, and adds them as a row unless they are all blank,
// or only the fence around a table that was copied from Markdown.
func appendRow(rows []Row, line int, cells []string) []Row {
	for i, cell := range cells {
		cells[i] = cleanCell(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 || len(cells) == 1 && strings.HasPrefix(cells[0], "```") {
		return rows
	}
	return append(rows, Row{line, slices.Clip(cells)})
}

// cleanCell trims a cell, and undoes quoting and the guard that Text adds.
func cleanCell(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' })
	if len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' {
		return strings.TrimSpace(cell[1 : len(cell)-1])
	}
	if guarded(cell) {
		return cell[1:]
	}
	return cell
}

// guarded reports whether apostrophes stand before the start of a formula.
func guarded(cell string) bool {
	rest := strings.TrimLeft(cell, "'")
	return rest != cell && rest != "" && strings.ContainsRune(formulaStarts, rune(rest[0]))
}
