package contacts

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/table"
	"ictus/internal/fileio/text"
	"ictus/internal/numeric/order"
)

// Table is the content of a contact table.
type Table struct {
	// Contacts are in the file's order, with their names as written.
	Contacts []anatomy.Contact
	// Frame is the frame that the file declares for the positions, or else empty.
	Frame anatomy.Frame
	// Space is the file's own word for its frame, if it has one.
	Space string
	// Image is the path of the image that the positions were measured on, where a BIDS
	// coordsystem.json names one. The file may be missing.
	Image string
	// Skipped names the rows that have no position.
	Skipped []string
	// Warnings tell the user where a unit or an encoding had to be assumed.
	Warnings []string
}

// Read reads a table of name, x, y, z, as text or .xlsx. The header may be spelled in
// other ways or be missing, and there may be a title and other columns. It also reads a BIDS
// electrodes.tsv with the coordsystem.json that applies to it, and Slicer's .fcsv and .mrk.json.
func Read(path string) (*Table, error) {
	t, err := read(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read contacts from %s: %w", filepath.Base(path), err)
	}
	return t, nil
}

func read(path string) (*Table, error) {
	f, err := source.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	d, err := sidecar(path)
	if err != nil {
		return nil, err
	}
	return parse(f, d)
}

// parse reads a table, of which a side file may have declared something.
func parse(r io.Reader, d declaration) (*Table, error) {
	raw, err := io.ReadAll(io.LimitReader(r, 64<<20+1))
	if err != nil {
		return nil, err
	}
	content, _ := text.File(raw)
	if strings.HasPrefix(strings.TrimSpace(content), "{") {
		return parseMarkups(content)
	}
	rows, warnings, err := table.Read(bytes.NewReader(raw))
	if err != nil {
		return nil, err
	}
	var c columns
	if slicerHeader.MatchString(content) {
		c, rows, err = slicerColumns(content, rows)
	} else {
		c, rows, err = findColumns(rows)
	}
	if err != nil {
		return nil, err
	}
	if c.declaration, err = d.merged(c.declaration); err != nil {
		return nil, err
	}
	return c.collect(rows, warnings)
}

func (c columns) collect(rows []table.Row, warnings []string) (*Table, error) {
	t := &Table{Frame: c.frame, Space: c.space, Image: c.image, Warnings: warnings}
	lines := map[string]int{}
	electrode := "" // often written only beside its first contact, or in a merged cell
	for _, row := range rows {
		if row.Comment() && !isData(row.Cells) || slices.Equal(row.Cells, c.header) {
			continue
		}
		name := row.Cell(c.name)
		if electrode = cmp.Or(row.Cell(c.electrode), electrode); isNumber(name) {
			name = electrode + name
		}
		position, placed, err := c.position(row)
		switch {
		case err != nil:
			return nil, err
		case !placed, slices.Contains([]string{"total", "sum", "mean", "average"}, strings.ToLower(name)),
			c.status > 0 && slices.Contains([]string{"0", "3"}, row.Cell(c.status)):
			t.Skipped = append(t.Skipped, cmp.Or(name, fmt.Sprintf("line %d", row.Line)))
		case name == "":
			return nil, fmt.Errorf("line %d has a position but no name: name the contact", row.Line)
		case lines[name] > 0:
			return nil, fmt.Errorf("%s is on both line %d and line %d: keep one of them", name, lines[name], row.Line)
		default:
			lines[name] = row.Line
			t.Contacts = append(t.Contacts, anatomy.Contact{Name: name, Position: position})
		}
	}
	if t.dropPlaceholders() && len(t.Contacts) == 0 {
		return nil, errors.New("it has no positions, since every row has the same x, y and z: fill them in")
	}
	if len(t.Contacts) == 0 {
		return nil, errors.New("no row has a position: fill in x, y and z")
	}
	return t, t.toMillimetres(c.unit)
}

