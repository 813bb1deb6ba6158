package parallel_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"ictus/internal/parallel"
)

func TestTryEachVisitsEveryIndex(t *testing.T) {
	visits := make([]int, 5)
	err := parallel.TryEach(t.Context(), len(visits), 3, func(_ context.Context, i int) error {
		visits[i]++
		return nil
	})
	if err != nil || !slices.Equal(visits, []int{1, 1, 1, 1, 1}) {
		t.Errorf("the visits are %v, with %v", visits, err)
	}
}

func TestTryEachStopsAtAnErrorAndReturnsIt(t *testing.T) {
	failure, calls := errors.New("the disk is gone"), 0
	err := parallel.TryEach(t.Context(), 100, 1, func(context.Context, int) error {
		calls++
		return failure
	})
	if !errors.Is(err, failure) || calls != 1 {
		t.Errorf("%d calls end with %v", calls, err)
	}
}

func TestTryEachStopsAtAPanicAndRaisesIt(t *testing.T) {
	calls := 0
	defer func() {
		if value := recover(); value != "out of range" || calls != 1 {
			t.Errorf("%d calls end with the panic %v", calls, value)
		}
	}()
	_ = parallel.TryEach(t.Context(), 100, 1, func(context.Context, int) error {
		calls++
		panic("out of range")
	})
}
