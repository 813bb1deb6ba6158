package figure

import (
	"context"
	"fmt"
	"image/color"
	"math"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/spectrogram"
)

// TimeFreq is the time-frequency map of the page.
type TimeFreq struct {
	Timeline
	Result Ref[spectrogram.TimeFreq]
	Top    float64
	Band   eeg.Band
	Events []review.Event
}

// ShowTimeFreq returns the map of the selected trace or electrode.
func ShowTimeFreq(st *review.State) Shown {
	result := st.TimeFreq()
	montaged, err := st.Montaged()
	if err != nil || result.Value == nil {
		return awaiting(result)
	}
	f := TimeFreq{Timeline: NewTimeline(st, montaged), Result: RefTo(result.Value), Top: st.View.TimeFreq.Top, Band: st.Settings.Band}
	for _, m := range eventsIn(st.RecordingMarks(), f.Page) {
		if m.Kind.OfSeizure() || m.Kind == casefile.Bad && len(m.Channels) == 0 {
			f.Events = append(f.Events, m)
		}
	}
	// With no trace selected the map follows the ranking, and waits for it too.
	ranking, _ := st.Ranking()
	return Shown{Figure: f, Stale: result.Pending || (st.View.Trace == "" && ranking.Stale)}
}

// Scale returns the map's colours.
func (f TimeFreq) Scale() paint.Scale {
	if f.Result.Get().Inputs.ZScore {
		return paint.Scale{Ramp: paint.Power, Low: -1, High: f.Top, Unit: "z"}
	}
	return paint.Scale{Ramp: paint.Power, Low: -10, High: f.Top, Unit: "dB"}
}

func (f TimeFreq) reference() string {
	if len(f.Result.Get().Inputs.Baseline) == 0 {
		return "page median"
	}
	return "baseline"
}

// Caption implements Figure.
func (f TimeFreq) Caption() string {
	in := f.Result.Get().Inputs
	of := in.Title
	if in.Mean {
		of = "the mean of " + of
	}
	hz := f.Result.Get().Frequencies
	return fmt.Sprintf("Time-frequency map of %s: %.0f–%.0f Hz, Morlet, %s cycles, %s against the %s.",
		of, hz[0], hz[len(hz)-1], phrase.Plain(in.Cycles), f.Scale().Unit, f.reference())
}

// TimeFreqLayout says where the parts of the map are. It has a row for each trace.
type TimeFreqLayout struct {
	Axis
	Rows      Rows
	Low, High float64 // Hz, at the foot and head of a row
}

// Layout lays the map out in the bounds.
func (f TimeFreq) Layout(bounds paint.Rect) TimeFreqLayout {
	tf := f.Result.Get()
	axis := f.Axis(bounds, 4, 17)
	return TimeFreqLayout{axis, FitRows(axis.Plot, 0, len(tf.Maps), 1e-3, math.Inf(1)), tf.Frequencies[0], tf.Frequencies[len(tf.Frequencies)-1]}
}

// Y returns the height of a frequency in a row.
func (l TimeFreqLayout) Y(row int, hz float64) float64 {
	box := l.Rows.Box(row)
	return box.Bottom() - box.H*min(max(math.Log(hz/l.Low)/math.Log(l.High/l.Low), 0), 1)
}

// Frequency returns the frequency at a height, kept within a row.
func (l TimeFreqLayout) Frequency(row int, y float64) float64 {
	box := l.Rows.Box(row)
	return l.Low * math.Pow(l.High/l.Low, min(max((box.Bottom()-y)/box.H, 0), 1))
}

// Value returns what a row shows at a time and a frequency.
func (f TimeFreq) Value(row int, t, hz float64) float64 {
	tf := f.Result.Get()
	last := len(tf.Frequencies) - 1
	return f.sampler(row, math.Log(hz/tf.Frequencies[0])/math.Log(tf.Frequencies[last]/tf.Frequencies[0]))(t)
}

