package contacts

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/internal/fileio/table"
	"ictus/internal/fileio/text"
)

// columns says where a table keeps what.
type columns struct {
	name      int
	electrode int // goes before a name that is only a number; -1 if there is none
	axes      [3]int
	status    int  // Slicer's mark of a point that was never placed; 0 if there is none
	ras       bool // the axes are headed R, A, S
	declaration
	header []string // nil if there is none
}

var (
	// nameHeadings are in order of preference.
	nameHeadings = strings.Fields(`name contactname channelname contactlabel channellabel label contact channel chan
		chname nom kontakt nombre nome contactid contactnumber number electrodename electrodelabel electrode électrode elektrode elec id`)
	electrodeHeadings = strings.Fields(`electrode electrodename électrode elektrode elec shaft group lead`)
	millimetres       = map[string]float64{"mm": 1, "cm": 10, "m": 1000}
	unitNames         = map[string]string{"mm": "mm", "cm": "cm", "m": "metres"}
)

// findColumns returns the columns, and the rows below any title and header.
func findColumns(rows []table.Row) (columns, []table.Row, error) {
	var title declaration
	for i, row := range rows {
		// A lone # heads a column of row numbers, or else comments the header out.
		if row.Cells[0] == "#" && i+1 < len(rows) && len(rows[i+1].Cells) < len(row.Cells) && !isNumber(rows[i+1].Cells[0]) {
			row.Cells = row.Cells[1:]
		}
		if c, found, err := parseHeader(row); found || err != nil {
			if err == nil && c.ras && title.frame == anatomy.ScannerLPS {
				err = errTemplateLPS
			}
			if err == nil {
				c.declaration, err = c.merged(title)
			}
			return c, rows[i+1:], err
		}
		if !isData(row.Cells) {
			if d := titleFrame(row.Cells); d.space != "" {
				if d.frame == "" {
					return columns{}, nil, errTemplateLPS
				}
				title = d
			}
			continue
		}
		if i > 0 && len(rows[i-1].Cells) == len(row.Cells) && !rows[i-1].Comment() {
			return columns{}, nil, fmt.Errorf("line %d has no headings x, y and z: head the columns name, x, y, z", rows[i-1].Line)
		}
		c, err := guessColumns(rows[i:])
		c.declaration = title
		return c, rows[i:], err
	}
	return columns{}, nil, errors.New("it has no columns of positions: it needs the columns name, x, y, z")
}

func isNumber(cell string) bool {
	_, ok := text.Number(cell)
	return ok
}

// isData reports whether three cells in a row are coordinates, or stand for them.
func isData(cells []string) bool {
	run := 0
	for _, cell := range cells {
		if run++; !isNumber(cell) && (cell == "" || !table.Missing(cell)) {
			run = 0
		}
		if run == 3 {
			return true
		}
	}
	return false
}

func parseHeader(row table.Row) (c columns, found bool, err error) {
	c.header = row.Cells
	headings := make([]string, len(c.header))
	for i, cell := range c.header {
		headings[i] = strings.Join(table.Words(cell), "")
	}
	for _, letters := range []string{"xyz", "ras", "lps"} {
		if found, err = c.findAxes(letters); found {
			break
		}
	}
	if !found || err != nil {
		return c, found, err
	}
	if d := titleFrame(row.Cells); c.frame == "" && d.frame == anatomy.ScannerLPS {
		return c, true, fmt.Errorf("line %d mentions LPS, which would swap left and right: head the columns L, P, S if they are, or else remove it", row.Line)
	}
	c.name, c.electrode = firstOf(headings, nameHeadings), firstOf(headings, electrodeHeadings)
	if c.name < 0 && slices.Min(c.axes[:]) == 1 {
		c.name = 0
	}
	if c.name < 0 {
		return c, true, fmt.Errorf("line %d has no heading for the contacts' names: head that column \"name\"", row.Line)
	}
	if c.electrode == c.name {
		c.electrode = -1
	}
	return c, true, nil
}

func firstOf(headings, wanted []string) int {
	for _, heading := range wanted {
		if i := slices.Index(headings, heading); i >= 0 {
			return i
		}
	}
	return -1
}

// findAxes looks for three headings that differ only in the axis's letter, such
// as "MNI x (mm)". Plain x, y, z win over any others.
func (c *columns) findAxes(letters string) (found bool, err error) {
	type set struct {
		axes [3][]int
		unit string
	}
	sets := map[string]*set{}
	for i, cell := range c.header {
		axis, unit, rest := -1, "", ""
		for _, word := range table.Words(cell) {
			switch {
			case len(word) == 1 && strings.Contains(letters, word):
				axis = strings.Index(letters, word)
			case millimetres[word] > 0:
				unit = word
			default:
				rest += word
			}
		}
		if axis >= 0 {
			if sets[rest] == nil {
				sets[rest] = &set{unit: unit}
			}
			sets[rest].axes[axis] = append(sets[rest].axes[axis], i)
		}
	}
	complete := func(s *set) bool { return s != nil && s.axes[0] != nil && s.axes[1] != nil && s.axes[2] != nil }
	for rest, s := range sets {
		if !complete(s) || rest != "" && complete(sets[""]) {
			continue
		}
		if found || len(s.axes[0])+len(s.axes[1])+len(s.axes[2]) > 3 {
			return true, errors.New("it has several sets of coordinates: head only the one to use x, y, z")
		}
		found, c.unit, c.axes = true, s.unit, [3]int{s.axes[0][0], s.axes[1][0], s.axes[2][0]}
		if c.frame = frameOf(rest); c.frame != "" {
			c.space = rest
		}
		if c.frame == "" && strings.Contains(rest, "lps") {
			return true, errTemplateLPS
		}
		c.ras = letters == "ras"
		if c.ras && c.space == "" {
			c.space = "RAS"
		}
		if letters == "lps" {
			if c.frame != "" && c.frame != anatomy.ScannerLPS && c.frame != anatomy.ScannerRAS {
				return true, errTemplateLPS
			}
			c.frame, c.space = anatomy.ScannerLPS, "LPS"
		}
		if strings.Contains(rest, "vox") || strings.Contains(rest, "pix") {
			return true, errPixels
		}
	}
	return found, nil
}

// guessColumns reads a table with no header as name, x, y, z or x, y, z, name.
func guessColumns(rows []table.Row) (columns, error) {
	first := rows[0].Cells
	ambiguous := errors.New("it has no header, and its columns are not plainly name, x, y, z: add a first line that names them")
	switch {
	case len(first) < 4:
		return columns{}, ambiguous
	case !isData(first[1:4]):
		if !isData(first[:3]) {
			return columns{}, ambiguous
		}
		return columns{name: 3, electrode: -1, axes: [3]int{0, 1, 2}}, nil
	}
	// With a fourth number, whole numbers in front may be a counter and not x.
	fractional := slices.ContainsFunc(rows, func(row table.Row) bool {
		v, _ := text.Number(row.Cell(1))
		return v != math.Trunc(v)
	})
	if len(first) > 4 && isNumber(first[4]) && !fractional || isNumber(first[0]) && strings.ContainsAny(first[0], ".,-") {
		return columns{}, ambiguous
	}
	return columns{name: 0, electrode: -1, axes: [3]int{1, 2, 3}}, nil
}
