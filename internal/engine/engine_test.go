package engine_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"ictus/internal/engine"
	"ictus/internal/fixture"
)

// bench is a slot with its engine, and a count of the jobs that have run.
type bench struct {
	*engine.Engine
	slot engine.Slot[int]
	runs atomic.Int32
}

func newBench(t *testing.T) *bench {
	b := &bench{Engine: engine.New(func() {})}
	t.Cleanup(b.Close)
	return b
}

// get asks for the number n, which is ready once wait returns.
func (b *bench) get(n int, wait func(context.Context) error) engine.Result[int] {
	return b.slot.Get(b.Engine, engine.Job[int]{Key: engine.KeyOf(n), Run: func(ctx context.Context) (*int, error) {
		b.runs.Add(1)
		return &n, wait(ctx)
	}})
}

func (b *bench) await(n int) int {
	b.get(n, atOnce)
	b.Wait()
	return *b.get(n, atOnce).Value
}

func atOnce(context.Context) error { return nil }

func untilCancelled(ctx context.Context) error {
	<-ctx.Done()
	return ctx.Err()
}

func TestResultsAreCachedUnderTheirInputs(t *testing.T) {
	b := newBench(t)
	for _, n := range []int{1, 2, 1, 1, 2} {
		if got := b.await(n); got != n {
			t.Errorf("got %d for %d", got, n)
		}
	}
	if b.runs.Load() != 2 {
		t.Errorf("two inputs took %d runs", b.runs.Load())
	}
}

func TestOldResultIsStaleAndNotExported(t *testing.T) {
	b := newBench(t)
	b.await(1)
	r := b.get(2, untilCancelled)
	if !r.Pending || r.Ready() || *r.Value != 1 || !b.Busy() {
		t.Errorf("got %+v", r)
	}
	if value, err := r.Current(); value != nil || !errors.Is(err, engine.ErrStale) {
		t.Errorf("exported %v, %v", value, err)
	}
}

func TestOtherInputsCancelTheWork(t *testing.T) {
	b := newBench(t)
	b.get(1, untilCancelled)
	if got := b.await(2); got != 2 {
		t.Errorf("got %d", got)
	}
	b.get(3, untilCancelled)
	r := b.slot.Get(b.Engine, engine.Blocked[int](errors.New("mark an onset")))
	b.Wait()
	if fixture.Refused(t, r.Err, "mark an onset"); r.Value != nil {
		t.Error("a blocked job shows an old result")
	}
	if got := b.await(1); got != 1 {
		t.Errorf("got %d for inputs that were cancelled before", got)
	}
}

func TestLateResultIsDropped(t *testing.T) {
	ended, release := make(chan bool, 2), make(chan bool)
	b := &bench{Engine: engine.New(func() { ended <- true })}
	defer b.Close()
	b.get(1, func(context.Context) error { <-release; return nil })
	b.get(2, atOnce)
	<-ended
	close(release)
	<-ended
	if r := b.get(2, atOnce); !r.Ready() || *r.Value != 2 {
		t.Errorf("got %+v", r)
	}
	if r := b.get(1, untilCancelled); !r.Pending || *r.Value != 2 {
		t.Errorf("the late result was kept: %+v", r)
	}
}

func TestPanicIsAnErrorUntilTheInputsChange(t *testing.T) {
	b := newBench(t)
	b.get(1, func(context.Context) error { panic("boom") })
	b.Wait()
	fixture.Refused(t, b.get(1, atOnce).Err, "a fault in Ictus stopped this analysis: boom")
	if b.await(2) != 2 || b.await(1) != 1 {
		t.Error("the slot did not recover")
	}
}

func TestNothingIsPendingAfterClose(t *testing.T) {
	b := newBench(t)
	b.get(1, untilCancelled)
	b.Close()
	if r := b.get(1, atOnce); r.Pending || !errors.Is(r.Err, context.Canceled) || b.Busy() {
		t.Errorf("got %+v", r)
	}
}

func TestKeys(t *testing.T) {
	if engine.KeyOf(map[string]int{"a": 1, "b": 2}) != engine.KeyOf(map[string]int{"b": 2, "a": 1}) {
		t.Error("a map's order changes its key")
	}
	if engine.KeyOf("a", "bc") == engine.KeyOf("ab", "c") || engine.KeyOf(1.0) == engine.KeyOf(1+1e-15) {
		t.Error("different inputs share a key")
	}
}

func TestMemo(t *testing.T) {
	var m engine.Memo[string, int]
	fresh := func() *int { return new(int) }
	first := m.Get("a", fresh)
	if m.Get("a", fresh) != first || m.Get("b", fresh) == first {
		t.Error("the value does not follow the key")
	}
}
