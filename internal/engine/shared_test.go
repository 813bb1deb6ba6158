package engine_test

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"

	"ictus/internal/engine"
)

func TestASharedStepRunsOnce(t *testing.T) {
	var shared engine.Shared[int]
	var runs atomic.Int32
	job := engine.Job[int]{Key: engine.KeyOf(1), Run: func(context.Context) (*int, error) { return new(int(runs.Add(1))), nil }}
	var callers sync.WaitGroup
	for range 8 {
		callers.Go(func() {
			if value, err := shared.Do(t.Context(), job); err != nil || *value != 1 {
				t.Errorf("a caller got %v, %v", value, err)
			}
		})
	}
	callers.Wait()
}

func TestACancelledCallerDoesNotFailTheOthers(t *testing.T) {
	var shared engine.Shared[int]
	first, cancel := context.WithCancel(t.Context())
	started := make(chan struct{})
	go func() {
		_, _ = shared.Do(first, engine.Job[int]{Run: func(ctx context.Context) (*int, error) {
			close(started)
			<-ctx.Done()
			return nil, ctx.Err()
		}})
	}()
	<-started
	go cancel()
	value, err := shared.Do(t.Context(), engine.Job[int]{Run: func(context.Context) (*int, error) { return new(7), nil }})
	if err != nil || *value != 7 {
		t.Errorf("the second caller got %v, %v", value, err)
	}
}
