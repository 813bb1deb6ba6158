package engine

import (
	"context"
	"slices"
	"sync"
)

// Shared lets jobs that run at the same time share one step of their work, and remembers the
// last few results. Its zero value is ready for use.
type Shared[T any] struct {
	mu    sync.Mutex
	steps []*sharedStep[T] // the latest first
}

type sharedStep[T any] struct {
	key   Key
	done  chan struct{}
	value *T // nil after a failure
}

// Do returns the job's result. It runs the job on the caller's goroutine, unless another caller
// has done so or is doing so. Where that one fails or is cancelled, this one tries for itself.
func (s *Shared[T]) Do(ctx context.Context, job Job[T]) (*T, error) {
	for {
		step, mine := s.claim(job.Key)
		if mine {
			value, err := job.Do(ctx)
			s.finish(step, value, err)
			return value, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-step.done:
			if step.value != nil {
				return step.value, nil
			}
		}
	}
}

func (s *Shared[T]) claim(key Key) (step *sharedStep[T], isNew bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, step := range s.steps {
		if step.key == key {
			return step, false
		}
	}
	step = &sharedStep[T]{key: key, done: make(chan struct{})}
	s.steps = slices.Insert(s.steps[:min(len(s.steps), 2*kept-1)], 0, step)
	return step, true
}

func (s *Shared[T]) finish(step *sharedStep[T], value *T, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err == nil {
		step.value = value
	} else {
		s.steps = slices.DeleteFunc(s.steps, func(other *sharedStep[T]) bool { return other == step })
	}
	close(step.done)
}
