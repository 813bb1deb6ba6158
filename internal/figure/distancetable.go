package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/depth"
)

// DistanceTable lists the distances, those of correlating components first.
type DistanceTable struct {
	Distances
	First int
}

// ShowDistanceTable returns the list.
func ShowDistanceTable(st *review.State) Shown {
	shown := ShowDistances(st)
	if plots, ok := shown.Figure.(Distances); ok {
		shown.Figure = DistanceTable{plots, st.View.Depth.FirstDistance}
	}
	return shown
}

// Caption implements Figure.
func (f DistanceTable) Caption() string { return f.method() }

// Sorted returns the rows.
func (f DistanceTable) Sorted() []depth.Distance {
	rows := slices.Clone(f.Result.Get().Rows)
	slices.SortStableFunc(rows, func(a, b depth.Distance) int {
		return cmp.Or(min(b.Partners, 1)-min(a.Partners, 1), cmp.Compare(a.MM, b.MM))
	})
	return rows
}

// Layout returns the rows that fit.
func (f DistanceTable) Layout(bounds paint.Rect) Rows {
	return tableRows(bounds, f.First, len(f.Result.Get().Rows))
}

// distanceColumn is shown in a table at least as wide as it needs.
type distanceColumn struct {
	title        string
	share, needs float64
	align        paint.Align
	text         func(depth.Distance) string
}

var distanceColumns = []distanceColumn{
	{"Component", 82, 0, paint.Left, func(d depth.Distance) string { return SurfaceName(d.Modality) + " " + d.Finding.Name }},
	{"Band", 42, 0, paint.Left, func(d depth.Distance) string { return depth.BandName(d.Band) }},
	{"Epoch", 42, 400, paint.Left, func(d depth.Distance) string { return phrase.Plain(d.Epoch) + " s" }},
	{"Montage", 56, 400, paint.Left, func(d depth.Distance) string { return string(d.Montage) }},
	{"Correlates with", 108, 0, paint.Left, func(d depth.Distance) string {
		if d.Partners > 1 {
			return fmt.Sprintf("%s +%d", d.Contact, d.Partners-1)
		}
		return []string{"none", d.Contact}[d.Partners]
	}},
	{"Map", 48, 700, paint.Left, func(d depth.Distance) string { return cmp.Or(d.Pattern, "–") }},
	{"Dipole's region", 170, 700, paint.Left, func(d depth.Distance) string { return d.Finding.Region }},
	{"Fit", 38, 0, paint.Right, func(d depth.Distance) string { return percent(d.Finding.Dipole.Fit) }},
	{"mm", 34, 0, paint.Right, func(d depth.Distance) string { return phrase.Fixed(d.MM, 0) }},
}

// Draw implements Figure.
func (f DistanceTable) Draw(_ context.Context, c paint.Canvas) error {
	if f.drawNothing(c) {
		return nil
	}
	sorted, rows := f.Sorted(), f.Layout(c.Bounds)
	drawHeader(c)
	for i := rows.First; rows.Shows(i); i++ {
		if c.HLine(0, c.Bounds.W, rows.Box(i).Bottom(), 1, c.Panel); c.Screen && f.selects(sorted[i]) {
			rows.DrawSelection(c, i)
		}
	}
	columns := slices.DeleteFunc(slices.Clone(distanceColumns), func(k distanceColumn) bool { return k.needs > c.Bounds.W })
	x, shares := 6.0, 0.0
	for _, k := range columns {
		shares += k.share
	}
	for _, k := range columns {
		width := (c.Bounds.W - scrollWidth - 10) * k.share / shares
		at, heading := x+width*float64(k.align), paint.Style{Size: 11.5, Bold: true, Align: k.align}
		c.Text(at, listHeader/2, heading.Fit(k.title, width-3), heading)
		for i := rows.First; rows.Shows(i); i++ {
			style := paint.Style{Size: 11.5, Align: k.align}
			if sorted[i].Partners == 0 {
				style.Ink = c.Muted
			}
			c.Text(at, rows.Box(i).Center().Y, style.Fit(k.text(sorted[i]), width-3), style)
		}
		x += width
	}
	rows.DrawScrollBar(c)
	return nil
}
