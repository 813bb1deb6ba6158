package host

import "time"

// queuePoll is how often a waiting dialog looks whether the window is free. Fyne does
// not tell when a menu or a file dialog closes.
const queuePoll = 200 * time.Millisecond

// Enqueue runs show once no dialog is open and all that was enqueued earlier has had
// its turn, so that dialogs which come unasked follow one another. Show may decide to
// show nothing. What still waits when the case is closed is dropped.
func (h *Host) Enqueue(show func()) {
	h.queue = append(h.queue, show)
	h.Post(h.showNext)
}

// DropQueue forgets the dialogs that are waiting.
func (h *Host) DropQueue() { h.queue = nil }

func (h *Host) showNext() {
	for len(h.queue) > 0 && h.Window.Canvas().Overlays().Top() == nil {
		show := h.queue[0]
		h.queue = h.queue[1:]
		h.Guard(show)
	}
	if len(h.queue) == 0 || h.polling {
		return
	}
	h.polling = true
	time.AfterFunc(queuePoll, func() {
		h.Post(func() {
			h.polling = false
			h.showNext()
		})
	})
}
