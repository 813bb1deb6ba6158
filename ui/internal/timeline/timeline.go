// Package timeline is what the pointer does on any view that has the page's time
// axis: it sets the cursor, places and drags marks, pans and zooms.
package timeline

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// reach is how near, in units, the pointer must be to a mark's line to take it.
const reach = 5

// Timeline draws the time cursor over a plot and handles its pointer.
type Timeline struct {
	host   *host.Host
	cursor *canvas.Rectangle
	band   *canvas.Rectangle
}

// New adds the cursor to a plot.
func New(h *host.Host, p *plot.Plot) *Timeline {
	t := &Timeline{host: h, cursor: &canvas.Rectangle{}, band: &canvas.Rectangle{StrokeWidth: 1}}
	t.cursor.Hide()
	t.band.Hide()
	p.Overlay = append(p.Overlay, t.band, t.cursor)
	p.OnLeave = func() { h.Pointing = false }
	return t
}

// PlaceCursor moves the cursor to its time on the axis.
func (t *Timeline) PlaceCursor(a figure.Axis, theme paint.Theme) {
	v := t.host.State().View
	t.cursor.FillColor = theme.Accent
	plot.Place(t.cursor, paint.Rect{X: math.Round(a.X(v.Cursor) - 0.5), Y: a.Plot.Y, W: 1, H: a.Plot.H})
	host.Visible(t.cursor, v.HasCursor && v.Cursor >= a.Span.From && v.Cursor <= a.Span.To)
}

// Grip is the part of a mark that the pointer holds: an end, or with neither set
// the whole of it.
type Grip struct {
	Event    review.Event
	From, To bool
}

// GripAt returns the line of a mark, or failing that of an annotation, that is
// nearest to the point. It is the zero Grip where none is near.
func GripAt(a figure.Axis, events []review.Event, at paint.Point) Grip {
	var best Grip
	if !a.Plot.Contains(at) {
		return best
	}
	nearest := math.Inf(1)
	for _, e := range events {
		for end, moment := range []float64{e.From, e.To} {
			distance := math.Abs(a.X(moment) - at.X)
			if distance > reach {
				continue
			}
			if e.ID == 0 {
				distance += reach
			}
			if distance < nearest {
				stretch := e.Duration() > 0
				best, nearest = Grip{e, stretch && end == 0, stretch && end == 1}, distance
			}
		}
	}
	return best
}

// Hover notes the time under the pointer and returns the pointer's shape.
func (t *Timeline) Hover(a figure.Axis, at paint.Point, grip Grip) desktop.Cursor {
	t.host.Pointer, t.host.Pointing = a.Time(at.X), a.Plot.Contains(at)
	switch {
	case grip.Event.ID != 0 && t.host.Tool == "":
		return desktop.HResizeCursor
	case t.host.Pointing:
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

// Tap places the armed mark, selects the gripped one, or else sets the cursor.
func (t *Timeline) Tap(a figure.Axis, at paint.Point, grip Grip) {
	h, moment := t.host, a.Time(at.X)
	switch {
	case h.Tool.Stretch():
		h.Say("Drag across the stretch, or press Esc")
	case h.Tool != "":
		mark(h, h.Tool, eeg.Span{From: moment, To: moment})
	case grip.Event.Kind != "":
		h.UpdateView(func(v *casefile.View) {
			v.Mark, v.Cursor, v.HasCursor = grip.Event.ID, moment, true
			if grip.To {
				v.Cursor = grip.Event.To
			} else if a.Span.Contains(grip.Event.From) {
				v.Cursor = grip.Event.From
			}
		})
	default:
		h.UpdateView(func(v *casefile.View) { v.Mark, v.Cursor, v.HasCursor = 0, moment, true })
	}
}

// Drag returns the drag that places the armed mark or moves the gripped one, and
// nil where there is neither.
func (t *Timeline) Drag(a figure.Axis, from paint.Point, grip Grip) plot.Drag {
	h, start := t.host, a.Time(from.X)
	if kind := h.Tool; kind != "" {
		ink := figure.MarkColor(h.Theme, review.Event{ID: 1, Kind: kind})
		t.band.FillColor, t.band.StrokeColor = paint.Alpha(ink, 0.2), ink
		return t.panning(a, func(a figure.Axis, moment float64, done bool) {
			span := eeg.Span{From: min(start, moment), To: max(start, moment)}
			plot.Place(t.band, a.Over(span))
			host.Visible(t.band, !done)
			h.Readout(kind.Title() + ": " + phrase.Duration(span.Duration()))
			if done && h.Tool == kind {
				mark(h, kind, span)
			}
		})
	}
	if grip.Event.ID == 0 {
		return nil
	}
	return t.panning(a, func(_ figure.Axis, moment float64, _ bool) {
		span, shift := grip.Event.Span, moment-start
		if !grip.From && !grip.To {
			shift = max(shift, -span.From)
		}
		if !grip.To {
			span.From += shift
		}
		if !grip.From {
			span.To += shift
		}
		if h.Try(h.Session.MoveMark(grip.Event.ID, span)) {
			moved, _ := h.State().Mark(grip.Event.ID)
			h.Readout(moved.Title() + ": " + Times(moved))
		}
	})
}

// panning follows the time under a drag. While the pointer is held past either
// end of the page, the page slides, so a stretch can be longer than the page.
func (t *Timeline) panning(a figure.Axis, follow func(a figure.Axis, moment float64, done bool)) plot.Drag {
	const (
		tick  = 60 * time.Millisecond
		slack = 12 // units past the end before the page slides
	)
	h := t.host
	paged := a.Span == h.State().View.Traces.Page() // the overview is not
	var x float64
	var ended, sliding bool
	report := func() {
		if paged {
			a.Span = h.State().View.Traces.Page()
		}
		follow(a, a.Time(x), ended)
	}
	var slide func()
	slide = func() {
		beyond := max(0, x-a.Plot.Right()-slack) + min(0, x-a.Plot.X+slack)
		if sliding = paged && !ended && beyond != 0; sliding {
			time.AfterFunc(tick, func() {
				h.Post(func() {
					if !ended {
						h.UpdateView(func(v *casefile.View) { v.Traces.Start += v.Traces.Seconds * min(max(beyond/1000, -0.08), 0.08) })
						report()
					}
					slide()
				})
			})
		}
	}
	return func(to paint.Point, done bool) {
		x, ended = to.X, done
		if report(); !sliding {
			slide()
		}
	}
}

// Scroll zooms about the pointer with Ctrl, and otherwise pans by some clicks.
func (t *Timeline) Scroll(a figure.Axis, at paint.Point, clicks float64, held fyne.KeyModifier) {
	share := (a.Time(at.X) - a.Span.From) / a.Span.Duration()
	t.host.UpdateView(func(v *casefile.View) {
		page := &v.Traces
		if held&fyne.KeyModifierShortcutDefault == 0 {
			page.Start += clicks * page.Seconds / 10
			return
		}
		Zoom(page, page.Seconds*math.Pow(1.25, clicks), share)
	})
}

// Zoom gives the page another length, keeping the time at a share of its width.
func Zoom(page *casefile.TraceView, seconds, share float64) {
	seconds = min(max(seconds, casefile.ShortestPage), casefile.LongestPage)
	page.Start += share * (page.Seconds - seconds)
	page.Seconds = seconds
}
