package figure

import (
	"cmp"
	"context"
	"fmt"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/onset"
)

// Recruitment lists the channels in the order in which they join the seizure, with their patterns.
type Recruitment struct{ List }

// ShowRecruitment returns the order of recruitment of the selected seizure.
func ShowRecruitment(st *review.State) Shown {
	shown := showList(st, func(r onset.Ranking) bool { return r.Recruitments != nil && !r.Empty() }, func(l List) Figure {
		l.View.Sort, l.View.Reversed = onset.Recruited.Sort(), false
		return Recruitment{l}
	})
	if shown.Err != nil {
		shown.Err = st.Recruitments().Err // what the others lack is no matter here
	}
	return shown
}

// Warnings lists what weakens the order.
func (f Recruitment) Warnings() string {
	r := f.Ranking()
	return sentences(r.Recruitments.DifferenceFrom(r.EI), sentences(r.Recruitments.Warnings()...), r.Cautions)
}

// Caption implements Figure.
func (f Recruitment) Caption() string {
	r := f.Ranking()
	return sentences(f.Warnings(), r.Recruitments.Caption(), "Patterns are suggestions, and ≤ means that time or earlier.", f.resectionCaption())
}

// The height of the sentence over the table, and the widths of its columns.
const startHeight, rankWidth, timeWidth, patternWidth = 20, 26, 66, 138

// Layout lays the table out. Its axis is that of the time line, which a narrow table has no room for.
func (f Recruitment) Layout(bounds paint.Rect, rows []onset.Row) MapLayout {
	shown := tableRows(bounds.Inset(0, startHeight, 0, 0), f.View.First, len(rows))
	plot := shown.Area.Inset(f.namesWidth(rows)+rankWidth+timeWidth+patternWidth+16, 0, scrollWidth+12, 0)
	plot.H = shown.Height * float64(shown.Count)
	r := f.Ranking().Recruitments
	span := r.Span
	if order := r.Order(); len(order) > 0 {
		span.From, span.To = min(r.Onset, r.Each[order[0]].Time)-1, max(r.Onset+3, r.Each[order[len(order)-1]].Time)+1
	}
	return MapLayout{Axis{span, plot}, shown}
}

// Draw implements Figure.
func (f Recruitment) Draw(_ context.Context, c paint.Canvas) error {
	r, rows := f.Ranking().Recruitments, f.Sorted()
	l := f.Layout(c.Bounds, rows)
	bold := paint.Style{Size: 11.5, Bold: true}
	c.Text(6, startHeight/2, bold.Fit(cmp.Or(r.Start(), "No channel is recruited."), c.Bounds.W-10), bold)
	c.Fill(paint.Rect{Y: startHeight, W: c.Bounds.W, H: listHeader}, c.Panel)
	rankX := f.namesWidth(rows) + rankWidth
	timeX, y := rankX+timeWidth, startHeight+listHeader/2.0
	c.Text(6, y, "Channel", bold)
	c.Text(rankX, y, "Rank", headingStyle)
	c.Text(timeX, y, "Recruited", headingStyle)
	c.Text(timeX+10, y, "Pattern", bold)
	hasLine := l.Plot.W >= 50
	patternRoom := c.Bounds.W - timeX - 12 - scrollWidth
	if hasLine {
		patternRoom = patternWidth
		l.drawSeconds(c, y, r.Onset, true)
		c.VLine(l.X(r.Onset), l.Plot.Y, l.Plot.Bottom(), 1, MarkColor(c.Theme, review.Event{ID: 1, Kind: casefile.Onset}))
	}
	f.drawNames(c, l.Rows, rows)
	for row := l.Rows.First; l.Rows.Shows(row); row++ {
		box, i := l.Rows.Box(row), rows[row].InRecruitments
		c.HLine(0, c.Bounds.W, box.Bottom(), 1, c.Panel)
		if i < 0 {
			continue
		}
		each, y := r.Each[i], box.Center().Y
		right := paint.Style{Align: paint.Right, Ink: recruitmentInk(c.Theme, r, i)}
		c.Text(timeX, y, r.TimeText(i), right)
		switch {
		case each.Recruited():
			c.Text(rankX, y, fmt.Sprint(each.Rank), muted(c, right))
			c.Text(timeX+10, y, small.Fit(each.Pattern.Phrase(), patternRoom), small)
		case each.Judged:
			c.Text(timeX+10, y, "not recruited", muted(c, small))
		default:
			c.Text(timeX+10, y, "not judged", muted(c, small))
		}
		if each.Recruited() && hasLine {
			c.HLine(l.X(each.Time), l.Plot.Right(), y, 3, paint.Alpha(right.Ink, 0.2))
			drawTriangle(c, paint.Point{X: l.X(each.Time), Y: y + 3}, 7, right.Ink)
		}
	}
	return nil
}
