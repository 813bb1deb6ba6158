package review

import (
	"cmp"
	"sync"
	"time"

	"ictus/internal/casefile"
)

const (
	// saveDelay gathers a burst of edits into one save.
	saveDelay = 300 * time.Millisecond
	// retryDelay follows a save that failed, as on a full disk.
	retryDelay = 2 * time.Second
)

// saver writes the latest state of a case shortly after it changes.
type saver struct {
	file   *casefile.File
	stored *casefile.Results
	notify func()

	writing sync.Mutex // held for a whole save, so that saves land in order

	mu      sync.Mutex
	pending *casefile.Case
	timer   *time.Timer
	stopped bool
	err     error
}

func (w *saver) schedule(c casefile.Case) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.pending = &c
	w.arm(saveDelay)
}

// arm does not put off a save that is already due, so a long drag is saved too.
func (w *saver) arm(delay time.Duration) {
	if w.timer == nil && !w.stopped {
		w.timer = time.AfterFunc(delay, func() { _ = w.flush() }) // Saved reports the error
	}
}

func (w *saver) flush() error {
	w.writing.Lock()
	defer w.writing.Unlock()
	w.mu.Lock()
	c := w.pending
	if w.timer != nil {
		w.timer.Stop()
		w.timer = nil
	}
	idle := c == nil || w.stopped
	w.mu.Unlock()
	if idle {
		return nil
	}
	// The marks are saved even where a result, which is far larger, finds no room.
	unwritten := w.stored.Flush()
	err := cmp.Or(w.file.Save(*c), unwritten)
	w.mu.Lock()
	w.err = err
	if err != nil {
		w.arm(retryDelay)
	} else if w.pending == c {
		w.pending = nil
	}
	w.mu.Unlock()
	w.notify()
	return err
}

func (w *saver) stop() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.stopped = true
}

// Saved reports whether the file holds every edit, and why the last save failed
// if it did. A failed save is tried again until it works.
func (s *Session) Saved() (bool, error) {
	s.saver.mu.Lock()
	defer s.saver.mu.Unlock()
	return s.saver.pending == nil, s.saver.err
}
