package host

import (
	"testing"

	"fyne.io/fyne/v2"

	"ictus/internal/engine"
	"ictus/internal/phrase"
)

// Survive has a panic in a callback reported on the status line, with the window and
// its case left open. It is off in tests, which a panic must fail.
var Survive = !testing.Testing()

// Guard runs a callback on the UI goroutine, and survives its panic.
func (h *Host) Guard(callback func()) {
	if err := attempt(callback); err != nil {
		_ = attempt(func() { h.Say(phrase.Sentence(err)) }) // the fault may be the status line's own
	}
}

// Guarded returns a callback that runs under Guard, or nil for nil.
func (h *Host) Guarded(callback func()) func() {
	if callback == nil {
		return nil
	}
	return func() { h.Guard(callback) }
}

// GuardItems puts the actions of menu items, and of their submenus, under Guard.
func (h *Host) GuardItems(items []*fyne.MenuItem) {
	for _, item := range items {
		if item.Action = h.Guarded(item.Action); item.ChildMenu != nil {
			h.GuardItems(item.ChildMenu.Items)
		}
	}
}

func attempt(work func()) (err error) {
	if Survive {
		defer engine.Recover(&err)
	}
	work()
	return nil
}
