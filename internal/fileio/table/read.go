package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"ictus/internal/fileio/text"
)

const (
	maxBytes = 64 << 20
	maxLines = 2 << 20
	maxCells = 16 << 20
)

// Row is one row of a table that is not blank.
type Row struct {
	// Line counts from 1, for messages.
	Line int
	// Cells are trimmed and unquoted. Empty ones at the end are dropped.
	Cells []string
}

// Read decodes a table in UTF-8, UTF-16 or Windows-1252, with any line ends,
// separated by tabs, semicolons, commas, bars or spaces. Titles and comments
// come back as rows: the caller knows its header, and looks for it. The
// warnings are for the user.
//
// Of an Excel workbook (.xlsx) it reads the first visible sheet with a table.
// Numbers have all their stored digits, and times are written as h:mm:ss.
func Read(r io.Reader) (rows []Row, warnings []string, err error) {
	return read(r, func(content string) bool { return strings.ContainsRune(content, 0) })
}

// ReadDamaged is Read for a caller that can do without some rows. It accepts a NUL in
// a few of them, which are then Damaged.
func ReadDamaged(r io.Reader) (rows []Row, warnings []string, err error) {
	return read(r, text.Binary)
}

// Damaged reports whether a cell holds a NUL, which may stand for anything that was lost.
func (r Row) Damaged() bool {
	return slices.ContainsFunc(r.Cells, func(cell string) bool { return strings.ContainsRune(cell, 0) })
}

func read(r io.Reader, binary func(content string) bool) (rows []Row, warnings []string, err error) {
	raw, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return nil, nil, err
	}
	if len(raw) > maxBytes {
		return nil, nil, errors.New("the file is over 64 MB, too large for a table: check that it is the right one")
	}
	switch {
	case bytes.HasPrefix(raw, []byte("PK\x03\x04")):
		return readWorkbook(raw)
	case bytes.HasPrefix(raw, []byte("\xd0\xcf\x11\xe0")):
		return nil, nil, errors.New("this is an old Excel workbook (.xls), or one with a password: save the sheet as .xlsx with no password, or as CSV")
	}
	content, assumed := text.File(raw)
	if binary(content) {
		return nil, nil, errors.New("this is not a text table: save the table as CSV or as tab-separated text")
	}
	cells := 0
	for _, separator := range "\t;|, " {
		cells += strings.Count(content, string(separator))
	}
	if cells > maxCells || strings.Count(content, "\n") > maxLines {
		return nil, nil, errors.New("the file has over 2 million lines or 16 million cells, too many for a table: check that it is the right one")
	}
	if assumed {
		warnings = []string{"The table is not in Unicode and is read as Western European. If letters look wrong, save it as CSV UTF-8."}
	}
	rows, err = split(content, separator(content))
	return rows, warnings, err
}

// separator judges from the first lines. Tabs, semicolons and bars are believed
// where most lines have them. Commas may be decimal marks, and so compete with
// spaces for the more regular table.
func separator(content string) rune {
	var lines []string
	for line := range strings.Lines(content) {
		if strings.TrimSpace(line) != "" && !strings.HasPrefix(line, "#") {
			if lines = append(lines, line); len(lines) == 200 {
				break
			}
		}
	}
	// regular counts the rows of the commonest width, and those of any above 1.
	regular := func(separator rune) (commonest, divided int) {
		rows, _ := split(strings.Join(lines, ""), separator)
		widths := map[int]int{}
		for _, row := range rows {
			if n := len(row.Cells); n > 1 {
				widths[n]++
				commonest, divided = max(commonest, widths[n]), divided+1
			}
		}
		return commonest, divided
	}
	commas, withCommas := regular(',')
	spaces, _ := regular(' ')
	for _, candidate := range "\t;|" {
		if _, divided := regular(candidate); divided > 0 && (2*divided > len(lines) || divided >= max(commas, spaces)) {
			return candidate
		}
	}
	decimalsOnly := !separatingComma.MatchString(strings.Join(lines, ""))
	if commas > spaces || !decimalsOnly && (commas == spaces || withCommas == len(lines)) {
		return ','
	}
	return ' '
}

var (
	separatingComma = regexp.MustCompile(`\D,|,\D|,\d+[,.]`)
	spacedCell      = regexp.MustCompile(`"[^"]*"|\S+`)
)

func split(content string, separator rune) ([]Row, error) {
	var rows []Row
	if separator == ' ' {
		n := 0
		for line := range strings.Lines(content) {
			n++
			rows = appendRow(rows, n, spacedCell.FindAllString(line, -1))
		}
		return rows, nil
	}
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
	reader.TrimLeadingSpace = separator != '\t'
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return nil, fmt.Errorf("the table cannot be read (%w): save it again as CSV", err)
		}
		line, _ := reader.FieldPos(0)
		// An unclosed quote would silently swallow the rows below it.
		if slices.ContainsFunc(cells, func(cell string) bool { return strings.HasSuffix(cell, "\n") }) &&
			reader.InputOffset() == int64(len(content)) && strings.Count(content, `"`)%2 == 1 {
			return rows, fmt.Errorf("line %d opens a quotation mark that is never closed: remove it", line)
		}
		rows = appendRow(rows, line, cells)
	}
}
