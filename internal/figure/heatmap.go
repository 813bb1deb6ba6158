package figure

import (
	"context"
	"image/color"
	"math"

	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/onset"
)

// mapRow is the least height of a row in the maps of all channels.
const mapRow = 13

// MapLayout says where the parts of a channel-by-time map are.
type MapLayout struct {
	Axis
	Rows Rows
}

func (l List) mapLayout(bounds paint.Rect, rows []onset.Row, span eeg.Span) MapLayout {
	shown := FitRows(bounds.Inset(0, listHeader, 0, 2), l.View.First, len(rows), mapRow, 40)
	plot := shown.Area.Inset(l.namesWidth(rows), 0, rightMargin, 0)
	plot.H = shown.Height * float64(shown.Count)
	return MapLayout{Axis{span, plot}, shown}
}

// cellOf returns the part of a row that lies in the plot.
func (l MapLayout) cellOf(row int) paint.Rect {
	box := l.Rows.Box(row)
	return paint.Rect{X: l.Plot.X, Y: box.Y, W: l.Plot.W, H: box.H}
}

// drawColorBar returns the height at which it ends.
func (l MapLayout) drawColorBar(c paint.Canvas, scale paint.Scale) float64 {
	bar := paint.Rect{X: l.Plot.Right() + 9, Y: l.Plot.Y + 20, W: 10, H: min(160, max(20, l.Rows.Area.H-50))}
	c.ColorBar(bar, scale)
	return bar.Bottom()
}

// HeatMap is t for each channel at each latency.
type HeatMap struct{ List }

// ShowHeatMap returns the heat map of the selected seizure.
func ShowHeatMap(st *review.State) Shown {
	return showList(st, func(r onset.Ranking) bool { return r.Map != nil }, func(l List) Figure { return HeatMap{l} })
}

// Caption implements Figure.
func (f HeatMap) Caption() string {
	r := f.Ranking()
	return sentences(append([]string{windowCaption(r.Map) + "; grey is not significant, and ? is suspect of an artefact.", r.Map.Caption(r.Alpha)}, r.Warnings()...)...)
}

func windowCaption(m *onset.Map) string {
	return "t in the " + phrase.Plain(m.Inputs.Seconds) + " s after each latency"
}

// Layout lays the map out. Its axis counts latencies, not seconds.
func (f HeatMap) Layout(bounds paint.Rect, rows []onset.Row) MapLayout {
	return f.mapLayout(bounds, rows, eeg.Span{To: float64(len(f.Ranking().Map.T))})
}

// Draw implements Figure.
func (f HeatMap) Draw(_ context.Context, c paint.Canvas) error {
	r, rows := f.Ranking(), f.Sorted()
	l, scale := f.Layout(c.Bounds, rows), paint.Scale{Ramp: paint.Heat, High: onset.HottestT(r.Map.T...), Unit: onset.T.Unit}
	f.drawNames(c, l.Rows, rows)
	c.Text(6, listHeader/2, "s from onset", muted(c, small))
	width := l.Plot.W / float64(len(r.Map.T))
	every := int(math.Ceil(26 / width))
	for k, latency := range r.Map.Inputs.Latencies {
		x := l.X(float64(k))
		if k%every == 0 {
			c.Text(x+width/2, listHeader/2, phrase.Signed(phrase.Plain(latency)), smallMid)
		}
		for i := l.Rows.First; l.Rows.Shows(i); i++ {
			if at := rows[i].InMap; at >= 0 {
				box := paint.Rect{X: x, Y: l.Rows.Box(i).Y, W: width, H: l.Rows.Height}
				drawT(c, box.Inset(0, 0, 1, 1), r.Map.T[k][at], r.Map.Significant(k, at, r.Alpha), scale)
				if suspect := r.Map.Suspects[k][at]; suspect.IsOpen() && r.Map.P[k][at] < r.Alpha {
					drawSuspectCell(c, box.Inset(0, 0, 1, 1), phrase.Fixed(r.Map.T[k][at], 0), suspect)
				}
			}
		}
	}
	if c.Screen {
		c.Frame(paint.Rect{X: l.X(float64(r.Latency)) - 1, Y: 2, W: width + 1, H: l.Plot.Bottom() - 1}, 1, c.Accent)
	}
	y := l.drawColorBar(c, scale) + 12
	c.Fill(paint.Rect{X: l.Plot.Right() + 9, Y: y, W: 10, H: 10}, c.Grid)
	c.Text(l.Plot.Right()+24, y+5, "n.s.", small)
	return nil
}

// drawT fills a cell with the colour of a t value, and writes it where it fits.
func drawT(c paint.Canvas, box paint.Rect, t float64, significant bool, scale paint.Scale) {
	plate, style := c.Grid, muted(c, paint.Style{Size: 9.5, Align: paint.Middle})
	switch {
	case math.IsNaN(t):
		plate = c.Background
	case significant:
		plate = scale.Color(t)
		style.Ink = inkOn(plate)
	}
	c.Fill(box, plate)
	if box.W >= 18 && box.H >= 11 && (significant || math.IsNaN(t)) {
		c.Text(box.Center().X, box.Center().Y, phrase.Fixed(t, 0), style)
	}
}

// inkOn returns black or white, whichever reads on the plate.
func inkOn(plate color.NRGBA) color.NRGBA {
	if color.GrayModel.Convert(plate).(color.Gray).Y > 135 {
		return paint.RGB(0x101010)
	}
	return paint.RGB(0xffffff)
}
