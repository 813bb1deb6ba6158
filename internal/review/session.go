package review

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/gofrs/flock"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// Session is an open case. Its methods are safe for concurrent use.
type Session struct {
	// Path is the case file's.
	Path string
	// ReadOnly says why edits are refused, and is nil where they are not.
	ReadOnly error
	// Started is set where the case did not exist before.
	Started bool
	// Notes say what was taken from side files, where the case was just started.
	// Contacts then names a table of positions that waits for the user's check.
	Notes    []string
	Contacts string

	state    atomic.Pointer[State]
	onChange atomic.Pointer[func()]
	engine   *engine.Engine
	studies
	memos  memos
	saver  *saver
	stored *casefile.Results
	lock   *flock.Flock
	// parent is the session that this one was forked from, or nil.
	parent *Session

	mu      sync.Mutex // held while the state is replaced
	history history
	files   map[string]opening // by fileKey
	retired []*signals.File
}

func (s *Session) start(file *casefile.File, c casefile.Case) {
	s.stored = casefile.NewResults(casefile.DataDir(s.Path))
	s.engine, s.saver = engine.New(s.notify), &saver{file: file, stored: s.stored, notify: s.notify}
	s.studies = newStudies(s.engine, studies{})
	migrated := s.finishMigration(&c.Content)
	st := &State{Case: c, derived: s.derive(c.Content, nil), session: s}
	st.constrainView(nil)
	s.state.Store(st)
	if migrated && s.ReadOnly == nil {
		s.saver.schedule(st.Case)
	}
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

// UpdateView changes the view. The change replaces maps rather than altering them.
func (s *Session) UpdateView(change func(v *casefile.View)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	next := *s.State()
	change(&next.View)
	s.publish(&next)
}

func (s *Session) publish(next *State) {
	next.constrainView(s.State())
	s.commit(next)
}

func (s *Session) commit(next *State) {
	s.state.Store(next)
	if s.ReadOnly == nil {
		s.saver.schedule(next.Case)
	}
	s.notify()
}
