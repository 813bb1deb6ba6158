package engine_test

import (
	"context"
	"errors"
	"testing"

	"ictus/internal/engine"
	"ictus/internal/fixture"
)

func TestProgressOnlyRisesAndPartsShareIt(t *testing.T) {
	b := newBench(t)
	fixture.Check(t, b.Run("Aligning", func(ctx context.Context) error {
		second := engine.Progress(engine.Part(ctx, 0.5, 1))
		for _, step := range []struct {
			report   func(float64)
			fraction float64
			want     int
		}{{engine.Progress(ctx), 0.25, 25}, {second, 0.5, 75}, {second, 0, 75}, {second, 1, 100}} {
			step.report(step.fraction)
			if tasks := b.Tasks(); len(tasks) != 1 || tasks[0].Title != "Aligning" || tasks[0].Percent != step.want || !b.Busy() {
				t.Errorf("the tasks are %+v, want one at %d %%", tasks, step.want)
			}
		}
		return nil
	}))
	if engine.Progress(t.Context())(0.5); len(b.Tasks()) > 0 || b.Busy() {
		t.Errorf("%+v outlives its work", b.Tasks())
	}
}

func TestRunReportsCancellationAndFaults(t *testing.T) {
	b := newBench(t)
	err := b.Run("Aligning", func(ctx context.Context) error {
		b.Tasks()[0].Cancel()
		return untilCancelled(ctx)
	})
	if !errors.Is(err, engine.ErrCancelled) {
		t.Errorf("cancelled work gives %v", err)
	}
	fixture.Refused(t, b.Run("Aligning", func(context.Context) error { panic("broken") }), "broken")
	if len(b.Tasks()) > 0 || b.Busy() {
		t.Errorf("%+v outlives its work", b.Tasks())
	}
}

func TestCancelledTaskWaitsForRetry(t *testing.T) {
	b, started, answer := newBench(t), make(chan struct{}), 7
	job := engine.Job[int]{Key: engine.KeyOf(answer), Title: "Head model", Run: func(ctx context.Context) (*int, error) {
		if b.runs.Add(1) > 1 {
			return &answer, nil
		}
		close(started)
		return nil, untilCancelled(ctx)
	}}
	b.slot.Get(b.Engine, job)
	<-started
	b.Tasks()[0].Cancel()
	b.Wait()
	if got := b.slot.Get(b.Engine, job); !errors.Is(got.Err, engine.ErrCancelled) || b.Busy() {
		t.Fatalf("after cancelling: %+v", got)
	}
	b.Retry()
	b.slot.Get(b.Engine, job)
	b.Wait()
	if got := b.slot.Get(b.Engine, job); got.Value != &answer || !got.Ready() || b.runs.Load() != 2 {
		t.Errorf("after a retry and %d runs: %+v", b.runs.Load(), got)
	}
}

func TestPutReplacesAFailureWithoutWork(t *testing.T) {
	b, answer := newBench(t), 7
	b.get(1, func(context.Context) error { return errors.New("missing") })
	b.Wait()
	fixture.Refused(t, b.get(1, atOnce).Err, "missing")
	b.slot.Put(b.Engine, engine.KeyOf(1), &answer)
	if got := b.get(1, atOnce); got.Value != &answer || !got.Ready() || b.runs.Load() != 1 {
		t.Errorf("after %d runs: %+v", b.runs.Load(), got)
	}
}
