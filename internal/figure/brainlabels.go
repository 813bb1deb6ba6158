package figure

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/eeg"
	"ictus/internal/figure/paint"
)

// labeller places labels so that none covers another, or a coloured ball.
type labeller struct {
	canvas paint.Canvas
	taken  []paint.Rect
	// dipoles are those that were labelled, and so can be picked.
	dipoles []Marker
	waiting []func()
}

// reserve keeps labels off a shape, and has flush put the shape's own. Shapes are thus
// all drawn before any is labelled.
func (l *labeller) reserve(shape paint.Rect, at paint.Point, away float64, text string, style paint.Style) {
	l.taken = append(l.taken, shape)
	l.waiting = append(l.waiting, func() { l.put(at, away, text, style) })
}

// avoid keeps labels some way off the coloured balls.
func (l *labeller) avoid(markers []Marker, margin float64) {
	for _, marker := range markers {
		if r := marker.Radius + margin; marker.standsOut {
			l.taken = append(l.taken, paint.Rect{X: marker.At.X - r, Y: marker.At.Y - r, W: 2 * r, H: 2 * r})
		}
	}
}

func (l *labeller) flush() {
	for _, put := range l.waiting {
		put()
	}
	l.waiting = nil
}

// put draws a label as near to a point as there is room, at least some way off.
func (l *labeller) put(at paint.Point, away float64, text string, style paint.Style) {
	c := l.canvas
	style.Align = paint.Middle
	for _, distance := range []float64{away, away + 10, away + 22, away + 36} {
		for _, turn := range []float64{-1, -3, 1, 3, -2, 0, 4, 2} {
			sin, cos := math.Sincos(turn * math.Pi / 4)
			near := paint.Point{X: at.X + distance*cos, Y: at.Y + distance*sin}
			x, y := near.X+(style.Width(text)/2+3)*math.Round(cos), near.Y+7*math.Round(sin)
			box := style.Box(x, y, text)
			if slices.ContainsFunc(l.taken, box.Overlaps) || box.X < 0 || box.Right() > c.Bounds.W || box.Y < 18 {
				continue
			}
			l.taken = append(l.taken, box)
			if distance > 6 {
				c.Line(paint.Point{X: at.X + (away-2)*cos, Y: at.Y + (away-2)*sin}, near, 0.9, c.Ink)
			}
			c.Tag(x, y, text, style, paint.Alpha(c.Background, 0.78))
			return
		}
	}
}

// drawLabels names the selected trace, or with none the best one, and then the
// electrodes.
func (f Brain) drawLabels(c paint.Canvas, lens lens, picture *BrainPicture, taken []paint.Rect) {
	labels := labeller{canvas: c, taken: taken}
	named := f.Selected
	if (named == "" || !c.Screen) && !f.View.HideLabels {
		named = f.best()
	}
	labels.avoid(picture.Markers, 0)
	if named == f.Link.contact {
		named = "" // the link names it
	}
	if i := slices.IndexFunc(picture.Markers, func(k Marker) bool { return k.Trace == named && named != "" }); i >= 0 && !lens.renderer.Hidden(picture.Markers[i].Position) {
		marker := picture.Markers[i]
		if named == f.Selected && c.Screen {
			c.Ring(marker.At, marker.Radius+3, 2, c.Accent)
		}
		labels.put(marker.At, marker.Radius+8, strings.TrimSpace(named+f.farSuffix(marker.Position)+"  "+f.ValueText(named)), paint.Style{Size: 11, Bold: true})
	}
	f.ringSuspects(c, &labels, picture.Markers)
	if at, _, _ := lens.project(f.Position); f.Pointed && c.Screen {
		c.HLine(at.X-7, at.X+7, at.Y, 2, c.Accent)
		c.VLine(at.X, at.Y-7, at.Y+7, 2, c.Accent)
	}
	f.drawDipoles(c, &labels, picture.UnitsPerMM, func(p r3.Vec) (paint.Point, bool) {
		at, _, _ := lens.project(p)
		return at, true
	}, f.farSuffix)
	labels.flush()
	picture.Markers = append(picture.Markers, labels.dipoles...)
	if f.View.HideLabels {
		return
	}
	strongest := ""
	if w := f.Weights; w.Component > 0 { // named first, lest it pass for a contact in front of it
		components := w.Components.Get()
		strongest = components.Strongest(w.Component)
		if p, ok := f.Implant.Get().Position(components.Recorded[slices.Index(components.Channels, strongest)]); ok {
			at, _, _ := lens.project(p)
			labels.put(at, 14, "most on "+strongest+f.farSuffix(p), paint.Style{Size: 11, Bold: true})
		}
	}
	if f.Link.placed {
		return // more names would bury the line
	}
	for _, e := range f.electrodes() {
		if e.Type == eeg.Scalp {
			for _, contact := range e.Contacts {
				if at, seen := lens.see(f.lifted(contact)); seen && f.faces(contact) && contact.Name != strongest {
					labels.put(at, 5, contact.Name, small)
				}
			}
			continue
		}
		end := f.lifted(e.Contacts[0])
		if e.Type == eeg.SEEG {
			outer, beyond := tail(e, f.anatomy().Bounds.Center())
			end = beyond
			if f.isFar(outer) { // where no tail is drawn
				end = outer
			}
		}
		at, seen := lens.see(end)
		switch far := f.farSuffix(end); {
		case !seen:
		case far == "":
			labels.put(at, 2, e.Name, paint.Style{Size: 11, Bold: true, Ink: f.electrodeInk(c.Theme, e.Name)})
		default:
			labels.waiting = append(labels.waiting, func() { labels.put(at, 4, e.Name+far, muted(c, small)) })
		}
	}
	labels.avoid(picture.Markers, 16) // lest a name from the far side pass for theirs
	labels.flush()
}
