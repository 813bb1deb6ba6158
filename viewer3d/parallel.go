package viewer3d

import (
	"runtime"
	"sync/atomic"

	"ictus/internal/together"
)

// workers is the number of goroutines that share a job.
func workers() int { return min(runtime.GOMAXPROCS(0), 16) }

// parallel calls do for each job below jobs, on at most n goroutines, which it
// numbers so that each can own scratch memory.
func parallel(n, jobs int, do func(worker, job int)) {
	var next atomic.Int64
	work := func(worker int) {
		for job := int(next.Add(1)) - 1; job < jobs; job = int(next.Add(1)) - 1 {
			do(worker, job)
		}
	}
	var group together.Group
	for worker := 1; worker < min(n, jobs); worker++ {
		group.Go(func() { work(worker) })
	}
	defer group.Wait()
	work(0)
}

// parts is the number of pieces that a mesh is cut into. It is fixed so that no
// result depends on the number of processors.
const parts = 4

// inParts calls do in parallel on consecutive ranges that cover 0..n.
func inParts(n int, do func(part, from, to int)) {
	parallel(workers(), parts, func(_, part int) { do(part, n*part/parts, n*(part+1)/parts) })
}
