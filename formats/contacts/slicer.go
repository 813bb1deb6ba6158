package contacts

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/internal/fileio/table"
)

var (
	slicerHeader = regexp.MustCompile(`(?im)^\W*#\s*(Markups fiducial file|columns\s*=\s*id\b)`)
	slicerSystem = regexp.MustCompile(`(?im)^\W*#\s*CoordinateSystem\s*=\s*(\w*)`)
	slicerFields = regexp.MustCompile(`(?im)^\W*#\s*columns\s*=(.*)`)
)

// slicerFrame reads Slicer's name or number for a coordinate system.
func slicerFrame(system string) (declaration, error) {
	switch strings.ToUpper(strings.TrimSpace(system)) {
	case "0", "RAS":
		return declaration{frame: anatomy.ScannerRAS, space: "RAS"}, nil
	case "1", "LPS":
		return declaration{frame: anatomy.ScannerLPS, space: "LPS"}, nil
	case "2", "IJK":
		return declaration{}, errPixels
	}
	return declaration{}, errors.New("it does not say whether it is RAS or LPS, so left cannot be told from right: save it again from Slicer")
}

// slicerColumns reads the comments of an .fcsv file, and returns the rows of points.
func slicerColumns(content string, rows []table.Row) (c columns, points []table.Row, err error) {
	system := ""
	if m := slicerSystem.FindStringSubmatch(content); m != nil {
		system = m[1]
	}
	if c.declaration, err = slicerFrame(system); err != nil {
		return c, nil, err
	}
	fields := strings.Fields("id x y z ow ox oy oz vis sel lock label desc associatednodeid")
	if m := slicerFields.FindStringSubmatch(content); m != nil {
		fields = table.Words(strings.ToLower(m[1]))
	}
	c.name, c.electrode = slices.Index(fields, "label"), -1
	c.axes = [3]int{slices.Index(fields, "x"), slices.Index(fields, "y"), slices.Index(fields, "z")}
	if min(c.name, slices.Min(c.axes[:])) < 0 {
		return c, nil, errors.New("its columns lack label, x, y or z: save it again from Slicer")
	}
	c.status = len(fields) // Slicer 5 adds it without a heading
	points = slices.DeleteFunc(rows, func(row table.Row) bool { return row.Comment() || len(row.Cells) < 2 })
	for _, row := range points {
		// The three flags before the label show whether the cells are in step.
		if lock := slices.Index(fields, "lock"); lock >= 2 && slices.ContainsFunc([]int{lock - 2, lock - 1, lock}, func(i int) bool {
			return !slices.Contains([]string{"0", "1"}, row.Cell(i))
		}) || len(row.Cells) > len(fields)+2 {
			return c, nil, fmt.Errorf("line %d does not follow Slicer's columns: save it again from Slicer", row.Line)
		}
	}
	return c, points, nil
}

// parseMarkups reads the control points of a .mrk.json file.
func parseMarkups(content string) (*Table, error) {
	var file struct {
		Markups []struct {
			CoordinateSystem string
			CoordinateUnits  json.RawMessage
			ControlPoints    []struct {
				Label, PositionStatus string
				Position              json.RawMessage
			}
		}
	}
	if err := json.Unmarshal([]byte(content), &file); err != nil {
		return nil, fmt.Errorf("this is not valid Slicer JSON (%w): save it again from Slicer", err)
	}
	if len(file.Markups) == 0 {
		return nil, errors.New("this JSON file holds no Slicer markups: choose the .mrk.json, or the electrodes.tsv of a BIDS folder")
	}
	c := columns{electrode: -1, axes: [3]int{1, 2, 3}}
	var rows []table.Row
	for _, m := range file.Markups {
		d, err := slicerFrame(m.CoordinateSystem)
		if err != nil {
			return nil, err
		}
		if c.declaration, err = c.merged(d); err != nil {
			return nil, err
		}
		if m.CoordinateUnits != nil && !strings.Contains(string(m.CoordinateUnits), `"mm"`) {
			return nil, errors.New("the markups are not in mm: save them in mm")
		}
		for _, p := range m.ControlPoints {
			row := table.Row{Line: len(rows) + 1, Cells: []string{strings.TrimSpace(p.Label)}}
			var xyz []json.Number // null becomes empty, and so missing
			if json.Unmarshal(p.Position, &xyz) == nil && len(xyz) == 3 && cmp.Or(p.PositionStatus, "defined") == "defined" {
				for _, x := range xyz {
					row.Cells = append(row.Cells, x.String())
				}
			}
			rows = append(rows, row)
		}
	}
	return c.collect(rows, nil)
}
