package report

import (
	"image/color"
	"slices"
	"strings"

	"ictus/internal/figure/paint"
)

const (
	tableSize = 13
	// The room around a cell's text.
	padAcross, padDown = 7, 4
	// pointing starts a cell that is shaded.
	pointing = "● "
)

// table is a grid of text, whose first row is its header.
type table struct {
	at     paint.Point
	widths []float64
	rows   [][]string
}

// cell returns how a cell is set, and its plate, which may be clear.
func (t table) cell(row, column int) (paint.Style, color.NRGBA) {
	style := paint.Style{Size: tableSize, Ink: theme.Ink}
	switch {
	case row == 0:
		style.Bold = true
		return style, theme.Panel
	case strings.HasPrefix(t.rows[row][column], pointing):
		return style, paint.RGB(0xfde0b4)
	}
	return style, color.NRGBA{}
}

func (t table) lines(row, column int) []string {
	style, _ := t.cell(row, column)
	return wrap(style, t.rows[row][column], t.widths[column]-2*padAcross)
}

func (t table) rowHeight(row int) float64 {
	lines := 1
	for column := range t.widths {
		lines = max(lines, len(t.lines(row, column)))
	}
	return 2*padDown + float64(lines)*leading(paint.Style{Size: tableSize})
}

func (t table) height() (height float64) {
	for row := range t.rows {
		height += t.rowHeight(row)
	}
	return height
}

// fit shares a width among the columns. Where it is short, the widest wrap.
func (t *table) fit(width float64) {
	t.widths = make([]float64, len(t.rows[0]))
	for row, cells := range t.rows {
		for column, words := range cells {
			style, _ := t.cell(row, column)
			t.widths[column] = max(t.widths[column], 1.02*style.Width(words)+2*padAcross+2)
		}
	}
	order := make([]int, len(t.widths))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return int(t.widths[a]) - int(t.widths[b]) })
	for i, column := range order {
		t.widths[column] = min(t.widths[column], width/float64(len(order)-i))
		width -= t.widths[column]
	}
	for column := range t.widths {
		t.widths[column] += width / float64(len(order))
	}
}

// tabulate fills as many pages as a table needs, each with its header. Columns with
// nothing under the header are left out.
func tabulate(title string, lead []paragraph, caption string, header []string, rows [][]string) (pages []page) {
	whole := table{rows: make([][]string, 1+len(rows))}
	for column := range header {
		if slices.ContainsFunc(rows, func(row []string) bool { return row[column] != "" }) {
			for i, row := range slices.Concat([][]string{header}, rows) {
				whole.rows[i] = append(whole.rows[i], row[column])
			}
		}
	}
	whole.fit(bodyBox.W)
	for first := 1; first < len(whole.rows); lead = nil {
		p, room := framed(continued(title, len(pages)), lead, caption)
		part := table{paint.Point{X: room.X, Y: room.Y}, whole.widths, [][]string{whole.rows[0]}}
		for used := whole.rowHeight(0); first < len(whole.rows); first++ {
			if used += whole.rowHeight(first); used > room.H && len(part.rows) > 1 {
				break
			}
			part.rows = append(part.rows, whole.rows[first])
		}
		p.tables = []table{part}
		pages = append(pages, p)
	}
	return pages
}
