package engine

import (
	"context"
	"slices"
	"sync"
)

// kept is how many results a slot caches: enough for an undo, or for going back
// and forth between a few seizures, to be instant.
const kept = 4

// Slot holds one kind of result. Its zero value is ready for use, always with
// the same Engine.
type Slot[T any] struct {
	wanted  Key
	attempt int                // the engine's, when wanted was first asked for
	cancel  context.CancelFunc // set while wanted is being computed
	failed  error              // why wanted has no result
	cache   []cached[T]        // most recently used first
	listed  bool               // among the engine's slots
}

// keeper is a Slot of any kind of result.
type keeper interface{ place(Key) int }

func (s *Slot[T]) place(key Key) int {
	return slices.IndexFunc(s.cache, func(c cached[T]) bool { return c.key == key })
}

// known returns what any slot of an engine, or of its parent, has under a key. The
// caller holds the engine's lock.
func known[T any](e *Engine, key Key) *T {
	for _, kept := range e.slots {
		if s, ok := kept.(*Slot[T]); ok && s.place(key) >= 0 {
			return s.cache[s.place(key)].value
		}
	}
	if e.parent == nil {
		return nil
	}
	e.parent.mu.Lock()
	defer e.parent.mu.Unlock()
	return known[T](e.parent, key)
}

type cached[T any] struct {
	key   Key
	value *T
}

// Get returns the job's result where it is known, and otherwise starts the job.
// A failure is remembered only until other inputs are asked for, or a Retry.
func (s *Slot[T]) Get(e *Engine, job Job[T]) Result[T] {
	e.mu.Lock()
	defer e.mu.Unlock()
	if job.Key != s.wanted || (s.failed != nil && s.attempt != e.attempt) {
		if s.cancel != nil {
			s.cancel()
		}
		s.wanted, s.attempt, s.cancel, s.failed = job.Key, e.attempt, nil, nil
	}
	if job.Err != nil {
		return Result[T]{Err: job.Err}
	}
	if s.failed != nil {
		return Result[T]{Err: s.failed}
	}
	if i := s.place(job.Key); i >= 0 {
		hit := s.cache[i]
		s.cache = slices.Insert(slices.Delete(s.cache, i, i+1), 0, hit)
		return Result[T]{Value: hit.value}
	}
	if err := e.ctx.Err(); err != nil {
		return Result[T]{Err: err} // pending, it would be waited for in vain
	}
	if s.cancel == nil {
		if value := known[T](e, job.Key); value != nil {
			s.keep(e, job.Key, value)
			return Result[T]{Value: value}
		}
		s.start(e, job)
	}
	stale := Result[T]{Pending: true}
	if len(s.cache) > 0 {
		stale.Value = s.cache[0].value
	}
	return stale
}

func (s *Slot[T]) start(e *Engine, job Job[T]) {
	ctx, cancel := context.WithCancel(e.ctx)
	s.cancel = cancel
	e.running++
	go func() {
		defer cancel()
		defer e.finish()
		value, err := job.listed(ctx, e)
		e.mu.Lock()
		defer e.mu.Unlock()
		if ctx.Err() == nil {
			s.cancel, s.failed, s.attempt = nil, err, e.attempt
			if err == nil {
				s.keep(e, job.Key, value)
			}
		}
	}()
}

func (s *Slot[T]) keep(e *Engine, key Key, value *T) {
	if !s.listed {
		s.listed, e.slots = true, append(e.slots, s)
	}
	s.cache = slices.DeleteFunc(s.cache, func(c cached[T]) bool { return c.key == key })
	s.cache = slices.Insert(s.cache[:min(len(s.cache), kept-1)], 0, cached[T]{key, value})
}

// Put caches a result that was computed elsewhere.
func (s *Slot[T]) Put(e *Engine, key Key, value *T) {
	e.mu.Lock()
	defer e.mu.Unlock()
	s.keep(e, key, value)
	if key == s.wanted {
		s.failed = nil
	}
}

// Memo remembers the last result of work that is quick enough to be done on the
// spot, so that the same inputs give the same pointer. Its zero value is ready
// for use.
type Memo[K comparable, T any] struct {
	mu    sync.Mutex
	key   K
	value *T
}

// Get returns the value for the key, calling compute unless it is remembered.
func (m *Memo[K, T]) Get(key K, compute func() *T) *T {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.value == nil || m.key != key {
		m.key, m.value = key, compute()
	}
	return m.value
}
