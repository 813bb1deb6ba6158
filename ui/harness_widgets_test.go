package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"ictus/ui/internal/host"
)

// press sends keys as the desktop driver does: a shortcut to its menu item, and
// any other to the focused widget or else to the canvas.
func (u *user) press(keys ...key) {
	u.t.Helper()
	for _, k := range keys {
		u.keyboard.held = k.held
		c := u.Window.Canvas()
		typedKey, typedRune := c.OnTypedKey(), c.OnTypedRune()
		if focused := c.Focused(); focused != nil {
			typedKey, typedRune = focused.TypedKey, focused.TypedRune
		}
		switch {
		case k.held == fyne.KeyModifierShortcutDefault:
			u.shortcutItem(k).Action()
		case k.char != 0:
			typedRune(k.char)
		default:
			typedKey(&fyne.KeyEvent{Name: k.name})
		}
		u.keyboard.held = 0
		u.settle()
	}
}

func (u *user) shortcutItem(k key) *fyne.MenuItem {
	u.t.Helper()
	var shortcut fyne.Shortcut = &desktop.CustomShortcut{KeyName: k.name, Modifier: k.held}
	switch k.name {
	case fyne.KeyZ:
		shortcut = &fyne.ShortcutUndo{}
	case fyne.KeyY:
		shortcut = &fyne.ShortcutRedo{}
	}
	for _, m := range u.Window.MainMenu().Items {
		for _, item := range m.Items {
			if item.Shortcut != nil && item.Shortcut.ShortcutName() == shortcut.ShortcutName() {
				return item
			}
		}
	}
	u.t.Fatalf("no menu item has the shortcut %s", k)
	return nil
}

// match returns the place of the label that is wanted, or else of the first that
// starts so.
func (u *user) match(labels []string, wanted string) int {
	u.t.Helper()
	i := slices.Index(labels, wanted)
	if i < 0 {
		i = slices.IndexFunc(labels, func(label string) bool { return strings.HasPrefix(label, wanted) })
	}
	if i < 0 {
		u.t.Fatalf("%q is not among %q", wanted, labels)
	}
	return i
}

// item follows labels through menus.
func (u *user) item(items []*fyne.MenuItem, path ...string) *fyne.MenuItem {
	u.t.Helper()
	var labels []string
	for _, item := range items {
		labels = append(labels, item.Label)
	}
	item := items[u.match(labels, path[0])]
	if len(path) > 1 {
		return u.item(item.ChildMenu.Items, path[1:]...)
	}
	return item
}

// pick chooses among some menu items.
func (u *user) pick(items []*fyne.MenuItem, path ...string) {
	u.t.Helper()
	item := u.item(items, path...)
	if item.Disabled {
		u.t.Fatalf("%q is disabled", item.Label)
	}
	item.Action()
	u.settle()
}

func (u *user) menuBar() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, m := range u.Window.MainMenu().Items {
		items = append(items, &fyne.MenuItem{Label: m.Label, ChildMenu: m})
	}
	return items
}

// menu picks from the menu bar, as in menu("View", "Montage", "Average").
func (u *user) menu(path ...string) {
	u.t.Helper()
	u.pick(u.menuBar(), path...)
}

// find lists the visible objects of a type in a tree, in the order of drawing.
func find[T any](o fyne.CanvasObject) []T {
	if o == nil || !o.Visible() {
		return nil
	}
	var found []T
	if one, ok := o.(T); ok {
		found = append(found, one)
	}
	var children []fyne.CanvasObject
	switch o := o.(type) {
	case *fyne.Container:
		children = o.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(o).Objects()
	}
	for _, child := range children {
		found = append(found, find[T](child)...)
	}
	return found
}

// words returns the text on show in a tree. Wrapped lines are joined again.
func words(o fyne.CanvasObject) string {
	var all []string
	for _, text := range find[*canvas.Text](o) {
		all = append(all, strings.Fields(text.Text)...)
	}
	return strings.Join(all, " ")
}

// dialog returns the dialog or pop-up menu in front, or nil.
func (u *user) dialog() fyne.CanvasObject { return u.Window.Canvas().Overlays().Top() }

// dialogText is empty where there is no dialog. It has labels whole, since a long
// word may be wrapped anywhere.
func (u *user) dialogText() string {
	text := words(u.dialog())
	for _, label := range find[*widget.Label](u.dialog()) {
		text += "\n" + label.Text
	}
	return text
}

type tappable interface {
	fyne.CanvasObject
	fyne.Tappable
}

// control finds a button, a list's row or a pop-up menu's item by its text, or a
// button that has none by its hint.
func (u *user) control(within fyne.CanvasObject, label string) tappable {
	u.t.Helper()
	var controls []tappable
	var labels []string
	for _, c := range find[tappable](within) {
		if len(find[tappable](c)) > 1 {
			continue // it only holds others
		}
		text := words(c)
		if b, ok := c.(*host.Button); ok && text == "" {
			text = b.Hint
		}
		controls, labels = append(controls, c), append(labels, text)
	}
	return controls[u.match(labels, label)]
}

// clickIn clicks a control within a part of the window.
func (u *user) clickIn(within fyne.CanvasObject, label string) {
	u.t.Helper()
	c := u.control(within, label)
	test.TapAt(c, fyne.NewPos(c.Size().Width/2, c.Size().Height/2))
	u.settle()
}

// click clicks controls in turn, each in the dialog or pop-up menu if one is open.
func (u *user) click(labels ...string) {
	u.t.Helper()
	for _, label := range labels {
		within := u.dialog()
		if within == nil {
			within = u.Window.Content()
		}
		u.clickIn(within, label)
	}
}

// fields returns the entries of the row with this label in the form in front.
func (u *user) fields(label string) []*host.Entry {
	u.t.Helper()
	for _, c := range find[*fyne.Container](u.dialog()) {
		for i := 0; i+1 < len(c.Objects); i += 2 {
			if l, ok := c.Objects[i].(*widget.Label); ok && strings.HasPrefix(l.Text, label) {
				if entries := find[*host.Entry](c.Objects[i+1]); entries != nil {
					return entries
				}
			}
		}
	}
	u.t.Fatalf("there is no field %q in the dialog %q", label, u.dialogText())
	return nil
}

// fill replaces the texts of a row of the form.
func (u *user) fill(label string, texts ...string) {
	u.t.Helper()
	entries := u.fields(label)
	for i, text := range texts {
		entries[i].SetText(text)
	}
}

// enter presses Enter in the form, and runs no event.
func (u *user) enter() {
	u.t.Helper()
	entries := find[*host.Entry](u.dialog())
	if entries == nil {
		u.t.Fatalf("no form is open: %q", u.dialogText())
	}
	entries[0].TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
}

// submit expects the form to be accepted.
func (u *user) submit() {
	u.t.Helper()
	u.enter()
	if u.settle(); u.dialog() != nil {
		u.t.Fatalf("a dialog is still open: %s", u.dialogText())
	}
}

// refused expects the form to stay open, and to give a reason.
func (u *user) refused(reason string) {
	u.t.Helper()
	u.enter()
	u.settle()
	says(u.t, u.dialogText(), reason)
}
