package parallel

import (
	"context"
	"runtime"
	"sync/atomic"
)

// Workers is the number of goroutines worth starting for so many tasks.
func Workers(tasks int) int { return min(tasks, runtime.GOMAXPROCS(0)) }

// Spread runs each task once, on at most the given number of workers. They are numbered
// so that each can own some memory, and the caller's goroutine is worker 0.
func Spread(workers, tasks int, run func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			run(worker, task)
		}
	}
	var group Group
	for worker := 1; worker < min(workers, tasks); worker++ {
		group.Go(func() { work(worker) })
	}
	defer group.Wait()
	work(0)
}

// Each runs each task once, on all processors.
func Each(tasks int, run func(task int)) {
	Spread(Workers(tasks), tasks, func(_, task int) { run(task) })
}

// Blocks is Each for the blocks [lo, hi) of at most size indices below n. It stops early,
// with the context's error, once ctx is done.
func Blocks(ctx context.Context, n, size int, run func(lo, hi int)) error {
	AllBlocks(n, size, func(lo, hi int) {
		if ctx.Err() == nil {
			run(lo, hi)
		}
	})
	return ctx.Err()
}

// AllBlocks is Blocks for work that is too short to be worth cancelling.
func AllBlocks(n, size int, run func(lo, hi int)) {
	Each((n+size-1)/size, func(task int) { run(task*size, min((task+1)*size, n)) })
}
