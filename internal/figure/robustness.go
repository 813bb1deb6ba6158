package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/onset"
)

// Robustness shows each channel's rank under other onsets, bands and baselines.
type Robustness struct {
	Result Ref[onset.Robustness]
	Alpha  float64
	List
}

// ShowRobustness returns the view at the latency that is shown.
func ShowRobustness(st *review.State) Shown {
	result := st.Robustness()
	shown := awaiting(result)
	if result.Value != nil {
		list, stale := newList(st)
		shown.Figure, shown.Stale = Robustness{RefTo(result.Value), st.Settings.Alpha, list}, shown.Stale || stale
	}
	return shown
}

// Sorted returns the rows, the most often on top first. InMap is the trace's index.
func (f Robustness) Sorted() []onset.Row {
	t := f.Result.Get()
	var rows []onset.Row
	for _, i := range t.Order(f.Alpha) {
		rows = append(rows, onset.Row{Trace: t.Map.Traces[i], InMap: i, Suspect: t.Map.Suspects[0][i]})
	}
	return rows
}

// Verdict says in a sentence which channels stay on top.
func (f Robustness) Verdict() string {
	t := f.Result.Get()
	var always []string
	best, of := 0, 0
	for _, row := range f.Sorted() {
		var onTop int
		if onTop, of = t.Count(row.InMap, f.Alpha); onTop >= best && onTop > 0 {
			best, always = onTop, append(always, row.Trace.Name)
		}
	}
	switch best {
	case 0:
		return "No channel is significant, and free of artefacts, under any of these choices."
	case of:
		return fmt.Sprintf("In the top %d for all %d: %s.", t.Top, of, phrase.List(always))
	}
	return fmt.Sprintf("At best, in the top %d for %d of %d: %s.", t.Top, best, of, phrase.List(always))
}

// Caption implements Figure.
func (f Robustness) Caption() string {
	t := f.Result.Get()
	return sentences(fmt.Sprintf("Rank by %s with one choice changed at a time; coloured where significant and in the top %d. "+
		"The late baseline runs from 15 to 5 s before onset.", t.Map.Title(0), t.Top), t.Map.Caption(f.Alpha), sentences(t.Map.WarningsAt()...))
}

// Layout lays the table out. Its axis counts variants.
func (f Robustness) Layout(bounds paint.Rect, rows []onset.Row) MapLayout {
	shown := FitRows(bounds.Inset(0, 52, 0, 2), f.View.First, len(rows), 16, 26)
	l := MapLayout{Rows: shown}
	l.Plot, l.Span.To = shown.Area.Inset(f.namesWidth(rows), 0, 42, 0), float64(len(f.Result.Get().Variants))
	return l
}

// Draw implements Figure.
func (f Robustness) Draw(_ context.Context, c paint.Canvas) error {
	t, rows := f.Result.Get(), f.Sorted()
	l := f.Layout(c.Bounds, rows)
	verdict := paint.Style{Size: 11.5, Bold: true}
	c.Text(6, 10, verdict.Fit(f.Verdict(), c.Bounds.W-10), verdict)
	f.drawNames(c, l.Rows, rows)
	c.Text(6, 42, "Rank by t", muted(c, small))
	scale := paint.Scale{Ramp: paint.Heat, Low: float64(t.Top) + 1, High: 1}
	width := l.Plot.W / l.Span.To
	choice := paint.Style{Size: min(10.5, max(7.5, width/3.9)), Align: paint.Middle}
	for k, v := range t.Variants {
		x := l.X(float64(k))
		if k == 0 || v.Kind != t.Variants[k-1].Kind {
			run := slices.IndexFunc(append(slices.Clone(t.Variants[k:]), onset.Variant{}), func(o onset.Variant) bool { return o.Kind != v.Kind })
			c.Text(x+width*float64(run)/2, 26, v.Kind, muted(c, smallMid))
			c.VLine(x-0.5, 22, l.Rows.Area.Y, 1, c.Grid)
		}
		if low, high, band := strings.Cut(v.Choice, "–"); band && choice.Width(v.Choice) > width-4 {
			c.Text(x+width/2, 37, low+"–", choice)
			c.Text(x+width/2, 46, high, choice)
		} else {
			c.Text(x+width/2, 42, v.Choice, choice)
		}
		for i := l.Rows.First; l.Rows.Shows(i); i++ {
			box := paint.Rect{X: x, Y: l.Rows.Box(i).Y, W: width, H: l.Rows.Height}.Inset(0, 0, 1, 1)
			text, plate, style := "–", c.Panel, muted(c, smallMid)
			if at := rows[i].InMap; v.Err == nil && v.Ranks[at] > 0 {
				if text = fmt.Sprint(v.Ranks[at]); v.P[at] >= f.Alpha {
					text = "n.s."
				} else if t.OnTop(k, at, f.Alpha) {
					plate = scale.Color(float64(v.Ranks[at]))
					style.Ink = inkOn(plate)
				}
			}
			c.Fill(box, plate)
			if at := rows[i].InMap; v.Err == nil && v.P[at] < f.Alpha && t.IsSuspect(k, at) {
				drawSuspectCell(c, box, text, signals.Suspicion{Reason: cmp.Or(v.Suspects[at].Reason, rows[i].Suspect.Reason)})
			} else {
				c.Text(box.Center().X, box.Center().Y, text, style)
			}
		}
	}
	c.Text(l.Plot.Right()+4, 42, fmt.Sprint("top ", t.Top), muted(c, small))
	for i := l.Rows.First; l.Rows.Shows(i); i++ {
		onTop, of := t.Count(rows[i].InMap, f.Alpha)
		c.Text(l.Plot.Right()+4, l.Rows.Box(i).Center().Y, fmt.Sprintf("%d/%d", onTop, of), paint.Style{Size: 11, Bold: onTop == of})
	}
	return nil
}
