package figure

import (
	"context"
	"math"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/onset"
)

// Ranking is the sortable table of results.
type Ranking struct{ List }

// ShowRanking returns the table for the selected seizure.
func ShowRanking(st *review.State) Shown {
	return showList(st, func(r onset.Ranking) bool { return !r.Empty() }, func(l List) Figure { return Ranking{l} })
}

// Caption implements Figure.
func (f Ranking) Caption() string {
	r := f.Ranking()
	if r.Map == nil {
		return rankingCaption(r)
	}
	return sentences("Ranking with "+tMeasure(r).title+".", rankingCaption(r), f.resectionCaption())
}

// Heading is the head of one of the table's columns.
type Heading struct {
	Column casefile.Column
	Title  string
	Box    paint.Rect
}

// Layout returns the table's rows and headings.
func (f Ranking) Layout(bounds paint.Rect, rows []onset.Row) (Rows, []Heading) {
	names := f.namesWidth(rows)
	room := bounds.W - scrollWidth - 2 - names
	narrow := min(max(0.16*room, 44), 90)
	wide := max(38, (room-3*narrow-12)/2)
	headings := []Heading{
		{casefile.ByOrder, "Channel", paint.Rect{W: names}},
		{casefile.ByT, f.tHeading(), paint.Rect{W: wide}},
		{casefile.ByP, "p", paint.Rect{W: narrow + 4}},
		{casefile.ByDelay, "Delay", paint.Rect{W: narrow}},
		{casefile.ByIndex, "EI", paint.Rect{W: wide}},
		{casefile.ByDetection, "EI time", paint.Rect{W: narrow + 8}},
	}
	x := 0.0
	for i := range headings {
		box := &headings[i].Box
		box.X, box.H, x = x, listHeader, x+box.W
	}
	return tableRows(bounds, f.View.First, len(rows)), headings
}

// tHeading names the latency, unless that is the onset.
func (f Ranking) tHeading() string {
	if r := f.Ranking(); r.Map != nil && r.Latency > 0 {
		return "t " + phrase.Signed(phrase.Plain(r.Map.Inputs.Latencies[r.Latency])) + " s"
	}
	return "t"
}

// Draw implements Figure.
func (f Ranking) Draw(_ context.Context, c paint.Canvas) error {
	r, rows := f.Ranking(), f.Sorted()
	shown, headings := f.Layout(c.Bounds, rows)
	drawHeader(c)
	for i := shown.First; shown.Shows(i); i++ {
		c.HLine(0, c.Bounds.W, shown.Box(i).Bottom(), 1, c.Panel)
	}
	f.drawNames(c, shown, rows)
	t, index := tMeasure(r), indexMeasure(r)
	for _, h := range headings {
		bar := map[casefile.Column]shownMeasure{casefile.ByT: t, casefile.ByIndex: index}[h.Column]
		right := h.Box.Right() - 4
		if h.Column == casefile.ByT || h.Column == casefile.ByIndex {
			right = h.Box.X + 36
		}
		f.drawHeading(c, h, right)
		for i := shown.First; shown.Shows(i) && h.Column != casefile.ByOrder; i++ {
			y := shown.Box(i).Center().Y
			style := paint.Style{Align: paint.Right}
			decides := t
			if h.Column == casefile.ByIndex || h.Column == casefile.ByDetection {
				decides = index
			}
			if h.Column != casefile.ByDelay && (!decides.known || !decides.stands(rows[i])) {
				style.Ink = c.Muted
			}
			c.Text(right, y, cell(rows[i], h.Column), style)
			if width := h.Box.Right() - right - 6; bar.known && width > 8 {
				bar.drawBar(c, paint.Rect{X: right + 5, Y: y - 4.5, W: width, H: 9}, rows[i])
			}
		}
	}
	return nil
}

func (f Ranking) drawHeading(c paint.Canvas, h Heading, right float64) {
	style, x := paint.Style{Size: 11.5, Bold: true, Align: paint.Right}, right
	arrow := right - style.Width(h.Title) - 7
	if h.Column == casefile.ByOrder {
		style.Align, x, arrow = paint.Left, 6, 13+style.Width(h.Title)
	}
	if h.Column == casefile.ByT && h.Title != "t" {
		style.Align, x, arrow = paint.Left, h.Box.X+14, h.Box.X+7
	}
	if h.Column == f.View.Sort {
		style.Ink = c.Accent
		tip := -2.5
		if descending := h.Column == casefile.ByT || h.Column == casefile.ByIndex; descending != f.View.Reversed {
			tip = 2.5
		}
		y := listHeader / 2.0
		c.Polygon([]paint.Point{{X: arrow - 4, Y: y - tip}, {X: arrow + 4, Y: y - tip}, {X: arrow, Y: y + tip}}, c.Accent)
	}
	c.Text(x, listHeader/2, h.Title, style)
}

func cell(row onset.Row, column casefile.Column) string {
	value := row.Value(column)
	switch {
	case column == casefile.ByDetection && row.Edited:
		return "*" + cell(onset.Row{Detection: value}, column)
	case math.IsNaN(value):
		return "–"
	case column == casefile.ByP:
		return phrase.PText(value)
	case column == casefile.ByIndex:
		return phrase.Fixed(value, 2)
	case column == casefile.ByDelay:
		return phrase.Plain(value) + " s"
	case column == casefile.ByDetection:
		return phrase.Seconds(value, 2)
	}
	return phrase.Fixed(value, 1)
}
