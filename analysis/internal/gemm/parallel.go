package gemm

import (
	"runtime"
	"sync/atomic"

	"ictus/internal/together"
)

// Workers is the number of goroutines that Spread uses for so many tasks.
func Workers(tasks int) int { return min(tasks, runtime.GOMAXPROCS(0)) }

// Spread runs each task once, on at most the given number of workers. The
// caller's goroutine is worker 0.
func Spread(workers, tasks int, run func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			run(worker, task)
		}
	}
	var group together.Group
	for worker := 1; worker < min(workers, tasks); worker++ {
		group.Go(func() { work(worker) })
	}
	defer group.Wait()
	work(0)
}
