package figure

import (
	"context"
	"image/color"
	"math"
	"slices"

	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
)

// List is what the ranked views share: the results, their order and the scroll.
type List struct {
	Results
	View     casefile.ResultView
	Selected string
	// Resection, where there is one, has each row say whether it lies inside.
	Resection Same[review.Resection]
	// Order, where set, names the rows in an order that overrides the View's.
	Order []string
}

// showList returns a ranked view, which needs the results that has accepts.
func showList(st *review.State, has func(review.Ranking) bool, build func(List) Figure) Shown {
	r, err := st.Ranking()
	if !has(r) {
		return Shown{Stale: r.Stale, Err: err}
	}
	list, stale := newList(st)
	list.Results = results(r)
	return Shown{Figure: build(list), Stale: r.Stale || stale, Err: err}
}

// newList returns a list with no results yet, and whether it is stale.
func newList(st *review.State) (List, bool) {
	resection := st.Resection()
	return List{View: st.View.Results, Selected: st.View.Trace, Resection: Refer(resection.Value)}, resection.Pending
}

func (l List) resectionCaption() string {
	if l.Resection.Get() == nil {
		return ""
	}
	return "In or out: of the resection."
}

// resectedInk is the colour of the resection, wherever it is shown.
func resectedInk(t paint.Theme) color.NRGBA { return t.Pick(0xc2188f, 0xff7ad0) }

// drawResected writes in or out, ending at x.
func drawResected(c paint.Canvas, x, y float64, inside, known bool) {
	if style := (paint.Style{Size: 9.5, Bold: true, Align: paint.Right, Ink: resectedInk(c.Theme)}); inside {
		c.Text(x, y, "in", style)
	} else if style.Bold, style.Ink = false, c.Muted; known {
		c.Text(x, y, "out", style)
	}
}

// Sorted returns the rows in the order shown.
func (l List) Sorted() []review.Row {
	rows := l.Ranking().Sorted(l.View.Sort, l.View.Reversed)
	if l.Order != nil {
		slices.SortFunc(rows, func(a, b review.Row) int {
			return slices.Index(l.Order, a.Trace.Name) - slices.Index(l.Order, b.Trace.Name)
		})
	}
	return rows
}

const (
	listHeader = 22
	listRow    = 18
)

// listNames is the width of the column of names.
func listNames(rows []review.Row) float64 {
	width := 56.0
	for _, row := range rows {
		width = max(width, paint.Style{Bold: true}.Width(row.Trace.Name))
	}
	return math.Ceil(min(width, 150)) + 12
}

func (l List) namesWidth(rows []review.Row) float64 {
	if l.Resection.Get() != nil {
		return listNames(rows) + 16
	}
	return listNames(rows)
}

// drawNames highlights the selected row and names them all.
func (l List) drawNames(c paint.Canvas, shown Rows, rows []review.Row) {
	width := listNames(rows) - 12
	for i := shown.First; shown.Shows(i); i++ {
		style := paint.Style{Size: min(12, shown.Height-2)}
		if style.Bold = rows[i].Trace.Name == l.Selected && c.Screen; style.Bold {
			shown.DrawSelection(c, i)
		}
		c.Text(6, shown.Box(i).Center().Y, style.Fit(rows[i].Trace.Name, width), style)
		if r := l.Resection.Get(); r != nil {
			inside, known := r.Holds(rows[i].Trace)
			drawResected(c, l.namesWidth(rows)-3, shown.Box(i).Center().Y, inside, known)
		}
	}
	shown.DrawScrollBar(c)
}

// Ranking is the sortable table of results.
type Ranking struct{ List }

// ShowRanking returns the table for the selected seizure.
func ShowRanking(st *review.State) Shown {
	return showList(st, func(r review.Ranking) bool { return !r.Empty() }, func(l List) Figure { return Ranking{l} })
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
func (f Ranking) Layout(bounds paint.Rect, rows []review.Row) (Rows, []Heading) {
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
	return FitRows(bounds.Inset(0, listHeader, 0, 0), f.View.First, len(rows), listRow, listRow+6), headings
}

// tHeading names the latency, unless that is the onset.
func (f Ranking) tHeading() string {
	if r := f.Ranking(); r.Map != nil && r.Latency > 0 {
		return "t " + paint.Signed(number(r.Map.Inputs.Latencies[r.Latency])) + " s"
	}
	return "t"
}

// Draw implements Figure.
func (f Ranking) Draw(_ context.Context, c paint.Canvas) error {
	r, rows := f.Ranking(), f.Sorted()
	shown, headings := f.Layout(c.Bounds, rows)
	c.Fill(paint.Rect{W: c.Bounds.W, H: listHeader}, c.Panel)
	for i := shown.First; shown.Shows(i); i++ {
		c.HLine(0, c.Bounds.W, shown.Box(i).Bottom(), 1, c.Panel)
	}
	f.drawNames(c, shown, rows)
	t, index := tMeasure(r), indexMeasure(r)
	for _, h := range headings {
		bar := map[casefile.Column]measure{casefile.ByT: t, casefile.ByIndex: index}[h.Column]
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

func cell(row review.Row, column casefile.Column) string {
	value := row.Value(column)
	switch {
	case column == casefile.ByDetection && row.Edited:
		return "*" + cell(review.Row{Detection: value}, column)
	case math.IsNaN(value):
		return "–"
	case column == casefile.ByP:
		return PText(value)
	case column == casefile.ByIndex:
		return paint.Fixed(value, 2)
	case column == casefile.ByDelay:
		return number(value) + " s"
	case column == casefile.ByDetection:
		return Seconds(value, 2)
	}
	return paint.Fixed(value, 1)
}
