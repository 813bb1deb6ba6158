package figure

import (
	"fmt"
	"math"
	"time"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
)

const (
	// rightMargin holds scale bars, colour bars and the scroll bar.
	rightMargin = 62
	// barsWidth is the room for the small bars beside the trace labels.
	barsWidth = 46
	// regionWidth is the room for their anatomical labels.
	regionWidth = 88
)

// Timeline is the time axis that the traces and the time-frequency map share.
type Timeline struct {
	Page eeg.Span
	// Gutter is the room left of the axis, in units.
	Gutter float64
	// Origin is the selected seizure's onset, or 0 where HasOnset is not set.
	Origin   float64
	HasOnset bool
	// Start is the wall clock at time 0, or zero where it is not known.
	Start time.Time
}

// NewTimeline returns the axis of the page on screen.
func NewTimeline(st *review.State, montaged *signals.Montaged) Timeline {
	if recording, err := st.Montaged(); err == nil {
		montaged = recording // every view has the same gutter, whatever it shows
	}
	t := Timeline{Page: st.View.Traces.Page(), Start: montaged.Header().Start}
	if t.Gutter = nameWidth(montaged.Traces) + barsWidth + 18; labelled(st) {
		t.Gutter += regionWidth
	}
	if onset := st.Seizure().Onset; onset != nil {
		t.Origin, t.HasOnset = onset.From, true
	}
	return t
}

// labelled reports whether the traces have anatomical labels beside them.
func labelled(st *review.State) bool {
	if st.View.Traces.HideRegions || len(st.Implantation.Contacts) == 0 || st.View.Traces.Signals == casefile.AllComponents {
		return false
	}
	a := st.Anatomy()
	return a.Pending || (a.Value != nil && a.Value.Atlas != nil)
}

// nameWidth is the room for the longest name.
func nameWidth(traces []eeg.Derivation) float64 {
	width := 56.0
	for _, d := range traces {
		width = max(width, paint.Style{Bold: true}.Width(d.Name))
	}
	return math.Ceil(min(width, 150))
}

// Axis returns where the timeline lies across a figure.
func (t Timeline) Axis(bounds paint.Rect, top, bottom float64) Axis {
	return Axis{Span: t.Page, Plot: bounds.Inset(t.Gutter, top, rightMargin, bottom)}
}

// Clock writes the wall clock at a time of the recording, to some decimals. Where
// the start is not known, it counts from midnight.
func (t Timeline) Clock(seconds float64, decimals int) string {
	layout := "15:04:05"
	if decimals > 0 {
		layout += ".000000"[:decimals+1]
	}
	at := t.Start.Add(time.Duration(seconds * float64(time.Second)))
	return at.Round(time.Duration(math.Pow10(9 - decimals))).Format(layout)
}

// SinceMidnight is the wall clock at time 0, in seconds.
func (t Timeline) SinceMidnight() float64 {
	h, m, s := t.Start.Clock()
	return float64(h*3600+m*60+s) + float64(t.Start.Nanosecond())/1e9
}

// Relative writes a time from the onset, or with none from the recording's start.
func (t Timeline) Relative(seconds float64) string {
	if t.HasOnset {
		return phrase.Seconds(seconds-t.Origin, 3) + " from onset"
	}
	return fmt.Sprintf("%.3f s from start", seconds)
}

// Axis maps a stretch of time to the width of a plot.
type Axis struct {
	Span eeg.Span
	Plot paint.Rect
}

// X returns the position of a time.
func (a Axis) X(t float64) float64 { return a.Plot.X + (t-a.Span.From)/a.Span.Duration()*a.Plot.W }

// Time returns the time at a position, kept within the span.
func (a Axis) Time(x float64) float64 {
	return a.Span.From + min(max((x-a.Plot.X)/a.Plot.W, 0), 1)*a.Span.Duration()
}

// Over returns the part of the plot that a stretch covers.
func (a Axis) Over(span eeg.Span) paint.Rect {
	span = span.Intersect(a.Span)
	return paint.Rect{X: a.X(span.From), Y: a.Plot.Y, W: a.X(span.To) - a.X(span.From), H: a.Plot.H}
}

// ticks returns round times, counted from origin, at least some units apart.
func (a Axis) ticks(origin, apart float64) (times []float64, step float64) {
	least := a.Span.Duration() * apart / a.Plot.W
	step = paint.Step(least)
	if least > 10 {
		for _, step = range []float64{15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 6 * 3600, 12 * 3600, 86400, 7 * 86400} {
			if step >= least {
				break
			}
		}
	}
	times = paint.Ticks(a.Span.From-origin, a.Span.To-origin, step)
	for i := range times {
		times[i] += origin
	}
	return times, step
}

// drawSeconds labels the axis at the height y, in seconds from the origin, and
// returns the times that it labelled.
func (a Axis) drawSeconds(c paint.Canvas, y, origin float64, signed bool) []float64 {
	times, _ := a.ticks(origin, 24+smallMid.Width(phrase.Fixed(a.Span.To-origin, 0)))
	for _, t := range times {
		text := phrase.Number(math.Round((t-origin)*1e3)/1e3, 10)
		if signed {
			text = phrase.Signed(text)
		}
		c.Text(a.X(t), y, text, smallMid)
	}
	return times
}

// drawRelative labels the axis at the height y with the time from the onset.
func (t Timeline) drawRelative(c paint.Canvas, a Axis, y float64) []float64 {
	unit := "s from start"
	if t.HasOnset {
		unit = "s from onset"
	}
	c.Text(6, y, unit, muted(c, small))
	return a.drawSeconds(c, y, t.Origin, t.HasOnset)
}

// drawClock labels the foot of the plot with the wall clock.
func (t Timeline) drawClock(c paint.Canvas, a Axis) {
	times, step := a.ticks(-t.SinceMidnight(), 78)
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	bottom := a.Plot.Bottom()
	for _, at := range times {
		text := t.Clock(at, decimals)
		c.VLine(a.X(at), bottom, bottom+3, 1, c.Muted)
		if box := smallMid.Box(a.X(at), 0, text); box.X >= 0 && box.Right() <= c.Bounds.W {
			c.Text(a.X(at), bottom+10, text, muted(c, smallMid))
		}
	}
}
