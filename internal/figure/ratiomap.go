package figure

import (
	"context"
	"image/color"
	"math"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/measure"
	"ictus/internal/review"
	"ictus/internal/study/onset"
)

// RatioMap is each channel's energy ratio through time, with its detection.
type RatioMap struct{ List }

// ShowRatioMap returns the energy ratios of the selected seizure.
func ShowRatioMap(st *review.State) Shown {
	shown := showList(st, func(r onset.Ranking) bool { return r.EI != nil }, func(l List) Figure { return RatioMap{l} })
	if shown.Err != nil {
		shown.Err = st.EI().Err // what the map lacks is no matter here
	}
	return shown
}

// Caption implements Figure.
func (f RatioMap) Caption() string {
	r := f.Ranking()
	return sentences("Energy ratio (ER), 12.4–97 Hz over 3.5–12.4 Hz, "+string(r.EI.Montage)+" montage; circles are detections.",
		r.EI.Caption(r.Onset), sentences(r.EI.AllWarnings()...), r.Cautions)
}

// Layout lays the map out.
func (f RatioMap) Layout(bounds paint.Rect, rows []onset.Row) MapLayout {
	return f.mapLayout(bounds, rows, f.Ranking().EI.Span)
}

// Draw implements Figure.
func (f RatioMap) Draw(_ context.Context, c paint.Canvas) error {
	r, rows := f.Ranking(), f.Sorted()
	x, l := r.EI, f.Layout(c.Bounds, rows)
	// Ratios span decades, so the colours follow their logarithm.
	scale := paint.Scale{Ramp: paint.Power, Low: 0.1, High: paint.Step(max(2, measure.Highest(x.Values...))), Unit: "ER", Log: true}
	f.drawNames(c, l.Rows, rows)
	Timeline{Origin: r.Onset, HasOnset: true}.drawRelative(c, l.Axis, listHeader/2)
	inks := make([][]color.NRGBA, l.Rows.Count)
	for i, row := range rows[l.Rows.First:][:l.Rows.Count] {
		if row.InEI < 0 {
			continue
		}
		inks[i] = make([]color.NRGBA, len(x.Values[row.InEI]))
		for k, v := range x.Values[row.InEI] {
			if inks[i][k] = c.Grid; !math.IsNaN(v) {
				inks[i][k] = scale.Color(v)
			}
		}
	}
	c.Shade(l.Plot, func(v float64) func(float64) color.NRGBA {
		row := inks[int(v*float64(len(inks)))]
		return func(u float64) color.NRGBA {
			if k := x.Window(x.Span.From + u*x.Span.Duration()); k >= 0 && k < len(row) {
				return row[k]
			}
			return c.Background
		}
	})
	for i := l.Rows.First; l.Rows.Shows(i + 1); i++ {
		c.HLine(l.Plot.X, l.Plot.Right(), l.cellOf(i).Bottom()-0.5, 1, c.Background)
	}
	if x.Span.Contains(r.Onset) {
		c.VLine(l.X(r.Onset), l.Plot.Y-3, l.Plot.Bottom(), 1, MarkColor(c.Theme, review.Event{ID: 1, Kind: casefile.Onset}))
	}
	for i := l.Rows.First; l.Rows.Shows(i); i++ {
		if score := rows[i].Score(onset.EI); !math.IsNaN(score.Detail) {
			center, fill := paint.Point{X: l.X(r.Onset + score.Detail), Y: l.Rows.Box(i).Center().Y}, paint.RGB(0xffffff)
			if score.Edited {
				fill = paint.RGB(0xff8a3d)
			}
			c.Disc(center, 5, paint.RGB(0x101010))
			c.Disc(center, 3.7, fill)
		}
	}
	l.drawColorBar(c, scale)
	return nil
}
