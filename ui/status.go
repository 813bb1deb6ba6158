package ui

import (
	"fmt"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/ui/internal/host"
)

// messageLife is how long a message stays on the status line.
const messageLife = 8 * time.Second

// status is the line at the foot of the window: what is under the pointer, the
// latest message, and whether the case is saved.
type status struct {
	host                    *host.Host
	content                 fyne.CanvasObject
	line                    *fyne.Container
	readout, message, state *host.Caption
	cancel                  *widget.Button
	pointed, said           string
	expiry                  *time.Timer
}

func newStatus(h *host.Host) *status {
	s := &status{host: h, readout: host.NewCaption("", false), message: host.NewCaption("", true), state: host.NewCaption("", false)}
	s.message.Color = theme.ColorNamePrimary
	s.cancel = widget.NewButton("Cancel", func() {
		for _, task := range s.host.Session.Tasks() {
			task.Cancel()
		}
	})
	s.line = container.New(statusLayout{}, s.readout, s.message, s.cancel, s.state)
	s.content = host.Sized(0, 22, s.line)
	return s
}

// statusLayout puts its first object on the left and the others on the right.
// None of them widens the window.
type statusLayout struct{}

func (statusLayout) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

func (statusLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(fyne.NewSize(objects[0].MinSize().Width, size.Height))
	right := size.Width
	for i := len(objects) - 1; i > 0; i-- {
		if !objects[i].Visible() {
			continue
		}
		width := objects[i].MinSize().Width
		right -= width + 8
		objects[i].Move(fyne.NewPos(right, 0))
		objects[i].Resize(fyne.NewSize(width, size.Height))
	}
}

func (s *status) say(message string) {
	if s.expiry != nil {
		s.expiry.Stop()
	}
	s.said = message
	post := s.host.Post
	s.expiry = time.AfterFunc(messageLife, func() {
		post(func() {
			if s.said == message {
				s.said = ""
				s.update()
			}
		})
	})
	s.update()
}

func (s *status) read(text string) {
	if text = strings.TrimSpace(text); text != s.pointed {
		s.pointed = text
		s.update()
	}
}

func (s *status) update() {
	h := s.host
	message, state := s.said, ""
	if h.Tool.Stretch() {
		message = "Drag across the " + strings.ToLower(h.Tool.Title()) + ", on the traces or the overview. Esc cancels"
	} else if h.Tool != "" {
		message = "Click where the " + strings.ToLower(h.Tool.Title()) + " is. Esc cancels"
	}
	readout := s.pointed
	var tasks []string
	if h.Session != nil {
		for _, task := range h.Session.Tasks() {
			tasks = append(tasks, fmt.Sprintf("%s  %d %%", task.Title, task.Percent))
		}
		if tasks != nil && h.Tool == "" {
			message = strings.Join(tasks, "    ")
		}
		saved, err := h.Session.Saved()
		switch {
		case h.Session.ReadOnly != nil:
			state = "Read-only"
		case err != nil:
			state, message = "NOT SAVED", phrase.Sentence(err)
		case h.Session.Busy():
			state = "Computing…"
		case saved:
			state = "Saved"
		default:
			state = "Saving…"
		}
		if montaged, err := h.State().Montaged(); err == nil && readout == "" && h.State().View.HasCursor {
			line, cursor := figure.NewTimeline(h.State(), montaged), h.State().View.Cursor
			readout = "Cursor  " + line.Clock(cursor, 3) + "    " + line.Relative(cursor) + "    " + h.State().View.Trace
		}
	}
	host.Visible(s.cancel, tasks != nil)
	room := float64(h.Window.Canvas().Size().Width) - 190
	message = paint.Style{Bold: true}.Fit(message, room)
	s.state.Set(state)
	s.message.Set(message)
	s.readout.Set(paint.Style{}.Fit(readout, room-paint.Style{Bold: true}.Width(message)))
	s.line.Layout.Layout(s.line.Objects, s.line.Size())
}
