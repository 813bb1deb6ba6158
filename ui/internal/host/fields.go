package host

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Fyne gives keys to the focused widget alone, so each field of a form passes Enter
// and Escape on to its dialog.

// Entry is a field of text.
type Entry struct {
	widget.Entry
	host *Host
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	if (e.MultiLine && key.Name != fyne.KeyEscape) || !e.host.DialogKey(key) {
		e.Entry.TypedKey(key)
	}
}

// SetLines gives the field several lines. Enter then starts a new one.
func (e *Entry) SetLines(lines int) {
	e.MultiLine, e.Wrapping, e.Scroll = true, fyne.TextWrapWord, container.ScrollVerticalOnly
	e.SetMinRowsVisible(lines)
}

// Tick is a box to tick.
type Tick struct {
	widget.Check
	host *Host
}

// TypedKey implements fyne.Focusable.
func (t *Tick) TypedKey(key *fyne.KeyEvent) { t.host.DialogKey(key) }

// List is a list to choose from.
type List struct {
	widget.Select
	host *Host
}

// TypedKey implements fyne.Focusable.
func (l *List) TypedKey(key *fyne.KeyEvent) {
	if !l.host.DialogKey(key) {
		l.Select.TypedKey(key)
	}
}

// Then has a function follow each change.
func (l *List) Then(changed func()) {
	first := l.OnChanged
	l.OnChanged = func(option string) {
		first(option)
		changed()
	}
}

// keepOnCanvas asks for the list's canvas now and then, while dialogs are open. Fyne 2.7
// forgets it when no one has asked for a minute, until the next frame, and a Select that
// is clicked in between crashes the program.
func (l *List) keepOnCanvas() {
	time.AfterFunc(20*time.Second, func() {
		l.host.Post(func() {
			if l.host.Window.Canvas().Overlays().Top() != nil {
				fyne.CurrentApp().Driver().CanvasForObject(l)
				l.keepOnCanvas()
			}
		})
	})
}
