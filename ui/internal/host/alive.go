package host

import (
	"time"

	"fyne.io/fyne/v2"
)

// keepOnCanvas asks for a dialog's control's canvas now and then, while dialogs are
// open. Fyne 2.7 forgets it when no one has asked for a minute, until the next frame,
// and a Select that is clicked in between crashes the program.
func (h *Host) keepOnCanvas(control fyne.CanvasObject) {
	time.AfterFunc(20*time.Second, func() {
		h.Post(func() {
			if h.Window.Canvas().Overlays().Top() != nil {
				fyne.CurrentApp().Driver().CanvasForObject(control)
				h.keepOnCanvas(control)
			}
		})
	})
}
