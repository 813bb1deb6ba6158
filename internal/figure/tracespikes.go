package figure

import (
	"slices"

	"ictus/analysis/spikes/detect"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/interictal"
)

// drawSpikes marks each event of the page on its dominant trace, or on the one that
// stands for it in another montage.
func (f Traces) drawSpikes(c paint.Canvas, l TraceLayout) {
	s := f.Spikes.Get()
	if s == nil || f.HideSpikes {
		return
	}
	rows := map[int]int{} // by the detection's trace, from 1
	names := signals.Names(f.Traces[l.Rows.First:][:l.Rows.Count])
	for i, d := range s.Traces {
		rows[i] = 1 + slices.Index(names, f.Montaged.Get().Counterpart(d))
	}
	events := s.Within(f.Page)
	last := map[int]float64{} // crowded events share a sign
	for _, e := range events {
		x, ink := l.X(e.Time), typeInk(c.Theme, e.Type)
		if x-last[e.Trace] < 1.5 {
			continue
		}
		if last[e.Trace] = x; e.Status == interictal.Rejected {
			ink = paint.Alpha(c.Muted, 0.5)
		}
		c.VLine(x, l.Plot.Y, l.Plot.Y+4, 1.5, ink)
		if rows[e.Trace] == 0 {
			continue
		}
		at := paint.Point{X: x, Y: l.Rows.Box(l.Rows.First + rows[e.Trace] - 1).Center().Y}
		switch {
		case len(events) > 400:
			c.Fill(paint.Rect{X: at.X - 1.5, Y: at.Y - 1.5, W: 3, H: 3}, ink)
		case e.Kind != detect.Spike:
			c.Frame(paint.Rect{X: at.X - 5, Y: at.Y - 5, W: 10, H: 10}, 1, ink)
		case e.Status == interictal.Rejected:
			c.Line(paint.Point{X: at.X - 5, Y: at.Y - 5}, paint.Point{X: at.X + 5, Y: at.Y + 5}, 1.4, c.Muted)
			c.Line(paint.Point{X: at.X - 5, Y: at.Y + 5}, paint.Point{X: at.X + 5, Y: at.Y - 5}, 1.4, c.Muted)
		case e.Status == interictal.Unreviewed:
			c.Ring(at, 7, 3.4, paint.Alpha(c.Background, 0.8))
			c.Ring(at, 7, 1.5, ink)
		default:
			c.Ring(at, 7, 3.2, ink)
		}
	}
}

// drawRateBars puts the spike rate beside each label.
func (f Traces) drawRateBars(c paint.Canvas, l TraceLayout) {
	rates, left := f.Spikes.Get().Rates[0], f.Gutter-barsWidth-3
	c.Text(left+barsWidth-2, l.Plot.Y-7, "spikes, to "+phrase.Plain(rates.Hottest)+"/min", muted(c, paint.Style{Size: 9.5, Align: paint.Right}))
	f.drawScoreBars(c, l, rates, left, barsWidth-2)
}
