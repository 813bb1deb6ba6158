package figure

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"

	"ictus/analysis/spikes/detect"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
)

func spikeCaption(s *review.Spikes) string {
	detector, threshold := "envelope", detect.DefaultEnvelopeThreshold
	if s.Recipe.Detector == casefile.TimeFrequency {
		detector, threshold = "time-frequency", detect.DefaultTimeFrequencyThreshold
	}
	return fmt.Sprintf("Spikes: %s detector, threshold %s, %s montage, %s of good signal; rejected events are left out.",
		detector, number(cmp.Or(s.Recipe.Threshold, threshold)), s.Recipe.Montage, Duration(60*s.Minutes()))
}

// rateScale is that of one of review.Kinds.
func rateScale(s *review.Spikes, kind int) paint.Scale {
	top := 1.0
	for _, rates := range s.Rates {
		top = max(top, highest(rates[kind:kind+1]))
	}
	return paint.Scale{Ramp: paint.Heat, High: math.Ceil(top), Unit: "/min"}
}

func drawRate(c paint.Canvas, box paint.Rect, scale paint.Scale, rate float64) {
	if !math.IsNaN(rate) {
		c.Fill(box, paint.Alpha(c.Grid, 0.55))
		box.W *= scale.Fraction(rate)
		c.Fill(box, scale.Color(rate))
	}
}

// typeInk is the colour of a type of spike, the same in every view.
func typeInk(t paint.Theme, id int) color.NRGBA {
	if id <= 0 {
		return t.Muted
	}
	inks := [][2]uint32{{0xd6336c, 0xff8fb3}, {0x0b7f96, 0x56cfe6}, {0xe07b00, 0xffb454}, {0x5f3dc4, 0xb197fc}, {0x2b8a3e, 0x69db7c}, {0x8a5a2b, 0xd9b694}, {0x1864ab, 0x74c0fc}}
	return t.Pick(inks[(id-1)%len(inks)][0], inks[(id-1)%len(inks)][1])
}

// Rates is the table of events a minute on each channel.
type Rates struct {
	List
	Spikes Same[review.Spikes]
}

// ShowRates returns the table for the recording on screen.
func ShowRates(st *review.State) Shown {
	found, err := st.Spikes()
	if err != nil {
		return Shown{Err: err}
	}
	list, stale := newList(st)
	list.View.First = st.View.Spikes.First
	return Shown{Figure: Rates{list, Refer(found)}, Stale: stale}
}

// Caption implements Figure.
func (f Rates) Caption() string {
	return sentences("Events a minute on each channel.", spikeCaption(f.Spikes.Get()), f.resectionCaption())
}

// Sorted returns the rows, the most spikes first. InMap is the trace's index.
func (f Rates) Sorted() []review.Row {
	s := f.Spikes.Get()
	rows := make([]review.Row, len(s.Traces))
	for i, d := range s.Traces {
		rows[i] = review.Row{Trace: d, InMap: i}
	}
	slices.SortStableFunc(rows, func(a, b review.Row) int { return slices.Compare(s.Rates[b.InMap], s.Rates[a.InMap]) })
	return rows
}

// Layout returns the rows that fit.
func (f Rates) Layout(bounds paint.Rect) Rows {
	return FitRows(bounds.Inset(0, listHeader, 0, 0), f.View.First, len(f.Spikes.Get().Traces), listRow, listRow+6)
}

// Draw implements Figure.
func (f Rates) Draw(_ context.Context, c paint.Canvas) error {
	s, rows, shown := f.Spikes.Get(), f.Sorted(), f.Layout(c.Bounds)
	heading := paint.Style{Size: 11.5, Bold: true}
	c.Fill(paint.Rect{W: c.Bounds.W, H: listHeader}, c.Panel)
	c.Text(6, listHeader/2, "Channel", heading)
	f.drawNames(c, shown, rows)
	left := max(72, f.namesWidth(rows))
	width := (c.Bounds.W - left - scrollWidth - 2) / float64(s.KindCount())
	for kind, title := range []string{"Spikes", "Gamma", "Ripples", "Fast ripples"}[:s.KindCount()] {
		x, scale := left+float64(kind)*width, rateScale(s, kind)
		if kind == 0 || heading.Width(title+"/min") < width-4 {
			title += "/min"
		}
		c.Text(x+4, listHeader/2, heading.Fit(title, width-4), heading)
		for i := shown.First; shown.Shows(i); i++ {
			rate, y, style := s.Rates[rows[i].InMap][kind], shown.Box(i).Center().Y, paint.Style{Align: paint.Right}
			if !(rate > 0) {
				style.Ink = c.Muted
			}
			c.Text(x+34, y, paint.Fixed(rate, 1), style)
			drawRate(c, paint.Rect{X: x + 39, Y: y - 4.5, W: width - 43, H: 9}, scale, rate)
		}
	}
	return nil
}

// drawSpikes marks each event of the page on its dominant trace, or on the one that
// stands for it in another montage.
func (f Traces) drawSpikes(c paint.Canvas, l TraceLayout) {
	s := f.Spikes.Get()
	if s == nil || f.HideSpikes {
		return
	}
	rows := map[int]int{} // by the detection's trace, from 1
	names := review.Names(f.Traces[l.Rows.First:][:l.Rows.Count])
	for i, d := range s.Traces {
		rows[i] = 1 + slices.Index(names, f.Source.Get().Standing(d))
	}
	events := s.Within(f.Page)
	last := map[int]float64{} // crowded events share a sign
	for _, e := range events {
		x, ink := l.X(e.Time), typeInk(c.Theme, e.Type)
		if x-last[e.Trace] < 1.5 {
			continue
		}
		if last[e.Trace] = x; e.Status == review.Rejected {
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
		case e.Status == review.Rejected:
			c.Line(paint.Point{X: at.X - 5, Y: at.Y - 5}, paint.Point{X: at.X + 5, Y: at.Y + 5}, 1.4, c.Muted)
			c.Line(paint.Point{X: at.X - 5, Y: at.Y + 5}, paint.Point{X: at.X + 5, Y: at.Y - 5}, 1.4, c.Muted)
		case e.Status == review.Unreviewed:
			c.Ring(at, 7, 3.4, paint.Alpha(c.Background, 0.8))
			c.Ring(at, 7, 1.5, ink)
		default:
			c.Ring(at, 7, 3.2, ink)
		}
	}
}

// drawRateBars puts the spike rate beside each label.
func (f Traces) drawRateBars(c paint.Canvas, l TraceLayout) {
	s := f.Spikes.Get()
	scale, left := rateScale(s, 0), f.Gutter-barsWidth-3
	c.Text(left+barsWidth-2, l.Plot.Y-7, "spikes, to "+number(scale.High)+"/min", muted(c, paint.Style{Size: 9.5, Align: paint.Right}))
	for i := l.Rows.First; l.Rows.Shows(i); i++ {
		if k := slices.Index(s.Stored.Traces, f.Traces[i].Name); k >= 0 {
			height := min(8, 0.7*l.Rows.Height)
			drawRate(c, paint.Rect{X: left, Y: l.Rows.Box(i).Center().Y - height/2, W: barsWidth - 2, H: height}, scale, s.Rates[k][0])
		}
	}
}
