// Package blocks spreads a range of indices over the processors.
package blocks

import (
	"context"

	"ictus/analysis/internal/gemm"
)

// Each calls do for each block [lo, hi) of at most size indices below n, from
// several goroutines. It stops early, with the context's error, once ctx is done.
func Each(ctx context.Context, n, size int, do func(lo, hi int)) error {
	tasks := (n + size - 1) / size
	gemm.Spread(gemm.Workers(tasks), tasks, func(_, task int) {
		if ctx.Err() == nil {
			do(task*size, min((task+1)*size, n))
		}
	})
	return ctx.Err()
}

// All is Each for work that is too short to be worth cancelling.
func All(n, size int, do func(lo, hi int)) {
	_ = Each(context.Background(), n, size, do) // this context is never done
}
