package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/fileio/table"
	"ictus/internal/fileio/text"
)

// sheet is a table of numbers, below any title.
type sheet struct {
	path   string
	header []string
	rows   []table.Row
}

// heading is a header's cell without its case, spaces, comment mark or "mm".
func heading(cell string) string {
	cell = strings.TrimSpace(strings.ToLower(strings.TrimPrefix(cell, "#")))
	for _, unit := range []string{"(mm)", "[mm]", "_mm", " mm"} {
		cell = strings.TrimSuffix(cell, unit)
	}
	return strings.TrimSpace(cell)
}

func column(header []string, headings ...string) int {
	return slices.IndexFunc(header, func(cell string) bool { return slices.Contains(headings, heading(cell)) })
}

// isComment is not misled by a spreadsheet's #N/A or #DIV/0! in a first column.
func isComment(cells []string) bool {
	return cells[0] == "#" || strings.HasPrefix(cells[0], "# ") || (len(cells) == 1 && strings.HasPrefix(cells[0], "#"))
}

var nameHeadings = []string{"channel", "name", "contact", "label"}

var errNoRows = errors.New("has no rows below its header")

// readSheet reads the rows below the first one that isHeader accepts. wanted
// describes that row.
func readSheet(c console, path, wanted string, isHeader func(cells []string) bool) (*sheet, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", path, errors.Unwrap(err))
	}
	defer f.Close()
	rows, warnings, err := table.Read(f)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	c.warn(warnings...)
	at := slices.IndexFunc(rows, func(row table.Row) bool { return isHeader(row.Cells) })
	if at < 0 {
		return nil, fmt.Errorf("%s needs a header with %s", path, wanted)
	}
	s := &sheet{path: path, header: rows[at].Cells}
	for _, row := range rows[at+1:] {
		switch {
		case isComment(row.Cells), slices.Equal(row.Cells, s.header):
		case len(row.Cells) > len(s.header):
			return nil, fmt.Errorf("line %d of %s has more cells than the header: head every column, and separate them with tabs", row.Line, path)
		default:
			row.Cells = append(row.Cells, make([]string, len(s.header)-len(row.Cells))...)
			s.rows = append(s.rows, row)
		}
	}
	if len(s.rows) == 0 {
		return nil, fmt.Errorf("%s %w", path, errNoRows)
	}
	return s, nil
}

// number reads a cell, which is NaN where it says that it has no value.
func (s *sheet) number(row table.Row, column int) (float64, error) {
	cell := row.Cells[column]
	if slices.Contains([]string{"n/a", "na", "nan"}, strings.ToLower(cell)) {
		return math.NaN(), nil
	}
	v, ok := text.Number(cell)
	if !ok {
		return 0, fmt.Errorf("line %d of %s has %.20q for %s, which is not a number: correct it", row.Line, s.path, cell, s.header[column])
	}
	return v, nil
}

// numeric returns the columns, from the first on, that hold any number, and names
// the others.
func (s *sheet) numeric(c console, first int) (columns []int) {
	for k := first; k < len(s.header); k++ {
		if slices.ContainsFunc(s.rows, func(row table.Row) bool {
			v, err := s.number(row, k)
			return err == nil && !math.IsNaN(v)
		}) {
			columns = append(columns, k)
		} else if s.header[k] != "" {
			c.warn("The column " + s.header[k] + " holds no numbers, and is passed over.")
		}
	}
	return columns
}

// readPoints reads x, y and z in mm exactly as they are written, a point for each
// row. A row with no name is named after its line.
func readPoints(c console, path string) ([]anatomy.Contact, error) {
	s, err := readSheet(c, path, "the columns x, y and z, in mm", func(cells []string) bool {
		return min(column(cells, "x"), column(cells, "y"), column(cells, "z")) >= 0
	})
	if err != nil {
		return nil, err
	}
	var axes [3]int
	for k, axis := range []string{"x", "y", "z"} {
		if axes[k] = column(s.header, axis); column(s.header[axes[k]+1:], axis) >= 0 {
			return nil, fmt.Errorf("%s has two columns headed %s: keep one", path, axis)
		}
	}
	const farthest = 1000 // mm from the origin of any frame
	points, names, reach := make([]anatomy.Contact, len(s.rows)), column(s.header, nameHeadings...), 0.0
	for i, row := range s.rows {
		var xyz [3]float64
		for k, at := range axes {
			if xyz[k], err = s.number(row, at); err != nil {
				return nil, err
			}
			if reach = max(reach, math.Abs(xyz[k])); math.IsNaN(reach) || reach > farthest {
				return nil, fmt.Errorf("line %d of %s has no position in a head: give it in mm, or remove the row", row.Line, path)
			}
		}
		if names >= 0 {
			points[i].Name = row.Cells[names]
		}
		points[i] = anatomy.Contact{Name: cmp.Or(points[i].Name, fmt.Sprint("line ", row.Line)), Position: r3.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}}
	}
	if reach > 0 && reach < 1 {
		c.warn("Every position in " + path + " is within 1 mm of the origin. They are taken as mm: convert them if they are metres.")
	}
	return points, nil
}

// topographies holds some patterns over the same channels.
type topographies struct {
	names, channels []string
	values          [][]float64 // topography x channel
}

// readTopographies reads a column of channels, and a topography from each column
// after it. A channel that lacks a value is left out of all.
func readTopographies(c console, path string) (*topographies, error) {
	s, err := readSheet(c, path, `"channel" and then the name of each topography`, func(cells []string) bool {
		at := column(cells, nameHeadings...)
		return at >= 0 && at < len(cells)-1
	})
	if err != nil {
		return nil, err
	}
	if len(s.rows) > mostChannels {
		return nil, fmt.Errorf("%s has %d channels, and the limit is %d", path, len(s.rows), mostChannels)
	}
	at := column(s.header, nameHeadings...)
	t, columns := &topographies{}, s.numeric(c, at+1)
	if len(columns) == 0 {
		return nil, fmt.Errorf("%s has no column of numbers after %s", path, s.header[at])
	}
	for _, k := range columns {
		t.names, t.values = append(t.names, cmp.Or(s.header[k], fmt.Sprint("column ", k+1))), append(t.values, nil)
	}
	for _, row := range s.rows {
		name, values := row.Cells[at], make([]float64, len(t.names))
		for k := range values {
			if values[k], err = s.number(row, columns[k]); err != nil {
				return nil, err
			}
		}
		if slices.ContainsFunc(values, math.IsNaN) {
			c.warn(name + " lacks a value, and is left out.")
			continue
		}
		t.channels = append(t.channels, cmp.Or(name, fmt.Sprint("line ", row.Line)))
		for k, v := range values {
			t.values[k] = append(t.values[k], v)
		}
	}
	return t, nil
}
