package ica

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ictus/analysis/internal/gemm"
	"ictus/internal/numeric/kernel"
	"ictus/internal/parallel"
)

// Sums over time are cut into lanes that depend only on the number of samples,
// and added in order. That is why the number of cores never changes a result.
const maxLanes = 16

func laneCount(samples int) int {
	lanes := 1
	for lanes < maxLanes && samples >= 4096*lanes {
		lanes *= 2
	}
	return lanes
}

func laneRange(lane, samples int) (from, to int) {
	lanes := laneCount(samples)
	return lane * samples / lanes, (lane + 1) * samples / lanes
}

// contrast is a function g of the components' values u.
type contrast int

const (
	linear    contrast = iota // g = u
	tanh                      // g = tanh u
	curvature                 // g = tanh' u, and u² stands for u in the products
	gauss                     // g = u exp(-u²/2)
)

// moments are means over time.
type moments struct {
	// products[i, j] is that of g(u_i) u_j.
	products *mat.Dense
	// slope is that of tanh' u. level is that of log 2 cosh u, or of exp(-u²/2).
	slope, level []float64
}

// A block of components and of their contrasts stays in cache. Sums leave
// float32 after a batch, before they lose precision.
const (
	sweepBlock = 120
	sweepBatch = 32 * sweepBlock
)

// sweeper takes moments of the whitened data. Its rows are padded to whole
// vectors, so that neither product has to copy anything.
type sweeper struct {
	white   gemm.Matrix[float32]
	weights gemm.Matrix[float32] // transposed
	workers []sweepBuffers
	lanes   []moments
}

type sweepBuffers struct{ u, g, products gemm.Matrix[float32] }

func newSweeper(white gemm.Matrix[float32], concurrent bool) *sweeper {
	const strip = kernel.StripColumns
	n := white.Cols
	padded := (n + strip - 1) / strip * strip
	buffer := func(rows int) gemm.Matrix[float32] {
		// An odd number of cache lines spreads a column over the cache.
		return gemm.New[float32](rows, padded|strip).Part(0, 0, rows, padded)
	}
	s := &sweeper{white: white, weights: buffer(n)}
	for lane := range laneCount(white.Rows) {
		s.lanes = append(s.lanes, moments{square(n), make([]float64, padded), make([]float64, padded)})
		if lane == 0 || (concurrent && lane < parallel.Workers(maxLanes)) {
			s.workers = append(s.workers, sweepBuffers{buffer(sweepBlock), buffer(sweepBlock), buffer(n)})
		}
	}
	return s
}

// sweep returns the moments of u = w z over the samples z. They last until the next call.
func (s *sweeper) sweep(ctx context.Context, samples gemm.Matrix[float32], w *mat.Dense, g contrast) (moments, error) {
	round(s.weights.T(), w)
	n, lanes := samples.Cols, s.lanes[:laneCount(samples.Rows)]
	parallel.Spread(len(s.workers), len(lanes), func(worker, lane int) {
		sums, buffers := lanes[lane], s.workers[worker]
		sums.products.Zero()
		clear(sums.slope)
		clear(sums.level)
		from, to := laneRange(lane, samples.Rows)
		for first := from; first < to && ctx.Err() == nil; first += sweepBatch {
			s.batch(sums, buffers, samples.Part(first, 0, min(sweepBatch, to-first), n), g)
		}
	})
	total := lanes[0]
	for _, lane := range lanes[1:] {
		floats.Add(elements(total.products), elements(lane.products))
		floats.Add(total.slope, lane.slope)
		floats.Add(total.level, lane.level)
	}
	for _, sums := range [][]float64{elements(total.products), total.slope, total.level} {
		floats.Scale(1/float64(samples.Rows), sums)
	}
	return moments{total.products, total.slope[:n], total.level[:n]}, ctx.Err()
}

func (s *sweeper) batch(sums moments, b sweepBuffers, samples gemm.Matrix[float32], kind contrast) {
	n := samples.Cols
	clear(b.products.Data)
	for first := 0; first < samples.Rows; first += sweepBlock {
		rows := min(sweepBlock, samples.Rows-first)
		u, g := b.u.Part(0, 0, rows, b.u.Cols), b.g.Part(0, 0, rows, n)
		gemm.Float32.Serial(u, 1, samples.Part(first, 0, rows, n), s.weights, 0)
		switch kind {
		case linear:
			g = u.Part(0, 0, rows, n)
		case gauss:
			kernel.Gauss(g.Data, u.Data, u.RowStep, rows, sums.level)
		case tanh, curvature:
			kernel.Tanh(g.Data, u.Data, u.RowStep, rows, sums.slope, sums.level)
		}
		if kind == curvature {
			for i, t := range g.Data[:rows*g.RowStep] {
				g.Data[i], u.Data[i] = 1-t*t, u.Data[i]*u.Data[i]
			}
		}
		gemm.Float32.Serial(b.products, 1, g.T(), u, 1)
	}
	for i := range n {
		row := sums.products.RawRowView(i)
		for j, v := range b.products.Row(i)[:n] {
			row[j] += float64(v)
		}
	}
}

// spread gives the covariance of components over a stage's samples. The whole
// data is white, but a part of it is only nearly so.
type spread struct{ samples, half, components *mat.Dense }

func (s *sweeper) spread(ctx context.Context, part stage) (spread, error) {
	n := s.white.Cols
	c := spread{square(n), square(n), square(n)}
	addIdentity(c.samples, 1)
	if part.final {
		return c, nil
	}
	m, err := s.sweep(ctx, part.samples, c.samples, linear)
	c.samples.Copy(m.products)
	return c, err
}

// of returns the covariance of the components of w. It lasts until the next call.
func (c spread) of(w *mat.Dense) *mat.Dense {
	gemm.Float64.Serial(view(c.half), 1, view(c.samples), view(w).T(), 0)
	gemm.Float64.Serial(view(c.components), 1, view(w), view(c.half), 0)
	return c.components
}
