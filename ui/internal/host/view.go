package host

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"ictus/internal/review"
)

// View is one of the window's views. Each embeds a Tab, and adds Update.
type View interface {
	Name() string
	Title() string
	Content() fyne.CanvasObject
	Controls() fyne.CanvasObject
	// Update is called, while the view can be seen, whenever anything changed.
	Update(st *review.State)
}

// FrontListener is a View that acts when the user brings it to the front.
type FrontListener interface{ BroughtToFront() }

// Funcs is a View that is made of functions, for a tab with no state of its own.
type Funcs struct {
	Tab
	OnUpdate         func(*review.State)
	OnBroughtToFront func() // or nil
}

// Update implements View.
func (v *Funcs) Update(st *review.State) { v.OnUpdate(st) }

// BroughtToFront implements FrontListener.
func (v *Funcs) BroughtToFront() {
	if v.OnBroughtToFront != nil {
		v.OnBroughtToFront()
	}
}

// Tab is what a pane shows of a view.
type Tab struct {
	name, title       string
	content, controls fyne.CanvasObject
}

// NewTab returns one with its controls in a row. The row scrolls where it is too
// narrow, so that it never forces its pane wider.
func NewTab(name, title string, content fyne.CanvasObject, controls ...fyne.CanvasObject) Tab {
	t := Tab{name: name, title: title, content: content}
	if len(controls) > 0 {
		t.controls = container.NewHScroll(container.New(layout.NewCustomPaddedHBoxLayout(1), controls...))
	}
	return t
}

// Name names the view in the case. Where figure.Views has that name, it can be exported.
func (t Tab) Name() string { return t.name }

// Title heads the view's pane or its tab.
func (t Tab) Title() string { return t.title }

// Content fills the pane.
func (t Tab) Content() fyne.CanvasObject { return t.content }

// Controls sit over the content, and may be nil.
func (t Tab) Controls() fyne.CanvasObject { return t.controls }