// sampler interpolates a row at a fraction of its height, counted from its foot.
func (f TimeFreq) sampler(row int, height float64) func(t float64) float64 {
	tf := f.Result.Get()
	split := func(position float64, n int) (int, float32) {
		if position <= 0 {
			return 0, 0
		}
		if i := int(position); i < n-1 {
			return i, float32(position - float64(i))
		}
		return n - 2, 1
	}
	k, up := split(height*float64(len(tf.Frequencies)-1), len(tf.Frequencies))
	below, above := tf.Maps[row][k*tf.Columns:], tf.Maps[row][(k+1)*tf.Columns:]
	page := tf.Inputs.Page
	perSecond := float64(tf.Columns) / page.Duration()
	return func(t float64) float64 {
		if t < page.From || t > page.To {
			return math.NaN() // a stale map stays under its own times
		}
		i, along := split((t-page.From)*perSecond-0.5, tf.Columns)
		left, right := below[i]+up*(above[i]-below[i]), below[i+1]+up*(above[i+1]-below[i+1])
		return float64(left + along*(right-left))
	}
}

// Draw implements Figure.
func (f TimeFreq) Draw(_ context.Context, c paint.Canvas) error {
	in, l, scale := f.Result.Get().Inputs, f.Layout(c.Bounds), f.Scale()
	for row := range l.Rows.Count {
		box := l.Rows.Box(row)
		f.shade(c, Axis{f.Page, box}, row)
		if row > 0 {
			c.HLine(box.X, box.Right(), box.Y, 1, c.Background)
		}
		f.drawFrequencies(c, l, row)
		if size := min(12, box.H); l.Rows.Count > 1 && size >= 7 {
			c.Text(6, box.Center().Y, in.Traces[row].Name, paint.Style{Size: math.Floor(size)})
		}
	}
	if l.Rows.Count == 1 {
		lines := []string{"against", f.reference()}
		if in.Mean {
			lines = append([]string{fmt.Sprintf("mean of %d", len(in.Traces))}, lines...)
		}
		style := paint.Style{Bold: true}
		c.Text(6, l.Plot.Y+8, style.Fit(in.Title, f.Gutter-44), style)
		for i, line := range lines {
			c.Text(6, l.Plot.Y+24+13*float64(i), line, muted(c, small))
		}
		c.Text(6, l.Plot.Bottom()-8, fmt.Sprintf("band %s–%s Hz", phrase.Plain(f.Band.Low), phrase.Plain(f.Band.High)), paint.Style{Size: 10.5, Ink: c.Accent})
	}
	onDark := c
	onDark.Theme = paint.Dark()
	drawEdges(onDark, l.Axis, f.Events, 0)
	f.drawRelative(c, l.Axis, l.Plot.Bottom()+9)
	c.ColorBar(paint.Rect{X: l.Plot.Right() + 9, Y: l.Plot.Y + 18, W: 10, H: max(10, min(200, l.Plot.H-20))}, scale)
	return nil
}

// shade fills a plot with one row of the result.
func (f TimeFreq) shade(c paint.Canvas, a Axis, row int) {
	scale, seconds, blank := f.Scale(), a.Span.Duration(), c.Grid
	c.Shade(a.Plot, func(v float64) func(float64) color.NRGBA {
		at := f.sampler(row, 1-v)
		return func(u float64) color.NRGBA {
			if value := at(a.Span.From + u*seconds); !math.IsNaN(value) {
				return scale.Color(value)
			}
			return blank
		}
	})
}

// drawFrequencies draws a row's frequency axis, with the analysis band on it.
func (f TimeFreq) drawFrequencies(c paint.Canvas, l TimeFreqLayout, row int) {
	box := l.Rows.Box(row)
	top, bottom := l.Y(row, f.Band.High), l.Y(row, f.Band.Low)
	c.Fill(paint.Rect{X: box.X - 6, Y: top, W: 6, H: bottom - top}, c.Accent)
	if box.H < 36 && l.Rows.Count > 1 {
		return
	}
	for _, y := range []float64{top, bottom} {
		c.HDashes(box.X, box.Right(), y, paint.Alpha(paint.RGB(0xffffff), 0.55))
	}
	last, unit := math.Inf(-1), " Hz"
	for _, hz := range []float64{1000, 500, 200, 100, 50, 20, 10, 5} {
		if y := l.Y(row, hz); hz < l.High && y >= last+12 && y > box.Y+1 && y < box.Bottom()-4 {
			c.HLine(box.X-4, box.X, y, 1, c.Ink)
			c.Text(box.X-8, y, phrase.Plain(hz)+unit, smallRight)
			last, unit = y, ""
		}
	}
}
