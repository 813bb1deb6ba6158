package figure

import (
	"context"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/measure"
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
	return sentences("Ranking with "+titleOf(r.Of(onset.T))+".", rankingCaption(r), f.resectionCaption())
}

// Heading is the head of one of the table's columns.
type Heading struct {
	// Column has no Measure for the column of names.
	measure.Column
	Title string
	Box   paint.Rect
}

// Sort returns the order that a click on the heading asks for.
func (h Heading) Sort() casefile.Column {
	if h.Measure == nil {
		return casefile.ByOrder
	}
	return h.ID()
}

// Layout returns the table's rows and headings. Short of room it leaves out the optional
// measures, and then the times that go with a value, unless the table is sorted by one of those.
func (f Ranking) Layout(bounds paint.Rect, rows []onset.Row) (Rows, []Heading) {
	names := f.namesWidth(rows)
	room := bounds.W - scrollWidth - 2 - names
	columns := f.Ranking().Columns()
	headings, barWidth := f.headings(columns, room)
	for _, cut := range []struct {
		under    float64
		leaveOut func(measure.Column) bool
	}{
		{90, func(c measure.Column) bool { return c.Measure.Optional }},
		{leastBarColumn, func(c measure.Column) bool { return c.IsDetail && c.FromOnset() }},
	} {
		if barWidth < cut.under {
			columns = slices.DeleteFunc(columns, func(c measure.Column) bool { return cut.leaveOut(c) && c.ID() != f.View.Sort })
			headings, barWidth = f.headings(columns, room)
		}
	}
	headings = slices.Insert(headings, 0, Heading{Title: "Channel", Box: paint.Rect{W: names}})
	x := 0.0
	for i := range headings {
		box := &headings[i].Box
		if box.W == 0 {
			box.W = max(leastBarColumn, barWidth)
		}
		box.X, box.H, x = x, listHeader, x+box.W
	}
	return tableRows(bounds, f.View.First, len(rows)), headings
}

// leastBarColumn is the width of a column's number, with no room for its bar.
const leastBarColumn = 38

// headings gives each column without a bar its width, and returns that of the others, which share what is left.
func (f Ranking) headings(columns []measure.Column, room float64) (headings []Heading, barWidth float64) {
	narrow := min(max(0.14*room, 44), 90)
	bars := 0.0
	for _, column := range columns {
		h := Heading{Column: column, Title: f.heading(column)}
		switch {
		case column.HasBar():
			bars++
		case column.IsDetail:
			h.Box.W = narrow + column.Measure.Detail.ExtraWidth
		default:
			h.Box.W = max(narrow, headingStyle.Width(h.Title)+16)
		}
		headings, room = append(headings, h), room-h.Box.W
	}
	return headings, room / bars
}

var headingStyle = paint.Style{Size: 11.5, Bold: true, Align: paint.Right}

func (f Ranking) heading(column measure.Column) string {
	if column.IsDetail {
		return column.Measure.Detail.Heading
	}
	if scores := f.Ranking().Of(column.Measure); scores != nil && scores.Heading != "" {
		return scores.Heading
	}
	return column.Measure.Heading
}

// Draw implements Figure.
func (f Ranking) Draw(_ context.Context, c paint.Canvas) error {
	rows := f.Sorted()
	shown, headings := f.Layout(c.Bounds, rows)
	drawHeader(c)
	for i := shown.First; shown.Shows(i); i++ {
		c.HLine(0, c.Bounds.W, shown.Box(i).Bottom(), 1, c.Panel)
	}
	f.drawNames(c, shown, rows)
	f.drawHeading(c, headings[0], 0)
	for _, h := range headings[1:] {
		f.drawColumn(c, h, shown, rows)
	}
	return nil
}

func (f Ranking) drawColumn(c paint.Canvas, h Heading, shown Rows, rows []onset.Row) {
	scores, right := f.Ranking().Of(h.Measure), h.Box.Right()-4
	if h.HasBar() {
		right = h.Box.X + 36
	}
	f.drawHeading(c, h, right)
	for i := shown.First; shown.Shows(i); i++ {
		y, score := shown.Box(i).Center().Y, rows[i].Score(h.Measure)
		style := paint.Style{Align: paint.Right}
		if score.Withheld {
			style.Ink = c.Warning
		} else if h.Measure.Bar && !score.StandsOut {
			style.Ink = c.Muted
		}
		c.Text(right, y, h.Text(score), style)
		if width := h.Box.Right() - right - 6; h.HasBar() && scores != nil && width > 8 {
			drawScore(c, paint.Rect{X: right + 5, Y: y - 4.5, W: width, H: 9}, scores, score)
		}
	}
}

// drawHeading writes a heading so that it ends where its numbers do, with an arrow if it sorts the table.
func (f Ranking) drawHeading(c paint.Canvas, h Heading, right float64) {
	style, x := headingStyle, right
	arrow := right - style.Width(h.Title) - 7
	switch {
	case h.Measure == nil:
		style.Align, x, arrow = paint.Left, 6, 13+style.Width(h.Title)
	case h.HasBar() && h.Title != h.Measure.Heading: // a longer one runs on over the bars
		style.Align, x, arrow = paint.Left, h.Box.X+14, h.Box.X+7
	}
	if h.Sort() == f.View.Sort {
		style.Ink = c.Accent
		tip := -2.5
		if descending := h.Measure != nil && h.Descending(); descending != f.View.Reversed {
			tip = 2.5
		}
		y := listHeader / 2.0
		c.Polygon([]paint.Point{{X: arrow - 4, Y: y - tip}, {X: arrow + 4, Y: y - tip}, {X: arrow, Y: y + tip}}, c.Accent)
	}
	c.Text(x, listHeader/2, h.Title, style)
}
