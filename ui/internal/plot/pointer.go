package plot

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/figure/paint"
	"ictus/ui/internal/host"
)

// notch is how far Fyne scrolls for one click of a wheel.
const notch = 25

type pointer struct {
	at       paint.Point
	inside   bool
	cursor   desktop.Cursor
	pressed  *paint.Point // where the button went down
	held     fyne.KeyModifier
	dragging bool
	drag     Drag
}

func point(p fyne.Position) paint.Point { return paint.Point{X: float64(p.X), Y: float64(p.Y)} }

// Position converts a figure's point for Fyne.
func Position(p paint.Point) fyne.Position { return fyne.NewPos(float32(p.X), float32(p.Y)) }

// Place moves and sizes an overlay to cover r.
func Place(object fyne.CanvasObject, r paint.Rect) {
	object.Move(Position(paint.Point{X: r.X, Y: r.Y}))
	object.Resize(fyne.NewSize(float32(r.W), float32(r.H)))
}

// Point sets OnHover and OnTap from a function that says what is at a point, and what a
// click there does. It returns "" and nil where there is nothing.
func (p *Plot) Point(find func(at paint.Point) (text string, tap func())) {
	p.OnHover = func(at paint.Point) desktop.Cursor {
		text, tap := find(at)
		if p.host.Readout(text); tap == nil {
			return desktop.DefaultCursor
		}
		return desktop.PointerCursor
	}
	p.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		if _, tap := find(at); tap != nil {
			tap()
		}
	}
}

func (p *Plot) hover() {
	if p.pointer.inside && !p.pointer.dragging && p.OnHover != nil && p.Figure() != nil {
		p.host.Guard(func() { p.pointer.cursor = p.OnHover(p.pointer.at) })
	}
}

// MouseIn implements desktop.Hoverable.
func (p *Plot) MouseIn(e *desktop.MouseEvent) { p.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (p *Plot) MouseMoved(e *desktop.MouseEvent) {
	p.pointer.at, p.pointer.inside, p.host.Hovered = point(e.Position), true, p
	p.hover()
}

// MouseOut implements desktop.Hoverable.
func (p *Plot) MouseOut() {
	p.pointer.inside, p.host.Hovered = false, nil
	p.host.Readout("")
	if p.OnLeave != nil {
		p.host.Guard(p.OnLeave)
	}
}

// Cursor implements desktop.Cursorable.
func (p *Plot) Cursor() desktop.Cursor {
	if p.pointer.cursor == nil || p.Figure() == nil {
		return desktop.DefaultCursor
	}
	return p.pointer.cursor
}

// MouseDown implements desktop.Mouseable, and takes the keys back.
func (p *Plot) MouseDown(e *desktop.MouseEvent) {
	at := point(e.Position)
	p.pointer.pressed, p.pointer.held = &at, e.Modifier
	p.host.Window.Canvas().Focus(p)
}

// MouseUp implements desktop.Mouseable.
func (p *Plot) MouseUp(*desktop.MouseEvent) { p.pointer.pressed = nil }

// Tapped implements fyne.Tappable.
func (p *Plot) Tapped(e *fyne.PointEvent) {
	if p.Figure() == nil {
		return
	}
	p.host.Guard(func() {
		at := point(e.Position)
		if bar := p.scroller.grab(at); bar != nil {
			bar(at, true)
		} else if p.OnTap != nil {
			p.OnTap(at, p.pointer.held)
		}
	})
}

// TappedSecondary implements fyne.SecondaryTappable.
func (p *Plot) TappedSecondary(e *fyne.PointEvent) {
	if p.OnMenu != nil && p.Figure() != nil {
		p.host.Guard(func() { p.host.Menu(p, e.Position, p.OnMenu(point(e.Position))) })
	}
}

// Dragged implements fyne.Draggable.
func (p *Plot) Dragged(e *fyne.DragEvent) {
	m := &p.pointer
	if !m.dragging {
		from := point(e.Position.Subtract(e.Dragged))
		if m.pressed != nil {
			from = *m.pressed
		}
		m.dragging, m.pressed = true, nil
		if p.Figure() != nil {
			p.host.Session.BeginGesture()
			p.host.Guard(func() {
				if m.drag = p.scroller.grab(from); m.drag == nil && p.OnDrag != nil {
					m.drag = p.OnDrag(from, m.held)
				}
			})
		}
	}
	if m.at = point(e.Position); m.drag != nil {
		p.host.Guard(func() { m.drag(m.at, false) })
	}
}

// DragEnd implements fyne.Draggable.
func (p *Plot) DragEnd() {
	drag := p.pointer.drag
	p.pointer.dragging, p.pointer.drag = false, nil
	if drag != nil {
		p.host.Guard(func() { drag(p.pointer.at, true) })
	}
	p.host.Session.EndGesture()
}

// Scrolled implements fyne.Scrollable. It reports clicks of the wheel.
func (p *Plot) Scrolled(e *fyne.ScrollEvent) {
	switch across, down := float64(-e.Scrolled.DX/notch), float64(-e.Scrolled.DY/notch); {
	case p.Figure() == nil:
	case p.OnScroll != nil:
		p.host.Guard(func() { p.OnScroll(point(e.Position), across, down, host.Modifiers()) })
	case p.scroller != nil:
		p.host.Guard(func() { p.scroller.Wheel(down) })
	}
}

// FocusGained implements fyne.Focusable.
func (*Plot) FocusGained() {}

// FocusLost implements fyne.Focusable.
func (*Plot) FocusLost() {}

// TypedKey implements fyne.Focusable: every view answers to the window's keys.
func (p *Plot) TypedKey(e *fyne.KeyEvent) { p.host.Guard(func() { p.host.TypedKey(e) }) }

// TypedRune implements fyne.Focusable.
func (p *Plot) TypedRune(r rune) { p.host.Guard(func() { p.host.TypedRune(r) }) }
