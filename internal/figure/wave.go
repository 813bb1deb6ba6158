package figure

import (
	"image/color"
	"math"

	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// wave draws epochs in a box, all at one gain.
type wave struct {
	box paint.Rect
	// reach is the time shown on each side of the peak, in s.
	reach, rate float64
	// gain is in units a µV, downwards.
	gain float64
}

func (w wave) x(t float64) float64 { return w.box.X + w.box.W*(t+w.reach)/(2*w.reach) }

// line returns an epoch's row as a trace centred at the height y.
func (w wave) line(c paint.Canvas, row []float32, y, width float64, ink color.NRGBA) paint.Trace {
	columns := c.Pixels(w.box).Dx()
	e := signals.Reduce(row, float64(len(row)/2)-w.reach*w.rate, 2*w.reach*w.rate/float64(columns), columns)
	return paint.Trace{Low: e.Low, High: e.High, Y: y, Gain: w.gain, Width: width, Ink: ink}
}

// draw draws lines in the box, over a time axis and under a bar of a round voltage.
func (w wave) draw(c paint.Canvas, lines []paint.Trace) {
	tiny := muted(c, paint.Style{Size: 9.5, Align: paint.Middle})
	ticks := paint.Ticks(-0.85*w.reach, 0.85*w.reach, paint.Step(2*w.reach*44/w.box.W))
	for i, t := range ticks {
		text := phrase.Fixed(1000*t, 0)
		if i == len(ticks)-1 {
			text += " ms"
		}
		c.VLine(w.x(t), w.box.Y, w.box.Bottom(), 1, paint.Alpha(c.Grid, 0.7))
		c.Text(w.x(t), w.box.Bottom()+7, text, tiny)
	}
	c.Traces(w.box, lines)
	microvolts := paint.Step(min(14, w.box.H/6) / math.Abs(w.gain))
	up := phrase.If(w.gain < 0, ", + up", ", − up")
	c.VLine(w.box.Right()-2, w.box.Bottom()-microvolts*math.Abs(w.gain), w.box.Bottom(), 2, c.Ink)
	tiny.Align = paint.Right
	c.Tag(w.box.Right()-6, w.box.Bottom()-6, voltage(microvolts)+up, tiny, paint.Alpha(c.Background, 0.8))
}

// fit sets the gain at which a voltage takes some units.
func (w *wave) fit(microvolts, units float64, positiveUp bool) {
	if w.gain = units / max(microvolts, 1e-3); positiveUp {
		w.gain = -w.gain
	}
}

// peakOf returns the largest size of a row within 50 ms of its middle.
func peakOf(row []float32, rate float64) float64 {
	half, peak := min(int(0.05*rate), len(row)/2), 0.0
	for _, v := range row[len(row)/2-half : len(row)/2+half+1] {
		if size := math.Abs(float64(v)); size > peak {
			peak = size
		}
	}
	return peak
}
