package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/internal/study/summary"
)

// Summary is the table of all results by region and electrode, between what they
// agree on and the clinician's conclusion.
type Summary struct {
	Result     Ref[summary.Summary]
	Resection  Ref[imaging.Resection]
	Conclusion casefile.Conclusion
	View       casefile.SummaryView
	Selected   string
}

// ShowSummary returns the case's summary.
func ShowSummary(st *review.State) Shown {
	result, resection := st.Summary(), st.Resection()
	shown := Shown{Stale: result.Pending || resection.Pending, Err: result.Err}
	if result.Value != nil {
		shown.Figure = Summary{RefTo(result.Value), RefTo(resection.Value), st.Conclusion, st.View.Summary, st.View.Trace}
	}
	return shown
}

// Caption implements Figure.
func (f Summary) Caption() string {
	s := f.Result.Get()
	var rules []string
	for _, m := range s.Computed {
		rules = append(rules, m.InSummary.Rule)
	}
	text := "Values are those of each row's best channel"
	if s.Seizures > 1 {
		text += fmt.Sprintf(", as the median of %d seizures, which have a dot each; half must agree", s.Seizures)
	}
	text += ". A cell is shaded where " + strings.Join(rules, "; ") + ". The measures are not independent."
	if f.hasRegions() {
		text = sentences(text, anatomyCaption(s.Anatomy))
	}
	return sentences(text, List{Resection: f.Resection}.resectionCaption(), strings.Join(slices.Concat(s.Warnings, s.Notes), " "))
}

func (f Summary) hasRegions() bool {
	return slices.ContainsFunc(f.Result.Get().Rows, func(p summary.Row) bool { return p.Region != "" })
}

// Rows returns the rows: unless all are asked for, those that a measure points to
// or that are ticked.
func (f Summary) Rows() []summary.Row {
	all := f.Result.Get().Rows
	if f.View.All || all[0].Agree == 0 {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), func(p summary.Row) bool { return p.Agree == 0 && !f.Ticked(p) })
}

// Ticked reports whether a row is in the proposed onset zone.
func (f Summary) Ticked(p summary.Row) bool {
	return slices.Contains(f.Conclusion.Zone, p.Name())
}

// SummaryLayout says where the parts of a summary are.
type SummaryLayout struct {
	Rows
	// Columns has the x and width of each computed measure's column.
	Columns map[*measure.Measure]paint.Rect
	// Foot holds the conclusion.
	Foot paint.Rect

	agree                   paint.Rect
	verdict, zone, conclude []string
}

// TickWidth is that of the column of tick boxes.
const TickWidth = 22

const summaryLine = 15

// Layout gives words no more than a part of the height, so that a low pane keeps its table.
func (f Summary) Layout(bounds paint.Rect) SummaryLayout {
	s, share, width := f.Result.Get(), int(bounds.H/100), bounds.W-12
	l := SummaryLayout{verdict: FitLines(paint.Style{}, s.Verdict(), width, share+1)}
	if zone := f.Conclusion.Zone; len(zone) > 0 {
		l.zone = FitLines(paint.Style{Bold: true}, "Proposed onset zone: "+strings.Join(zone, ", "), width, share-1)
	}
	l.conclude = FitLines(paint.Style{}, f.Conclusion.Text, width, 3*share-5)
	if lines := len(l.zone) + len(l.conclude); lines > 0 {
		l.Foot = paint.Rect{W: bounds.W, H: float64(summaryLine*lines + 6)}
		l.Foot.Y = bounds.H - l.Foot.H
	}
	l.Rows = FitRows(bounds.Inset(0, float64(summaryLine*len(l.verdict)+4+listHeader), 0, l.Foot.H), f.View.First, len(f.Rows()), 27, 34)
	column := min(max((bounds.W-max(290, 0.36*bounds.W))/(float64(len(s.Computed))+0.4), 41), 220)
	l.agree = paint.Rect{X: bounds.W - scrollWidth - min(column, 64), W: min(column, 64)}
	l.Columns = map[*measure.Measure]paint.Rect{}
	for i, m := range s.Computed {
		l.Columns[m] = paint.Rect{X: l.agree.X - column*float64(len(s.Computed)-i), W: column}
	}
	return l
}

// MeasureAt returns the measure whose column is at x.
func (l SummaryLayout) MeasureAt(x float64) (*measure.Measure, bool) {
	for m, column := range l.Columns {
		if x >= column.X && x < column.Right() {
			return m, true
		}
	}
	return nil, false
}

