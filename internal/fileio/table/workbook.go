package table

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const maxSheets = 32

// workbook reads sheets within one budget of memory.
type workbook struct {
	*excelize.File
	hasTimes bool
	bytes    int
}

// readWorkbook returns the first visible sheet that holds a table.
func readWorkbook(raw []byte) (rows []Row, warnings []string, err error) {
	if err := inspect(raw); err != nil {
		return nil, nil, err
	}
	defer func() {
		if recover() != nil { // the library trusts the indices in a file
			rows, warnings, err = nil, nil, errDamaged
		}
	}()
	// Equal limits keep it from unpacking a patient's table into a temporary folder.
	f, err := excelize.OpenReader(bytes.NewReader(raw), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return nil, nil, errDamaged
	}
	defer f.Close()
	w := workbook{File: f}
	w.simplifyFormats()
	sheets := f.GetSheetList()
	sheets = slices.DeleteFunc(sheets[:min(len(sheets), maxSheets)], func(name string) bool {
		visible, _ := f.GetSheetVisible(name)
		return !visible
	})
	chosen := ""
	for _, name := range sheets {
		found, err := w.sheet(name)
		if err != nil {
			return nil, nil, err
		}
		if rows == nil || isTable(found) {
			rows, chosen = found, name
		}
		if isTable(found) {
			break
		}
	}
	if len(sheets) > 1 {
		warnings = []string{fmt.Sprintf("The workbook has %d sheets. Only %q is read.", len(sheets), chosen)}
	}
	return rows, warnings, nil
}

func isTable(rows []Row) bool {
	filled := func(cell string) bool { return cell != "" }
	wide := 0
	for _, row := range rows {
		if slices.ContainsFunc(row.Cells[:len(row.Cells)-1], filled) {
			wide++
		}
	}
	return wide > 1
}

// Excel's own numbers for the formats that simplifyFormats leaves.
const (
	general     = 0
	hourMinute  = 20 // 2:05
	dateAndTime = 22 // 1/31/20 2:05
	elapsed     = 46 // 2:05:00
)

var formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[(?:[^hms\]]|m[^m\]])[^\]]*\]|general|am/pm`)

// simplifyFormats reduces each number format to one of four. Excel stores a time
// as a fraction of a day, and only the format tells it from a number.
func (w *workbook) simplifyFormats() {
	if w.Styles == nil || w.Styles.CellXfs == nil {
		return
	}
	simple := map[int]int{18: dateAndTime, 19: dateAndTime, 20: hourMinute, 21: elapsed, 45: elapsed, 46: elapsed, 47: elapsed}
	for _, span := range [][2]int{{14, 17}, {22, 22}, {27, 36}, {50, 58}} {
		for id := span[0]; id <= span[1]; id++ {
			simple[id] = dateAndTime
		}
	}
	if w.Styles.NumFmts != nil {
		for _, format := range w.Styles.NumFmts.NumFmt {
			written := strings.ToLower(format.FormatCode)
			switch code := formatLiterals.ReplaceAllString(written, ""); {
			case strings.ContainsAny(code, "dy"), strings.Contains(code, "mmm"), strings.Contains(written, "am/pm"):
				simple[format.NumFmtID] = dateAndTime
			case strings.Contains(code, "s"):
				simple[format.NumFmtID] = elapsed
			case strings.Contains(code, "h"):
				simple[format.NumFmtID] = hourMinute
			default:
				simple[format.NumFmtID] = general
			}
		}
		w.Styles.NumFmts = nil
	}
	for i, style := range w.Styles.CellXfs.Xf {
		if style.NumFmtID != nil {
			id := simple[*style.NumFmtID]
			w.Styles.CellXfs.Xf[i].NumFmtID = &id
			w.hasTimes = w.hasTimes || id != general
		}
	}
}

// sheet reads each cell as stored, so that no digit is lost to its format, and
// also as shown where it may be a time.
func (w *workbook) sheet(name string) (rows []Row, err error) {
	stored, err := w.Rows(name)
	if err != nil {
		return nil, errDamaged
	}
	shown, err := w.Rows(name)
	if err != nil {
		return nil, errDamaged
	}
	for line := 1; stored.Next(); line++ {
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, errDamaged
		}
		var formatted Row
		if w.hasTimes && shown.Next() {
			if formatted.Cells, err = shown.Columns(); err != nil {
				return nil, errDamaged
			}
		}
		for i, cell := range cells {
			cells[i] = withTime(cell, formatted.Cell(i))
			w.bytes += 16 + len(cell)
		}
		if w.bytes++; w.bytes > maxBytes {
			return nil, errHuge
		}
		rows = appendRow(rows, line, cells)
	}
	if stored.Error() != nil {
		return nil, errDamaged
	}
	return rows, nil
}

// withTime writes out, to the microsecond, a number of days that is shown as a time.
func withTime(stored, shown string) string {
	if !strings.Contains(shown, ":") {
		return stored
	}
	days, err := strconv.ParseFloat(stored, 64)
	if err != nil {
		return stored
	}
	if strings.Contains(shown, "/") || !(days >= 0 && days < 1e6) {
		return shown
	}
	micro := int64(math.Round(days * 86400e6))
	clock := fmt.Sprintf("%d:%02d", micro/3600e6, micro/60e6%60)
	if strings.Count(shown, ":") == 1 && micro%60e6 == 0 {
		return clock // as it was typed, which may have meant minutes and seconds
	}
	return clock + strings.TrimSuffix(strings.TrimRight(fmt.Sprintf(":%02d.%06d", micro/1e6%60, micro%1e6), "0"), ".")
}
