package viewer3d

import (
	"ictus/internal/parallel"
)

// workers is the number of goroutines that share a job.
func workers() int { return parallel.Workers(16) }

// parts is the number of pieces that a mesh is cut into. It is fixed so that no
// result depends on the number of processors.
const parts = 4

// inParts calls do in parallel on consecutive ranges that cover 0..n.
func inParts(n int, do func(part, from, to int)) {
	parallel.Spread(workers(), parts, func(_, part int) { do(part, n*part/parts, n*(part+1)/parts) })
}
