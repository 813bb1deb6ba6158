package figure

import (
	"cmp"
	"context"
	"image/color"
	"slices"

	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
)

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
	Spikes Ref[interictal.Spikes]
	// Cautions name the contacts that were not searched, and the electrodes in doubt.
	Cautions string
}

// ShowRates returns the table for the recording on screen.
func ShowRates(st *review.State) Shown {
	found, err := st.Spikes()
	if err != nil {
		return Shown{Err: err}
	}
	list, stale := newList(st)
	list.View.First = st.View.Spikes.First
	return Shown{Figure: Rates{list, RefTo(found), st.SpikeCautions()}, Stale: stale}
}

// Caption implements Figure.
func (f Rates) Caption() string {
	return sentences("Events a minute on each channel.", f.Spikes.Get().Caption(), f.resectionCaption(), f.Cautions)
}

// Sorted returns the rows, the most spikes first. InMap is the trace's index.
func (f Rates) Sorted() []onset.Row {
	s := f.Spikes.Get()
	rows := make([]onset.Row, len(s.Traces))
	for i, d := range s.Traces {
		rows[i] = onset.Row{Trace: d, InMap: i, Suspect: s.Rates[0].Scores[i].Suspect}
	}
	slices.SortStableFunc(rows, func(a, b onset.Row) (order int) {
		for _, rates := range s.Rates {
			order = cmp.Or(order, rates.Measure.Compare(rates.Scores[a.InMap].Value, rates.Scores[b.InMap].Value))
		}
		return order
	})
	return rows
}

// Layout returns the rows that fit.
func (f Rates) Layout(bounds paint.Rect) Rows {
	return tableRows(bounds, f.View.First, len(f.Spikes.Get().Traces))
}

// Draw implements Figure.
func (f Rates) Draw(_ context.Context, c paint.Canvas) error {
	s, rows, shown := f.Spikes.Get(), f.Sorted(), f.Layout(c.Bounds)
	heading := paint.Style{Size: 11.5, Bold: true}
	drawHeader(c)
	c.Text(6, listHeader/2, "Channel", heading)
	f.drawNames(c, shown, rows)
	left := max(72, f.namesWidth(rows))
	width := (c.Bounds.W - left - scrollWidth - 2) / float64(len(s.Rates))
	for k, rates := range s.Rates {
		x, title := left+float64(k)*width, rates.Measure.FullHeading()
		if k > 0 && heading.Width(title) >= width-4 {
			title = rates.Measure.Heading
		}
		c.Text(x+4, listHeader/2, heading.Fit(title, width-4), heading)
		for i := shown.First; shown.Shows(i); i++ {
			score, y, style := rates.Scores[rows[i].InMap], shown.Box(i).Center().Y, paint.Style{Align: paint.Right}
			if !score.StandsOut {
				style.Ink = c.Muted
			}
			c.Text(x+34, y, rates.Measure.Text(score.Value), style)
			drawScore(c, paint.Rect{X: x + 39, Y: y - 4.5, W: width - 43, H: 9}, rates, score)
		}
	}
	return nil
}
