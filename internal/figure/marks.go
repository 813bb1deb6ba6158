package figure

import (
	"image/color"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/signals"
)

// MarkColor returns the colour of a mark, or of one of the file's annotations.
func MarkColor(t paint.Theme, e review.Event) color.NRGBA {
	switch {
	case e.ID == 0, e.Kind == casefile.Bad:
		return t.Muted
	case e.Kind == casefile.Onset:
		return t.Pick(0xd81e2c, 0xff6b6b)
	case e.Kind == casefile.Baseline:
		return t.Pick(0x17803d, 0x5fd38a)
	case e.Kind == casefile.End:
		return t.Pick(0x7a3db8, 0xc39bff)
	case e.Kind == casefile.Spike:
		return t.Pick(0x0b7f96, 0x56cfe6)
	}
	return t.Pick(0xa86400, 0xf0b84d)
}

func eventsIn(events []review.Event, span eeg.Span) []review.Event {
	var within []review.Event
	for _, e := range events {
		if e.From <= span.To && e.To >= span.From {
			within = append(within, e)
		}
	}
	return within
}

func gapsIn(montaged *signals.Montaged, span eeg.Span) []eeg.Span {
	gaps := slices.DeleteFunc(montaged.Header().Gaps(), func(gap eeg.Span) bool { return !gap.Overlaps(span) })
	if end := montaged.Header().Duration(); end < span.To {
		gaps = append(gaps, eeg.Span{From: end, To: span.To})
	}
	return gaps
}

func drawGaps(c paint.Canvas, a Axis, gaps []eeg.Span) {
	const text = "not recorded"
	for _, gap := range gaps {
		r := a.Over(gap)
		c.Fill(r, c.Grid)
		if r.W > smallMid.Width(text)+8 {
			c.Text(r.Center().X, r.Center().Y, text, muted(c, smallMid))
		}
	}
}

// drawStretches tints the stretches that marks cover on all channels.
func drawStretches(c paint.Canvas, a Axis, events []review.Event) {
	for _, e := range events {
		opacity := 0.10
		if e.Kind == casefile.Bad {
			opacity = 0.22
		}
		if e.ID != 0 && e.Duration() > 0 && len(e.Channels) == 0 {
			c.Fill(a.Over(e.Span), paint.Alpha(MarkColor(c.Theme, e), opacity))
		}
	}
}

// drawChannelArtefacts tints an artefact that holds for some channels on their rows only.
func (f Traces) drawChannelArtefacts(c paint.Canvas, l TraceLayout) {
	for _, e := range f.Events {
		for row := l.Rows.First; len(e.Channels) > 0 && l.Rows.Shows(row); row++ {
			if f.Montaged.Get().Touches(e, f.Traces[row]) {
				box := l.Over(e.Span)
				box.Y, box.H = l.Rows.Box(row).Y, l.Rows.Box(row).H
				c.Fill(box, paint.Alpha(MarkColor(c.Theme, e), 0.22))
			}
		}
	}
}

// drawEdges draws a line at each mark, and at both ends of a stretch.
func drawEdges(c paint.Canvas, a Axis, events []review.Event, selected int) {
	last := map[color.NRGBA]float64{} // crowded marks share a line
	for _, e := range events {
		ink, width := MarkColor(c.Theme, e), 1.0
		if e.Kind == casefile.Onset || (e.ID != 0 && e.ID == selected) {
			width = 2
		}
		for _, t := range slices.Compact([]float64{e.From, e.To}) {
			x := a.X(t)
			if t < a.Span.From || t > a.Span.To || (width == 1 && math.Abs(x-last[ink]) < 1) {
				continue
			}
			if last[ink] = x; e.ID == 0 {
				c.VDashes(x, a.Plot.Y, a.Plot.Bottom(), ink)
			} else {
				c.VLine(x, a.Plot.Y, a.Plot.Bottom(), width, ink)
			}
		}
	}
}

const flagHeight = 16

// Flag is the label of a mark above the traces.
type Flag struct {
	Event review.Event
	Box   paint.Rect
	text  string
}

var flagStyle = paint.Style{Size: 10.5, Bold: true}

// flags lays out labels in one row. The seizure's marks get theirs first, then
// the other marks, then the file's annotations, each shortened to the room left.
func flags(a Axis, events []review.Event) []Flag {
	rank := func(e review.Event) int {
		switch {
		case e.Kind == casefile.Onset:
			return 0
		case e.Kind.OfSeizure():
			return 1
		case e.ID != 0:
			return 2
		}
		return 3
	}
	events = slices.Clone(events)
	slices.SortStableFunc(events, func(x, y review.Event) int { return rank(x) - rank(y) })
	var placed []Flag
	for i, e := range events {
		x, limit := max(a.X(e.From), a.Plot.X), a.Plot.Right()+rightMargin
		for _, other := range placed {
			if other.Box.Right() > x {
				limit = min(limit, other.Box.X-1)
			}
		}
		if i+1 < len(events) && rank(events[i+1]) == rank(e) && a.X(events[i+1].From) > x+40 {
			limit = min(limit, a.X(events[i+1].From)-1)
		}
		if text := flagStyle.Fit(e.Title(), min(limit-x-8, 260)); text != "" {
			placed = append(placed, Flag{e, paint.Rect{X: x, Y: a.Plot.Y - flagHeight, W: flagStyle.Width(text) + 8, H: flagHeight}, text})
		}
	}
	return placed
}

func drawFlags(c paint.Canvas, flags []Flag, selected int) {
	for _, f := range flags {
		style, plate := flagStyle, MarkColor(c.Theme, f.Event)
		style.Ink = c.Background
		if f.Event.ID == 0 {
			style.Bold, style.Ink, plate = false, c.Ink, c.Grid
		}
		c.Fill(f.Box, plate)
		if f.Event.ID != 0 && f.Event.ID == selected {
			c.Frame(f.Box, 1, c.Ink)
		}
		c.Text(f.Box.X+4, f.Box.Center().Y, f.text, style)
	}
}
