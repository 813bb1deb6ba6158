package review

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/gofrs/flock"

	"ictus/formats/bids"
	"ictus/internal/review/casefile"
	"ictus/internal/review/engine"
)

// Session is an open case. Its methods are safe for concurrent use.
type Session struct {
	// Path is the case file's.
	Path string
	// ReadOnly says why edits are refused, and is nil where they are not.
	ReadOnly error
	// Notes say what was taken from side files, where the case was just started.
	// Contacts then names a table of positions that waits for the user's check.
	Notes    []string
	Contacts string

	state    atomic.Pointer[State]
	onChange atomic.Pointer[func()]
	engine   *engine.Engine
	slots    slots
	saver    *saver
	lock     *flock.Flock
	// parent is the session that this one was set aside from, or nil.
	parent *Session

	mu      sync.Mutex // held while the state is replaced
	history history
	files   map[string]opening // by fileKey
	retired []*File
}

// Open opens a case file, or the case of a recording, which it starts where
// there is none.
func Open(ctx context.Context, path string) (*Session, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if strings.EqualFold(filepath.Ext(path), casefile.Extension) {
		return openCase(path, nil)
	}
	f, err := OpenFile(path)
	if err != nil {
		return nil, err
	}
	s, err := openCaseOf(ctx, f)
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return s, nil
}

func openCaseOf(ctx context.Context, f *File) (*Session, error) {
	path, exists, err := casefile.For(f.Path, f.fingerprint())
	if err != nil {
		return nil, err
	}
	var notes []string
	if !exists {
		c := casefile.New(casefile.Stem(f.Path))
		if notes, err = Enter(ctx, &c, f, bids.SideFiles(f.Path)); err != nil {
			return nil, err
		}
		if err := casefile.Save(path, c); err != nil {
			return nil, err
		}
	}
	s, err := openCase(path, f)
	if err != nil {
		return nil, err
	}
	s.Notes = notes
	for _, r := range s.State().Recordings {
		if slices.Contains(r.Paths(), f.Path) && (r.ID != s.State().View.Recording || !exists) {
			s.ShowRecording(r.ID)
		}
	}
	return s, nil
}

// openCase takes over f, a recording of the case that is already open, or nil.
func openCase(path string, f *File) (*Session, error) {
	// Nothing is made beside a file that turns out not to be a case of ours.
	if _, err := casefile.Load(path); err != nil {
		return nil, err
	}
	s := &Session{Path: path, files: map[string]opening{}}
	s.ReadOnly = s.acquire()
	c, err := casefile.Load(path) // again, now that no one else can save it
	if err != nil {
		return nil, errors.Join(err, s.release())
	}
	if s.ReadOnly == nil {
		casefile.Tidy(path)
	}
	if f != nil {
		s.files[f.Path] = opening{file: f}
	}
	s.start(c)
	return s, nil
}

// Restore puts a damaged case's previous version in its place, and keeps the damaged
// file in the data folder.
func Restore(path string) error {
	s := &Session{Path: path}
	if err := s.acquire(); err != nil {
		return err
	}
	return errors.Join(casefile.Restore(path), s.release())
}

func (s *Session) start(c casefile.Case) {
	s.engine, s.saver = engine.New(s.notify), &saver{file: casefile.Writer{Path: s.Path}, notify: s.notify}
	st := &State{Case: c, index: s.newIndex(c.Content, nil), session: s}
	st.settle(nil)
	s.state.Store(st)
}

func (s *Session) acquire() error {
	if !casefile.Writable(filepath.Dir(s.Path)) {
		return errors.New("this case is read-only because its folder is: copy the folder elsewhere to edit it")
	}
	if err := os.MkdirAll(casefile.DataDir(s.Path), 0o777); err != nil {
		return fmt.Errorf("this case is read-only: %w", err)
	}
	lock := flock.New(filepath.Join(casefile.DataDir(s.Path), "lock"))
	switch locked, err := lock.TryLock(); {
	case err != nil:
		return fmt.Errorf("this case is read-only because it cannot be locked: %w", err)
	case !locked:
		return errors.New("this case is read-only because another Ictus window has it open: close that one, then open it again")
	}
	s.lock = lock
	return nil
}

func (s *Session) release() error {
	if s.lock == nil {
		return nil
	}
	return s.lock.Unlock()
}

// Flush saves any edit that is still waiting.
func (s *Session) Flush() error { return s.saver.flush() }

// Close saves the case, stops all work and closes the recordings.
func (s *Session) Close() error {
	s.OnChange(func() {})
	err := s.Flush()
	s.engine.Close()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.forgetFiles()
	for _, f := range s.retired {
		err = errors.Join(err, f.Close())
	}
	s.retired = nil
	s.saver.stop()
	return errors.Join(err, s.release())
}

// State returns the case as it is now.
func (s *Session) State() *State { return s.state.Load() }

// OnChange sets what is called, from any goroutine, when the state, a result or
// the saving has changed. It must not block or call the session.
func (s *Session) OnChange(notify func()) { s.onChange.Store(&notify) }

func (s *Session) notify() {
	if notify := s.onChange.Load(); notify != nil {
		(*notify)()
	}
}

// Busy reports whether a result is being computed.
func (s *Session) Busy() bool { return s.engine.Busy() }

// Wait returns once no result is being computed.
func (s *Session) Wait() { s.engine.Wait() }

// Run does long work on the caller's goroutine, with its progress among Tasks.
func (s *Session) Run(title string, work func(ctx context.Context) error) error {
	return s.engine.Run(title, work)
}

// Tasks lists the long work that is under way.
func (s *Session) Tasks() []engine.Task { return s.engine.Tasks() }

// Retry computes again whatever failed or was cancelled.
func (s *Session) Retry() { s.engine.Retry() }

// Look changes the view. The change replaces maps rather than altering them.
func (s *Session) Look(change func(v *casefile.View)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	next := *s.State()
	change(&next.View)
	s.publish(&next)
}

func (s *Session) publish(next *State) {
	next.settle(s.State())
	s.commit(next)
}

func (s *Session) commit(next *State) {
	s.state.Store(next)
	if s.ReadOnly == nil {
		s.saver.schedule(next.Case)
	}
	s.notify()
}

// SameFile reports whether two paths lead to one existing file.
func SameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
