package ica

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"ictus/analysis/internal/gemm"
	"ictus/internal/parallel"
)

// Projector returns the channels x channels matrix that keeps only the given
// components, counted from 0, or else takes them out of the input. Taking out
// none gives exactly the identity. Repeated and unknown numbers are passed over.
func (d *Decomposition) Projector(components []int, keep bool) *mat.Dense {
	channels, n := d.Mixing.Dims()
	sign, p := 1.0, mat.NewDense(channels, channels, nil)
	if !keep {
		sign = -1
		addIdentity(p, 1)
	}
	for c := range n {
		if slices.Contains(components, c) {
			p.RankOne(p, sign, d.Mixing.ColView(c), d.Unmixing.RowView(c))
		}
	}
	return p
}

// Apply sets dst to m times src, whose rows are signals of one length. dst has
// a row for each row of m and src one for each column, or nothing is done.
// dst may be src. A sample that is NaN in any row of src is NaN in all of dst.
func Apply(dst [][]float32, m *mat.Dense, src [][]float32) error {
	const block = 512
	if m == nil {
		return errors.New("there is no matrix to apply")
	}
	rows, cols := m.Dims()
	ragged := func(row []float32) bool { return len(row) != len(src[0]) }
	if len(dst) != rows || len(src) != cols || slices.ContainsFunc(src, ragged) || slices.ContainsFunc(dst, ragged) {
		return fmt.Errorf("a matrix of %d x %d takes %[2]d signals to %[1]d, all of one length", rows, cols)
	}
	if rows == 0 {
		return nil
	}
	weights := gemm.New[float32](rows, cols)
	round(weights, m)
	blocks := (len(src[0]) + block - 1) / block
	buffers := make([]gemm.Matrix[float32], parallel.Workers(blocks))
	for i := range buffers {
		buffers[i] = gemm.New[float32](cols+rows, block+16)
	}
	parallel.Spread(len(buffers), blocks, func(worker, task int) {
		first := task * block
		n := min(block, len(src[0])-first)
		in, out := buffers[worker].Part(0, 0, cols, n), buffers[worker].Part(cols, 0, rows, n)
		for i, row := range src {
			copy(in.Row(i), row[first:])
		}
		gemm.Float32.Serial(out, 1, weights, in, 0)
		for i, row := range dst {
			copy(row[first:], out.Row(i))
		}
	})
	return nil
}
