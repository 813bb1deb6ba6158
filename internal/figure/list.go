package figure

import (
	"image/color"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

// List is what the ranked views share: the results, their order and the scroll.
type List struct {
	Results
	View     casefile.ResultView
	Selected string
	// Resection, where there is one, has each row say whether it lies inside.
	Resection Ref[imaging.Resection]
	// Order, where set, names the rows in an order that overrides the View's.
	Order []string
}

// showList returns a ranked view, which needs the results that has accepts.
func showList(st *review.State, has func(onset.Ranking) bool, build func(List) Figure) Shown {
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
	view := st.View.Results
	view.Latency = 0 // the results hold it
	return List{View: view, Selected: st.AnalysedTrace(st.View.Trace), Resection: RefTo(resection.Value)}, resection.Pending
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
func (l List) Sorted() []onset.Row {
	rows := l.Ranking().Sorted(l.View.Sort, l.View.Reversed)
	if l.Order != nil {
		slices.SortFunc(rows, func(a, b onset.Row) int {
			return slices.Index(l.Order, a.Trace.Name) - slices.Index(l.Order, b.Trace.Name)
		})
	}
	return rows
}

const (
	listHeader = 22
	listRow    = 18
)

// tableRows fits a table's rows under its header.
func tableRows(bounds paint.Rect, first, total int) Rows {
	return FitRows(bounds.Inset(0, listHeader, 0, 0), first, total, listRow, listRow+6)
}

// drawHeader draws the plate of a table's headings.
func drawHeader(c paint.Canvas) { c.Fill(paint.Rect{W: c.Bounds.W, H: listHeader}, c.Panel) }

// rowNameWidth is the room for the longest name.
func rowNameWidth(rows []onset.Row) float64 {
	traces := make([]eeg.Derivation, len(rows))
	for i, row := range rows {
		traces[i] = row.Trace
	}
	return nameWidth(traces)
}

// namesWidth is that of the column of names, with their tags and what it says of the resection.
func (l List) namesWidth(rows []onset.Row) float64 {
	if l.Resection.Get() != nil {
		return rowNameWidth(rows) + tagsWidth(rows) + 28
	}
	return rowNameWidth(rows) + tagsWidth(rows) + 12
}

// drawNames highlights the selected row and names them all.
func (l List) drawNames(c paint.Canvas, shown Rows, rows []onset.Row) {
	width, right := rowNameWidth(rows), l.namesWidth(rows)-3
	for i := shown.First; shown.Shows(i); i++ {
		style := paint.Style{Size: min(12, shown.Height-2)}
		if rows[i].Suspect.IsOpen() {
			c.Fill(shown.Box(i), suspectShade(c.Theme))
		}
		style.Bold = rows[i].Trace.Name == l.Selected && c.Screen
		if style.Bold {
			shown.DrawSelection(c, i)
		}
		c.Text(6, shown.Box(i).Center().Y, style.Fit(rows[i].Trace.Name, width), style)
		if tag := rowTag(rows[i]); tag != "" {
			c.Text(width+9, shown.Box(i).Center().Y, tag, tagStyle(c.Theme, rows[i].Suspect))
		}
		if r := l.Resection.Get(); r != nil {
			inside, known := r.Includes(rows[i].Trace)
			drawResected(c, right, shown.Box(i).Center().Y, inside, known)
		}
	}
	shown.DrawScrollBar(c)
}
