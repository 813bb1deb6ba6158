package review

import (
	"reflect"

	"ictus/internal/casefile"
)

const undoDepth = 200

// step is the content on the other side of a named edit.
type step struct {
	name    string
	content casefile.Content
}

type history struct {
	undo, redo []step
	// During a gesture, the edits after the first join its step.
	gesture, started bool
}

// edit applies a change that undo can take back. The change replaces slices and
// maps rather than altering them; where it fails, nothing happens.
func (s *Session) edit(name string, change func(st *State) error) error {
	if s.ReadOnly != nil {
		return s.ReadOnly
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	old := s.State()
	next := *old
	if err := change(&next); err != nil {
		return err
	}
	if !reflect.DeepEqual(old.Content, next.Content) {
		h := &s.history
		if !h.started {
			h.undo = append(h.undo[max(0, len(h.undo)-undoDepth+1):], step{name, old.Content})
		}
		h.redo, h.started = nil, h.gesture
		next.derived = s.derive(next.Content, old.derived)
		if next.renumber(old.derived) {
			next.derived = s.derive(next.Content, next.derived)
		}
	}
	s.publish(&next)
	return nil
}

// BeginGesture makes the edits up to EndGesture, such as those of a drag, one
// step of the history.
func (s *Session) BeginGesture() { s.setGesture(true) }

// EndGesture ends what BeginGesture began.
func (s *Session) EndGesture() { s.setGesture(false) }

func (s *Session) setGesture(on bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.history.gesture, s.history.started = on, false
}

// Undo takes back the last edit and returns its name, or "" with none.
func (s *Session) Undo() string { return s.moveInHistory(&s.history.undo, &s.history.redo) }

// Redo repeats the last edit that was undone and returns its name, or "".
func (s *Session) Redo() string { return s.moveInHistory(&s.history.redo, &s.history.undo) }

func (s *Session) moveInHistory(from, to *[]step) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(*from) == 0 {
		return ""
	}
	last := (*from)[len(*from)-1]
	next := *s.State()
	*from, *to = (*from)[:len(*from)-1], append(*to, step{last.name, next.Content})
	s.history.started = false
	next.Content = last.content
	next.derived = s.derive(next.Content, next.derived)
	s.publish(&next)
	return last.name
}

// History names the edits that Undo and Redo would act on, "" for none.
func (s *Session) History() (undo, redo string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	name := func(steps []step) string {
		if len(steps) == 0 {
			return ""
		}
		return steps[len(steps)-1].name
	}
	return name(s.history.undo), name(s.history.redo)
}
