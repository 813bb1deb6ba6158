package ica

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ictus/analysis/internal/gemm"
)

func square(n int) *mat.Dense { return mat.NewDense(n, n, nil) }

// elements returns the values of a matrix that is no slice of another.
func elements(m *mat.Dense) []float64 { return m.RawMatrix().Data }

func view(m *mat.Dense) gemm.Matrix[float64] {
	raw := m.RawMatrix()
	return gemm.View(raw.Data, raw.Rows, raw.Cols, raw.Stride)
}

// round copies m into the top left of dst.
func round(dst gemm.Matrix[float32], m *mat.Dense) {
	for i := range m.RawMatrix().Rows {
		for j, v := range m.RawRowView(i) {
			dst.Data[i*dst.RowStep+j*dst.ColStep] = float32(v)
		}
	}
}

func addIdentity(m *mat.Dense, times float64) {
	for i := range m.RawMatrix().Rows {
		m.RawRowView(i)[i] += times
	}
}

func normalizeRows(m *mat.Dense) {
	for i := range m.RawMatrix().Rows {
		row := m.RawRowView(i)
		floats.Scale(1/math.Sqrt(floats.Dot(row, row)), row)
	}
}

// orthogonalize replaces w by the nearest orthogonal matrix, (w wᵀ)^-½ w. The
// Newton-Schulz iteration needs only products, which makes it many times faster
// than an eigendecomposition. gram and next are scratch of w's size.
func orthogonalize(w, gram, next *mat.Dense) {
	n := w.RawMatrix().Rows
	for range 100 {
		gemm.Float64.Serial(view(gram), 1, view(w), view(w).T(), 0)
		var bound, defect float64 // on the squared singular values, and on their distance from 1
		for i := range n {
			row := gram.RawRowView(i)
			sum := floats.Norm(row, 1)
			bound, defect = max(bound, sum), max(defect, sum-row[i]+math.Abs(row[i]-1))
		}
		// Singular values below √3 converge. While far off, stretch them towards that limit.
		scale := 1.0
		if defect > 0.9 {
			scale = math.Sqrt(min(2.5, 1+defect) / bound)
		}
		next.Copy(w)
		gemm.Float64.Serial(view(w), -0.5*scale*scale*scale, view(gram), view(next), 1.5*scale)
		if !(defect > 1e-5) {
			return
		}
	}
}