// dropPlaceholders skips the rows whose numbers only stand for an unknown position, and
// reports whether there were any: 0, 0, 0 on several rows, or one point on all of them.
func (t *Table) dropPlaceholders() bool {
	rowsAt := map[r3.Vec]int{}
	for _, c := range t.Contacts {
		rowsAt[c.Position]++
	}
	allAlike := len(rowsAt) == 1 && len(t.Contacts) > 2
	before := len(t.Contacts)
	t.Contacts = slices.DeleteFunc(t.Contacts, func(c anatomy.Contact) bool {
		placeholder := allAlike || c.Position == (r3.Vec{}) && rowsAt[c.Position] > 1
		if placeholder {
			t.Skipped = append(t.Skipped, c.Name)
		}
		return placeholder
	})
	return len(t.Contacts) < before
}

func (c columns) position(row table.Row) (p r3.Vec, placed bool, err error) {
	if c.header != nil && len(row.Cells) > len(c.header) && isNumber(row.Cells[len(c.header)]) {
		return p, false, fmt.Errorf("line %d has more cells than the header, so x, y and z may have shifted: "+
			"head every column, and separate them with tabs", row.Line)
	}
	var xyz [3]float64
	placed = true
	for i, column := range c.axes {
		written := row.Cell(column)
		var ok bool
		if xyz[i], ok = text.Number(written); !ok && !table.Missing(written) {
			return p, false, fmt.Errorf("line %d has %.20q for %c, which is not a number: correct it, or write n/a", row.Line, written, "xyz"[i])
		}
		placed = placed && ok
	}
	return r3.Vec{X: xyz[0], Y: xyz[1], Z: xyz[2]}, placed, nil
}

// toMillimetres follows the declared unit unless the size of a head belies it.
func (t *Table) toMillimetres(declared string) error {
	const farthest = 1000 // mm from the origin of any frame
	reach := 0.0
	for _, c := range t.Contacts {
		reach = max(reach, math.Abs(c.Position.X), math.Abs(c.Position.Y), math.Abs(c.Position.Z))
	}
	if reach > farthest {
		return fmt.Errorf("a coordinate of %.6g cannot be in a head: give positions in mm, and check their decimal marks", reach)
	}
	unit, spacing := cmp.Or(declared, "mm"), t.spacing()
	// No electrode has contacts under 0.3 mm apart that are all within 20 mm of the origin.
	fits := func(unit string) bool {
		f := millimetres[unit]
		return reach*f <= farthest && spacing*f <= 150 && (reach*f >= 0.3 || spacing == 0) && (spacing*f >= 0.3 || spacing == 0 || reach*f >= 20)
	}
	switch {
	case fits(unit):
	case unit != "mm" && fits("mm"):
		t.Warnings = append(t.Warnings, fmt.Sprintf("The positions are declared in %s but are too large for that. They are read as mm.", unitNames[unit]))
		unit = "mm"
	case unit != "m" && fits("m"):
		t.Warnings = append(t.Warnings, fmt.Sprintf("The positions are too small to be %s. They are read as metres.", unitNames[unit]))
		unit = "m"
	case unit != "mm":
		return fmt.Errorf("positions in %s would not fit a head: give them in mm", unitNames[unit])
	}
	if unit == "mm" && len(t.Contacts) > 3 && reach < 15 && spacing > 0 && spacing < 1.5 {
		t.Warnings = append(t.Warnings, "The contacts are unusually close together. They are read as mm: if they are cm, head the columns x (cm), y (cm), z (cm).")
	}
	factor := millimetres[unit]
	for i := range t.Contacts {
		t.Contacts[i].Position = r3.Scale(factor, t.Contacts[i].Position)
	}
	return nil
}

// spacing is the median distance from one row's contact to the next, or 0 for one contact.
func (t *Table) spacing() float64 {
	steps := []float64{0}
	for i, c := range t.Contacts[1:] {
		steps = append(steps, r3.Norm(r3.Sub(c.Position, t.Contacts[i].Position)))
	}
	return order.Quantile(steps, 0.5, order.Above)
}

// Write writes contacts as a tab-separated table of name, x, y, z.
func Write(w io.Writer, contacts []anatomy.Contact) error {
	rows := make([][]string, len(contacts))
	for i, c := range contacts {
		rows[i] = []string{c.Name, table.Number(c.Position.X), table.Number(c.Position.Y), table.Number(c.Position.Z)}
	}
	return table.Write(w, []string{"name", "x", "y", "z"}, rows)
}
