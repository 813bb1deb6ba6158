package ui

import (
	"slices"
	"unicode"

	"fyne.io/fyne/v2"

	"ictus/ui/internal/host"
)

// key is a way to give a command: a character, or a named key with modifiers.
// Characters are taken as typed, so they work on every keyboard layout.
type key struct {
	char rune
	name fyne.KeyName
	held fyne.KeyModifier
}

func char(r rune) key               { return key{char: r} }
func plain(name fyne.KeyName) key   { return key{name: name} }
func shift(name fyne.KeyName) key   { return key{name: name, held: fyne.KeyModifierShift} }
func control(name fyne.KeyName) key { return key{name: name, held: fyne.KeyModifierShortcutDefault} }

var keyNames = map[fyne.KeyName]string{fyne.KeyPageUp: "PgUp", fyne.KeyPageDown: "PgDn", fyne.KeyEscape: "Esc", fyne.KeyBackspace: "Backspace"}

func (k key) String() string {
	name := string(k.name)
	if short, ok := keyNames[k.name]; ok {
		name = short
	}
	switch {
	case k.char == ' ':
		return "Space"
	case k.char != 0:
		return string(k.char)
	case k.held == fyne.KeyModifierShift:
		return "Shift+" + name
	case k.held == fyne.KeyModifierSuper:
		return "Cmd+" + name
	case k.held != 0:
		return "Ctrl+" + name
	}
	return name
}

// command is a menu item with the keys that give it. With no label it is a
// separator.
type command struct {
	label    string
	keys     []key
	run      func()
	checked  bool
	disabled bool
	children []*fyne.MenuItem
}

func do(label string, run func(), keys ...key) command {
	return command{label: label, run: run, keys: keys}
}

func (c command) when(enabled bool) command {
	c.disabled = !enabled
	return c
}

func (c command) ticked(checked bool) command {
	c.checked = checked
	return c
}

type menu struct {
	title    string
	commands []command
}

func (w *window) press(k key) {
	if w.Window.Canvas().Overlays().Top() != nil {
		return
	}
	for _, m := range w.menus() {
		for _, c := range m.commands {
			if slices.Contains(c.keys, k) && !c.disabled {
				c.run()
				return
			}
		}
	}
}

// TypedKey implements host.Frame.
func (w *window) TypedKey(e *fyne.KeyEvent) {
	if !w.DialogKey(e) {
		w.press(key{name: e.Name, held: host.Modifiers() & fyne.KeyModifierShift})
	}
}

// TypedRune implements host.Frame.
func (w *window) TypedRune(r rune) { w.press(char(unicode.ToUpper(r))) }
