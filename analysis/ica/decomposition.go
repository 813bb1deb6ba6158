package ica

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ictus/analysis/internal/gemm"
	"ictus/internal/together"
)

// Decomposition is a set of components, the strongest first. The largest weight
// of each topography is positive.
type Decomposition struct {
	// Mixing is channels x components: each column is a topography, in µV for
	// a component of unit variance.
	Mixing *mat.Dense
	// Unmixing is components x channels, and turns µV into time courses of unit variance.
	Unmixing *mat.Dense
	// Variance is each component's share of the channels' summed variance.
	// Infomax leaves components slightly correlated, so the sum can differ from 1.
	Variance []float64
	// Stability is Icasso's Iq, near 1 for a component that every start finds.
	// Other methods leave it nil.
	Stability []float64
	// Rank is the number of independent signals in the channels.
	Rank int
	// Iterations counts the updates. For Icasso it is the mean of the starts.
	Iterations int
	// Converged is, for Icasso, whether there are stable components and most
	// starts had settled on each. The unstable ones may never settle.
	Converged bool
	// Warnings are sentences for the reader of the result.
	Warnings []string
}

var errDegenerate = errors.New("ICA could not separate these signals: leave out artefacts and bad channels, or choose fewer components")

// assemble takes a solution back to the channels, and fixes scale, order and sign.
func assemble(s *space, found solution) (*Decomposition, error) {
	channels, n := s.colouring.Dims()
	normalizeRows(found.rows)
	var inverse, topographies, filters mat.Dense
	if inverse.Inverse(found.rows) != nil {
		return nil, errDegenerate
	}
	topographies.Mul(inverse.T(), s.colouring.T())
	filters.Mul(found.rows, s.whitening)
	shares := make([]float64, n)
	for i := range shares {
		shares[i] = floats.Dot(topographies.RawRowView(i), topographies.RawRowView(i)) / s.variance
	}
	if floats.HasNaN(shares) {
		return nil, errDegenerate
	}
	d := &Decomposition{
		Mixing: mat.NewDense(channels, n, nil), Unmixing: mat.NewDense(n, channels, nil),
		Iterations: found.iterations, Converged: found.converged,
	}
	for to, from := range descending(shares) {
		topography, filter := topographies.RawRowView(from), filters.RawRowView(from)
		if -floats.Min(topography) > floats.Max(topography) {
			floats.Scale(-1, topography)
			floats.Scale(-1, filter)
		}
		d.Mixing.SetCol(to, topography)
		d.Unmixing.SetRow(to, filter)
		d.Variance = append(d.Variance, shares[from])
		if found.stability != nil {
			d.Stability = append(d.Stability, found.stability[from])
		}
	}
	return d, nil
}

// descending returns the indices of values, that of the largest first.
func descending(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return order
}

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
	buffers := make([]gemm.Matrix[float32], together.Workers(blocks))
	for i := range buffers {
		buffers[i] = gemm.New[float32](cols+rows, block+16)
	}
	together.Spread(len(buffers), blocks, func(worker, task int) {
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

// Amari measures how far an unmixing is from undoing a known mixing, whatever
// the order and sign of the components: 0 for perfect separation, near 1 for
// none. It is NaN unless there are as many components as sources.
func Amari(unmixing, mixing mat.Matrix) float64 {
	n, channels := unmixing.Dims()
	if rows, sources := mixing.Dims(); rows != channels || sources != n || n == 0 {
		return math.NaN()
	}
	var p mat.Dense
	p.Mul(unmixing, mixing)
	var sum float64
	for i := range n {
		for _, line := range [][]float64{p.RawRowView(i), mat.Col(nil, i, &p)} {
			sum += floats.Norm(line, 1)/floats.Norm(line, math.Inf(1)) - 1
		}
	}
	return sum / float64(2*n*max(n-1, 1))
}
