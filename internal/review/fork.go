package review

import (
	"context"
	"errors"
	"maps"

	"ictus/internal/engine"
)

var errFork = errors.New("this copy of the case is only to be looked at")

// ReadOnlyFork returns a session on this state alone, in which other seizures and views can
// be looked at without disturbing the results on screen. It starts from the results
// that are known, and saves nothing. It needs no closing: its work ends with ctx.
func (st *State) ReadOnlyFork(ctx context.Context) *Session {
	parent := st.session
	s := &Session{Path: parent.Path, ReadOnly: errFork, parent: parent, engine: parent.engine.Child(ctx), saver: &saver{}, stored: parent.stored}
	s.studies = newStudies(s.engine, parent.studies)
	st.session.mu.Lock()
	s.files = maps.Clone(st.session.files)
	st.session.mu.Unlock()
	s.state.Store(&State{Case: st.Case, derived: st.derived, session: s})
	return s
}

// root returns the session that holds the case's files.
func (s *Session) root() *Session {
	for s.parent != nil {
		s = s.parent
	}
	return s
}

// Await returns one of the session's results once it is computed.
func Await[T any](s *Session, get func(*State) engine.Result[T]) (*T, error) {
	for {
		if result := get(s.State()); !result.Pending {
			return result.Value, result.Err
		}
		s.Wait()
	}
}
