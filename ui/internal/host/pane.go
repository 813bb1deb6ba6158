package host

import (
	"fyne.io/fyne/v2"

	"ictus/internal/review"
)

// View is one of the window's views.
type View interface {
	// Title heads its pane or its tab.
	Title() string
	// Content fills the pane, and Controls, which may be nil, sit over it.
	Content() fyne.CanvasObject
	Controls() fyne.CanvasObject
	// Update is called, while the view can be seen, whenever anything changed.
	Update(st *review.State)
	// Figure names the view. Where figure.Views has that name, it can be exported.
	Figure() string
}

// Raiser is a View that acts when the user brings it to the front.
type Raiser interface{ Raised() }
