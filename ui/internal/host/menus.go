package host

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Menu pops a menu up at a position within an object.
func (h *Host) Menu(over fyne.CanvasObject, at fyne.Position, items []*fyne.MenuItem) {
	if len(items) > 0 {
		h.GuardItems(items)
		widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items...), h.Window.Canvas(), at, over)
	}
}

// Item returns a menu item with a tick or without.
func Item(label string, checked bool, action func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Checked: checked, Action: action}
}

// Submenu returns an item that opens more items.
func Submenu(label string, items ...*fyne.MenuItem) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...)}
}

// Lookup turns a table of names into the function that Options and Pick take.
func Lookup[T comparable](names map[T]string) func(T) string {
	return func(value T) string { return names[value] }
}

// Options returns an item for each value, with the current one ticked.
func Options[T comparable](values []T, current T, label func(T) string, choose func(T)) []*fyne.MenuItem {
	items := make([]*fyne.MenuItem, len(values))
	for i, value := range values {
		items[i] = Item(label(value), value == current, func() { choose(value) })
	}
	return items
}
