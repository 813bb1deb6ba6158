package ica

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"ictus/analysis/internal/gemm"
	"ictus/internal/parallel"
)

// space is the span of the signals, in coordinates that are uncorrelated and of
// unit variance.
type space struct {
	means    []float64
	variance float64 // summed over the channels, µV²
	// whitening is coordinates x channels, and colouring its inverse.
	whitening, colouring *mat.Dense
	// axes is channels x coordinates: orthonormal directions among the standardized channels.
	axes *mat.Dense
}

func (s *space) size() int { return s.whitening.RawMatrix().Rows }

// findSpace diagonalizes the channels' correlations rather than covariances, so
// that a channel's gain has no say in the rank.
func findSpace(ctx context.Context, data [][]float32, report progress) (*space, error) {
	means, err := channelMeans(ctx, data)
	if err != nil {
		return nil, err
	}
	matrix, err := covariance(ctx, data, means, report)
	if err != nil {
		return nil, err
	}
	channels := len(data)
	s := &space{means: means, variance: mat.Trace(matrix)}
	deviations, gains := make([]float64, channels), make([]float64, channels)
	for c := range deviations {
		deviations[c] = math.Sqrt(matrix.At(c, c))
	}
	for c, deviation := range deviations {
		if deviation > resolution*max(floats.Max(deviations), math.Abs(means[c])) {
			gains[c] = 1 / deviation
		}
	}
	if floats.Max(gains) == 0 {
		return nil, errors.New("every channel is flat: choose another stretch or other channels")
	}
	matrix.Apply(func(i, j int, v float64) float64 { return v * gains[i] * gains[j] }, matrix)
	values, vectors, err := eigen(matrix)
	if err != nil {
		return nil, err
	}
	s.whitening = square(channels)
	s.whitening.Apply(func(i, c int, v float64) float64 { return v * gains[c] / math.Sqrt(max(values[i], 1e-30)) }, vectors.T())
	rank := s.rank(data, values, deviations)
	if rank == 0 {
		return nil, errors.New("the signals are lost in their offset: apply a high-pass filter first")
	}
	s.whitening = mat.DenseCopyOf(s.whitening.Slice(0, rank, 0, channels))
	s.axes = mat.DenseCopyOf(vectors.Slice(0, channels, 0, rank))
	s.colouring = mat.NewDense(channels, rank, nil)
	s.colouring.Apply(func(c, i int, v float64) float64 { return v * deviations[c] * math.Sqrt(values[i]) }, s.axes)
	return s, nil
}

// eigen returns a symmetric matrix's eigenvalues, the largest first, and their
// vectors as columns.
func eigen(m *mat.Dense) ([]float64, *mat.Dense, error) {
	var decomposition mat.EigenSym
	n := m.RawMatrix().Rows
	if !decomposition.Factorize(mat.NewSymDense(n, elements(m)), true) {
		return nil, nil, errDegenerate
	}
	values, vectors := decomposition.Values(nil), square(n)
	decomposition.VectorsTo(vectors)
	slices.Reverse(values)
	for i := range n {
		slices.Reverse(vectors.RawRowView(i))
	}
	return values, vectors, nil
}

// keepStrongest narrows the space to its n principal components, by their size in µV.
func (s *space) keepStrongest(n int) error {
	var power, whitening, colouring, axes mat.Dense
	power.Mul(s.colouring.T(), s.colouring)
	_, vectors, err := eigen(&power)
	if err != nil {
		return err
	}
	strongest := vectors.Slice(0, s.size(), 0, n)
	whitening.Mul(strongest.T(), s.whitening)
	colouring.Mul(s.colouring, strongest)
	axes.Mul(s.axes, strongest)
	s.whitening, s.colouring, s.axes = &whitening, &colouring, &axes
	return nil
}

// sphering returns the rotation of the coordinates that comes nearest to the
// channels themselves, which is infomax's customary start. At reduced rank it
// takes the channels that are least alike.
func (s *space) sphering() *mat.Dense {
	n, channels := s.size(), len(s.means)
	order := make([]int, channels)
	for i := range order {
		order[i] = -1
	}
	work := make([]float64, 3*channels+1)
	lapack64.Geqp3(mat.DenseCopyOf(s.axes.T()).RawMatrix(), order, make([]float64, n), work, len(work))
	w := square(n)
	for i, channel := range order[:n] {
		w.SetRow(i, s.axes.RawRowView(channel))
	}
	orthogonalize(w, square(n), square(n))
	return w
}

func channelMeans(ctx context.Context, data [][]float32) ([]float64, error) {
	means := make([]float64, len(data))
	parallel.Each(len(data), func(c int) {
		if ctx.Err() != nil {
			return
		}
		var sum float64
		for _, v := range data[c] {
			sum += float64(v)
		}
		means[c] = sum / float64(len(data[c]))
	})
	for c, mean := range means {
		if math.IsNaN(mean) || math.IsInf(mean, 0) {
			return nil, fmt.Errorf("channel %d has missing (NaN) or infinite samples: mark the channel or that stretch as bad", c+1)
		}
	}
	return means, ctx.Err()
}

// centredBlock is the number of samples that are converted to float64 at a time.
const centredBlock = 240

// centred gives visit all the data less its means, in sample x channel blocks.
// One lane's blocks come in order, from one goroutine.
func centred(ctx context.Context, data [][]float32, means []float64, report progress, visit func(worker, lane, first int, block gemm.Matrix[float64])) error {
	samples := len(data[0])
	lanes := laneCount(samples)
	buffers := make([]gemm.Matrix[float64], parallel.Workers(lanes))
	for i := range buffers {
		buffers[i] = gemm.New[float64](centredBlock, (len(data)+7)&^7|8) // rows of an odd number of cache lines
	}
	var done atomic.Int64
	parallel.Spread(len(buffers), lanes, func(worker, lane int) {
		from, to := laneRange(lane, samples)
		for first := from; first < to && ctx.Err() == nil; first += centredBlock {
			block := buffers[worker].Part(0, 0, min(centredBlock, to-first), len(data))
			centre(block, data, means, first)
			visit(worker, lane, first, block)
		}
		report(float64(done.Add(1)) / float64(lanes))
	})
	return ctx.Err()
}

func centre(block gemm.Matrix[float64], data [][]float32, means []float64, first int) {
	for c, row := range data {
		mean, column := means[c], block.Data[c:]
		for t, v := range row[first : first+block.Rows] {
			column[t*block.RowStep] = float64(v) - mean
		}
	}
}

func covariance(ctx context.Context, data [][]float32, means []float64, report progress) (*mat.Dense, error) {
	sums := make([]*mat.Dense, laneCount(len(data[0])))
	for i := range sums {
		sums[i] = square(len(data))
	}
	err := centred(ctx, data, means, report, func(_, lane, _ int, block gemm.Matrix[float64]) {
		gemm.Float64.Serial(view(sums[lane]), 1/float64(len(data[0])), block.T(), block, 1)
	})
	for _, sum := range sums[1:] {
		sums[0].Add(sums[0], sum)
	}
	return sums[0], err
}
