package ui

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"ictus/internal/casefile"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// saveElsewhere saves the case under another name or folder. It then calls then, or where that
// is nil goes on working in the new case.
func (w *window) saveElsewhere(then func()) {
	form := w.NewForm()
	destination := form.Destination(host.FileName(w.State().Label) + casefile.Extension)
	form.Note("The case is saved there with its components and spikes, and you go on working in the new one. " +
		"The recordings and images stay where they are.")
	form.Show("Save the case elsewhere", "Save", func() error {
		path, err := destination.NewPath(casefile.Extension)
		if err != nil {
			return err
		}
		notes, err := w.Session.SaveCopy(path)
		if err != nil {
			return err
		}
		if then != nil {
			w.Post(then)
			return nil
		}
		w.load(filepath.Base(path), func(ctx context.Context) (*review.Session, error) { return review.Open(ctx, path) }, func(copied *review.Session) {
			_ = w.closeCase() // whatever it could not save is in the copy
			copied.Notes = notes
			w.adopt(copied, nil)
			w.Say("Saved as " + path)
		})
		return nil
	})
}

// leave goes on once nothing would be lost by closing the case, or the user accepts the loss.
func (w *window) leave(then func()) {
	if w.Session == nil {
		then()
		return
	}
	w.work.saveLayout()
	running := w.Unfinished()
	if len(running) == 0 {
		w.leaveSaved(then)
		return
	}
	question := fmt.Sprintf("Still under way: %s. Closing the case stops that work, and it must be started again.", strings.Join(running, ", "))
	w.Ask("Stop the work that is under way?", question, host.Answer{Text: "Stop it and close", Action: func() { w.leaveSaved(then) }})
}

func (w *window) leaveSaved(then func()) {
	err := w.Session.Flush()
	if err == nil {
		then()
		return
	}
	w.Choose("The case is not saved", phrase.Sentence(err)+".\n\nFree some space or reconnect the drive, and Ictus will save it. Closing now loses the latest edits.",
		host.Answer{Text: "Close anyway", Action: then},
		host.Answer{Text: "Save the case elsewhere…", Action: func() { w.saveElsewhere(then) }})
}

// canCloseAtOnce reports whether the open case is saved and has no work under way.
func (w *window) canCloseAtOnce() bool { return len(w.Unfinished()) == 0 && w.Session.Flush() == nil }
