package ica

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/mat"

	"ictus/analysis/internal/gemm"
	"ictus/analysis/stats"
	"ictus/internal/parallel"
)

const (
	// maxEstimates keeps the table of similarities within 2 GB.
	maxEstimates = 30000
	// stableIq is the stability from which a component can be relied on.
	stableIq = 0.8
)

// icasso runs FastICA from many starts, clusters all their estimates, and keeps
// the most central member of each cluster.
func icasso(ctx context.Context, white gemm.Matrix[float32], starts int, seed uint64, report progress) (solution, error) {
	n := white.Cols
	estimates := gemm.New[float32](starts*n, n)
	sweepers := make([]*sweeper, parallel.Workers(starts))
	for i := range sweepers {
		sweepers[i] = newSweeper(white, false)
	}
	failures, turns := make([]error, starts), make([]float64, starts*n)
	var done, iterations atomic.Int64
	parallel.Spread(len(sweepers), starts, func(worker, start int) {
		if ctx.Err() != nil {
			return
		}
		run, err := fastICA(ctx, sweepers[worker], icassoStart, rand.New(rand.NewPCG(seed, uint64(start))), silent)
		if failures[start] = err; err != nil {
			return
		}
		round(estimates.Part(start*n, 0, n, n), run.rows)
		iterations.Add(int64(run.iterations))
		copy(turns[start*n:], run.turns)
		report(0.94 * float64(done.Add(1)) / float64(starts))
	})
	if err := cmp.Or(ctx.Err(), cmp.Or(failures...)); err != nil {
		return solution{}, err
	}
	found, err := consensus(ctx, estimates, turns, report.part(0.94, 1))
	found.iterations = int(iterations.Load()) / starts
	return found, err
}

// similarities gives visit each estimate's absolute correlation with those
// before it. The data being white, a correlation is a product of two unit rows.
func similarities(ctx context.Context, estimates gemm.Matrix[float32], visit func(i int, earlier []float32)) error {
	const block = 96
	buffer := gemm.New[float32](block, estimates.Rows)
	for first := 0; first < estimates.Rows && ctx.Err() == nil; first += block {
		rows := min(block, estimates.Rows-first)
		out := buffer.Part(0, 0, rows, first+rows)
		gemm.Float32.Product(out, 1, estimates.Part(first, 0, rows, estimates.Cols), estimates.Part(0, 0, first+rows, estimates.Cols).T(), 0)
		for i := range rows {
			earlier := out.Row(i)[:first+i]
			for j, v := range earlier {
				earlier[j] = min(float32(math.Abs(float64(v))), 1)
			}
			visit(first+i, earlier)
		}
	}
	return ctx.Err()
}

// consensus returns the clusters' central members, the most stable first.
func consensus(ctx context.Context, estimates gemm.Matrix[float32], turns []float64, report progress) (solution, error) {
	total, n := estimates.Rows, estimates.Cols
	distances := make([][]float32, total)
	err := similarities(ctx, estimates, func(i int, earlier []float32) {
		distances[i] = make([]float32, len(earlier))
		for j, v := range earlier {
			distances[i][j] = 1 - v
		}
	})
	if err != nil {
		return solution{}, err
	}
	joins, err := stats.AverageLinkage(ctx, distances, report)
	if err != nil {
		return solution{}, err
	}
	labels := stats.Cut(joins, n)
	inside, outside := make([]float64, total), make([]float64, total)
	err = similarities(ctx, estimates, func(i int, earlier []float32) {
		for j, v := range earlier {
			sums := outside
			if labels[i] == labels[j] {
				sums = inside
			}
			sums[i] += float64(v)
			sums[j] += float64(v)
		}
	})
	if err != nil {
		return solution{}, err
	}
	sizes, centres, stability := make([]float64, n), make([]int, n), make([]float64, n)
	for i, label := range labels {
		if sizes[label]++; sizes[label] == 1 || inside[i] > inside[centres[label]] {
			centres[label] = i
		}
	}
	moving := make([]float64, n)
	for i, label := range labels {
		if turns[i] >= turnTolerance {
			moving[label]++
		}
		// An estimate's likeness to itself is left out: one found once is not stable.
		size := sizes[label]
		stability[label] += (inside[i]/max(size-1, 1) - outside[i]/max(float64(total)-size, 1)) / size
	}
	found := solution{rows: square(n), converged: slices.Max(stability) >= stableIq}
	for to, label := range descending(stability) {
		for j, v := range estimates.Row(centres[label]) {
			found.rows.Set(to, j, float64(v))
		}
		found.stability = append(found.stability, stability[label])
		if stability[label] >= stableIq && moving[label] > sizes[label]/2 {
			found.converged = false
		}
	}
	// Members of different starts are not quite uncorrelated, and unstable ones
	// can nearly coincide, which would spoil every topography. So each loses what
	// it shares with the more stable ones.
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(found.rows.T())
	qr.QTo(&q)
	found.rows.Copy(q.T())
	return found, nil
}