// Draw implements Figure.
func (f Summary) Draw(_ context.Context, c paint.Canvas) error {
	l, rows := f.Layout(c.Bounds), f.Rows()
	write := func(top float64, lines []string, style paint.Style) {
		for i, line := range lines {
			c.Text(6, top+summaryLine*(float64(i)+0.5), line, style)
		}
	}
	write(1, l.verdict, paint.Style{})
	f.drawHeadings(c, l)
	for i := l.First; l.Shows(i); i++ {
		if c.Screen && f.Selected != "" && rows[i].Channel() == f.Selected {
			l.DrawSelection(c, i)
		}
		f.drawRow(c, l, l.Box(i), rows[i])
	}
	l.DrawScrollBar(c)
	c.Fill(l.Foot, c.Panel)
	write(l.Foot.Y+3, l.zone, paint.Style{Bold: true})
	write(l.Foot.Y+3+float64(summaryLine*len(l.zone)), l.conclude, paint.Style{})
	return nil
}

func (f Summary) drawHeadings(c paint.Canvas, l SummaryLayout) {
	y, style := l.Area.Y-listHeader/2, paint.Style{Size: 11.5, Bold: true}
	c.Fill(paint.Rect{Y: l.Area.Y - listHeader, W: c.Bounds.W, H: listHeader}, c.Panel)
	title := "Electrode"
	if f.hasRegions() {
		title = "Region"
	}
	if !c.Screen && l.Count < l.Total {
		title = fmt.Sprintf("%s (%d of %d rows)", title, l.Count, l.Total)
	}
	c.Text(TickWidth, y, title, style)
	style.Align = paint.Middle
	c.Text(l.agree.Center().X, y, "Agree", style)
	for _, m := range f.Result.Get().Computed {
		column := l.Columns[m]
		if style.Width(m.FullHeading()) < column.W-4 {
			c.Text(column.Center().X, y, m.FullHeading(), style)
			continue
		}
		for i, word := range m.InSummary.Wrapped {
			c.Text(column.Center().X, y-5+10*float64(i), word, paint.Style{Size: 9.5, Bold: true, Align: paint.Middle})
		}
	}
}

func (f Summary) drawRow(c paint.Canvas, l SummaryLayout, box paint.Rect, p summary.Row) {
	y, computed := box.Center().Y, f.Result.Get().Computed
	c.HLine(0, c.Bounds.W, box.Bottom(), 1, c.Grid)
	if f.Ticked(p) || c.Screen {
		drawTick(c, paint.Rect{X: 5, Y: y - 6, W: 12, H: 12}, f.Ticked(p), c.Accent)
	}
	room, name := l.Columns[computed[0]].X-TickWidth-3, paint.Style{Size: 11.5, Bold: f.Ticked(p)}
	title := cmp.Or(p.Region, p.Electrode, "No labelled region")
	if name.Width(title) > room {
		title = abbreviations.Replace(title)
	}
	c.Text(TickWidth, y-6, name.Fit(title, room), name)
	c.Text(TickWidth, y+6.5, small.Fit(cmp.Or(p.Channel(), "no contact"), room-20), muted(c, small))
	inside, known := p.Resected(f.Resection.Get())
	drawResected(c, TickWidth+room, y+6.5, inside, known)
	for _, m := range computed {
		drawCell(c, paint.Rect{X: l.Columns[m].X, Y: box.Y, W: l.Columns[m].W, H: box.H}.Inset(1, 2, 1, 1), p, m)
	}
	c.Text(l.agree.Center().X, y, fmt.Sprintf("%d of %d", p.Agree, p.Of), paint.Style{Size: 11.5, Bold: p.Agree > 0, Align: paint.Middle})
}

func drawCell(c paint.Canvas, box paint.Rect, p summary.Row, m *measure.Measure) {
	cell, center := p.Cells[m], box.Center()
	style, text := paint.Style{Size: 11.5, Bold: cell.SinglesOut, Align: paint.Middle, Ink: c.Muted}, p.Text(m)
	if m.FromOnset && style.Width(text) > box.W-4 { // the heading has the unit
		text = phrase.Signed(phrase.Number(cell.Value, 2))
	}
	if cell.SinglesOut {
		style.Ink = c.Ink
		c.Fill(box, c.Pick(0xfde0b4, 0x5c3d14))
	}
	if n := float64(len(cell.Evidence)); n > 1 && m.Scope != measure.OfSources {
		step := min(7, (box.W-4)/n)
		for i, e := range cell.Evidence {
			at := paint.Point{X: center.X + step*(float64(i)-(n-1)/2), Y: center.Y + 7.5}
			if radius := min(2.3, 0.45*step); e.SinglesOut {
				c.Disc(at, radius, c.Warning)
			} else {
				c.Ring(at, radius-0.4, 0.8, paint.Alpha(c.Muted, 0.7))
			}
		}
		center.Y -= 3.5
	}
	if m.Scope == measure.OfSources && style.Width(text) > box.W-2 {
		if style.Size, text = 10, cell.Best().Text(); len(cell.Evidence) > 1 {
			c.Text(center.X, center.Y+6, fmt.Sprintf("+%d", len(cell.Evidence)-1), style)
			center.Y -= 5
		}
	}
	c.Text(center.X, center.Y, style.Fit(text, box.W-2), style)
}
