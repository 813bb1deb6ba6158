package ui

import (
	"fmt"
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/ui/internal/host"
)

// shownKey shows a key beside its menu item. Fyne passes it no event, which is
// what is wanted for a key that the window handles itself.
type shownKey struct {
	name fyne.KeyName
	held fyne.KeyModifier
}

func (k shownKey) ShortcutName() string  { return fmt.Sprint("shown:", k.held, k.name) }
func (k shownKey) Key() fyne.KeyName     { return k.name }
func (k shownKey) Mod() fyne.KeyModifier { return k.held }

func (w *window) menuItem(c command) *fyne.MenuItem {
	switch {
	case c.label == "":
		return fyne.NewMenuItemSeparator()
	case c.run == nil:
		item := host.Submenu(c.label, c.children...)
		item.Disabled = len(c.children) == 0
		return item
	}
	item := &fyne.MenuItem{Label: c.label, Checked: c.checked, Disabled: c.disabled, IsQuit: c.label == "Quit", Action: c.run}
	if len(c.keys) == 0 {
		return item
	}
	k := c.keys[0]
	switch {
	case k.held == fyne.KeyModifierShortcutDefault:
		item.Shortcut = map[fyne.KeyName]fyne.Shortcut{fyne.KeyZ: &fyne.ShortcutUndo{}, fyne.KeyY: &fyne.ShortcutRedo{}}[k.name]
		if item.Shortcut == nil {
			item.Shortcut = &desktop.CustomShortcut{KeyName: k.name, Modifier: k.held}
		}
		// A menu's shortcuts fire even under a dialog, where they belong to its fields.
		item.Action = func() {
			if field, ok := w.Window.Canvas().Focused().(fyne.Shortcutable); ok {
				field.TypedShortcut(item.Shortcut)
			} else {
				w.press(k)
			}
		}
	case runtime.GOOS == "darwin": // its menu bar would take plain keys from text fields
		item.Label += "  (" + k.String() + ")"
	default:
		item.Shortcut = shownKey{fyne.KeyName(key{char: k.char, name: k.name}.String()), k.held}
	}
	return item
}

// updateMenus rebuilds the menu bar where a label, tick or state has changed.
func (w *window) updateMenus() {
	var look strings.Builder
	var bar []*fyne.Menu
	for _, m := range w.menus() {
		built := fyne.NewMenu(m.title)
		for _, c := range m.commands {
			built.Items = append(built.Items, w.menuItem(c))
			fmt.Fprint(&look, c.label, c.checked, c.disabled)
			for _, child := range c.children {
				fmt.Fprint(&look, child.Label, child.Checked, child.Disabled)
			}
		}
		bar = append(bar, built)
	}
	fmt.Fprintf(&look, "%p", w.Host)
	if look.String() != w.menuLook {
		w.menuLook = look.String()
		w.Window.SetMainMenu(fyne.NewMainMenu(bar...))
	}
}
