package channels

import (
	"context"
	"fmt"

	"ictus/analysis/eeg"
	"ictus/analysis/quality"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

const (
	header          = 22
	electrodeColumn = 3
)

// columns gives each one's title, and its left edge as a share of the width.
var columns = []struct {
	title string
	left  float64
}{
	{"In the file", 0}, {"Name", 0.17}, {"Type", 0.30}, {"Electrode", 0.38}, {"Contact", 0.49}, {"Per row", 0.57}, {"Hz", 0.65}, {"Unit", 0.72}, {"State", 0.84},
}

func columnAt(bounds paint.Rect, x float64) int {
	at := 0
	for i, column := range columns {
		if x >= column.left*bounds.W {
			at = i
		}
	}
	return at
}

// table is the editor's list of recorded channels.
type table struct {
	montaged figure.Ref[signals.Montaged]
	units    map[string]float64 // overridden, in µV
	suspects map[string]quality.Verdict
	selected map[int]bool
	first    int
}

func (table) Caption() string { return "" }

func (t table) layout(bounds paint.Rect) figure.Rows {
	return figure.FitRows(bounds.Inset(0, header, 0, 0), t.first, len(t.montaged.Get().Channels), 18, 20)
}

func count(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprint(n)
}

// cells returns a channel's row, and which cells the user has changed.
func (t table) cells(i int) (texts []string, changed []bool) {
	montaged := t.montaged.Get()
	c, filed := montaged.Channels[i], montaged.Header().Channels[i]
	unit, override := figure.Unit(eeg.Derivation{Unit: filed.Unit}), t.units[filed.Name]
	if override != 0 {
		unit += " is " + unitNames[override]
	} else if filed.Unit != eeg.Microvolts && c.Type.Brain() {
		unit += "?"
	}
	state := c.Fault
	if montaged.Bad[c.Name] {
		state = "bad"
	} else if verdict := t.suspects[c.Name]; verdict != "" {
		state = string(verdict) + "?"
	}
	return []string{c.Label, c.Name, figure.TypeName(c.Type), c.Electrode, count(c.Number), count(c.Columns), phrase.Number(c.Rate, 6), unit, state},
		[]bool{false, c.Name != filed.Name, c.Type != filed.Type, c.Electrode != filed.Electrode, c.Number != filed.Number, c.Columns != filed.Columns, false, override != 0, false}
}

func (t table) Draw(_ context.Context, c paint.Canvas) error {
	rows := t.layout(c.Bounds)
	c.Fill(paint.Rect{W: c.Bounds.W, H: header}, c.Panel)
	for _, column := range columns {
		c.Text(6+column.left*c.Bounds.W, header/2, column.title, paint.Style{Size: 11.5, Bold: true})
	}
	for i := rows.First; rows.Shows(i); i++ {
		if t.selected[i] {
			rows.DrawSelection(c, i)
		}
		texts, changed := t.cells(i)
		for k, text := range texts {
			style, right := paint.Style{Bold: changed[k]}, 0.985
			switch {
			case changed[k]:
				style.Ink = c.Accent
			case k == 0:
				style.Ink = c.Muted
			case k == len(texts)-1:
				style.Ink, style.Bold = c.Warning, true
			}
			if k+1 < len(columns) {
				right = columns[k+1].left
			}
			c.Text(6+columns[k].left*c.Bounds.W, rows.Box(i).Center().Y, style.Fit(text, (right-columns[k].left)*c.Bounds.W-6), style)
		}
	}
	rows.DrawScrollBar(c)
	return nil
}
