// Package host is what every view of the window shares: the open case, the way
// back to the UI goroutine, the status line, and the common controls and dialogs.
package host

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
)

// Frame is the window around the views.
type Frame interface {
	// Say shows a passing message, and Readout what is under the pointer.
	Say(message string)
	Readout(text string)
	// Changed has every view brought up to date soon, from any goroutine.
	Changed()
	// ActionFor returns the action that cures an error, or "" and nil.
	ActionFor(err error) (label string, action func())
	// Show brings a view to the front by its name, filling the window or not.
	Show(view string, maximized bool)
	// Front is Show with no change to the view or to the selection.
	Front(view string)
	// VisibleViews names the views that can be seen.
	VisibleViews() []string
	TypedKey(*fyne.KeyEvent)
	TypedRune(rune)
}

// Host is used on the UI goroutine, except for Post and Go.
type Host struct {
	Frame
	Window fyne.Window
	// Session is nil on the welcome page.
	Session *review.Session
	Theme   paint.Theme
	// Post runs a function on the UI goroutine. It is fyne.Do, except in tests.
	Post func(func())
	// Tool is the kind of mark that the next click or drag places, or "".
	Tool casefile.Kind
	// Placing is set while the panel for placing electrodes is open.
	Placing bool
	// Pointer is the time under the pointer, where Pointing is set.
	Pointer  float64
	Pointing bool

	// Hovered is the plot under the pointer, or nil.
	Hovered fyne.CanvasObject

	unfinished []string // the titles of the work that Run has started
	working    atomic.Int32
	modals     map[fyne.CanvasObject]*modal // by each dialog's overlay
	queue      []func()                     // dialogs that wait for their turn
	polling    bool                         // a look at the queue is due
}

// State is the open case as it is now.
func (h *Host) State() *review.State { return h.Session.State() }

// UpdateView changes the view.
func (h *Host) UpdateView(change func(v *casefile.View)) { h.Session.UpdateView(change) }

// ShowLayer puts a layer on the 3D brain and on the slices.
func (h *Host) ShowLayer(layer casefile.Layer) {
	h.UpdateView(func(v *casefile.View) { v.Brain.Layer, v.Slices.Layer = layer, layer })
}

// Go runs work off the UI goroutine, and then what it returns on it.
func (h *Host) Go(work func() (then func())) {
	h.working.Add(1)
	go func() {
		var then func()
		if err := attempt(func() { then = work() }); err != nil {
			then = func() { h.Fail("That could not be done", err) }
		}
		h.Post(func() {
			defer h.working.Add(-1)
			then()
		})
	}()
}

// Run does long work off the UI goroutine, with its progress and a Cancel button
// on the status line. A failure is shown in a dialog, and success runs then.
func (h *Host) Run(title string, work func(ctx context.Context) error, then func()) {
	h.unfinished = append(h.unfinished, title)
	h.Go(func() func() {
		err := h.Session.Run(title, work)
		return func() {
			at := slices.Index(h.unfinished, title)
			h.unfinished = slices.Delete(h.unfinished, at, at+1)
			if errors.Is(err, engine.ErrCancelled) {
				h.Say(title + ": cancelled")
			} else if !h.Fail(title+" failed", err) {
				then()
			}
		}
	})
}

// Unfinished gives the titles of the long work that the user has started and that is still under
// way. Results that follow from the case are not among them, since they come again by themselves.
func (h *Host) Unfinished() []string { return slices.Clone(h.unfinished) }

// Running reports whether a task of that title is under way.
func (h *Host) Running(title string) bool {
	return slices.ContainsFunc(h.Session.Tasks(), func(t engine.Task) bool { return t.Title == title })
}

// Working reports whether anything started by Go is unfinished.
func (h *Host) Working() bool { return h.working.Load() > 0 }

// Try puts the refusal of a small edit on the status line, and reports success.
func (h *Host) Try(err error) bool {
	if err != nil {
		h.Say(phrase.Sentence(err))
	}
	return err == nil
}

// Arm makes the next click or drag place a mark. The empty kind puts the tool away.
func (h *Host) Arm(kind casefile.Kind) {
	h.Tool = kind
	h.Changed()
}

// Unfocus gives the keys back to the window after a control took them.
func (h *Host) Unfocus() { h.Window.Canvas().Unfocus() }

// Modifiers returns the modifier keys that are held.
func Modifiers() fyne.KeyModifier {
	if driver, ok := fyne.CurrentApp().Driver().(desktop.Driver); ok {
		return driver.CurrentKeyModifiers()
	}
	return 0
}
