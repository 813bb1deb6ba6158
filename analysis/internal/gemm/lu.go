package gemm

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
)

// LU factors a in place with partial pivoting, by recursion on its columns
// (Toledo 1997), and reports whether it is nonsingular. The factors and pivots
// follow lapack64.Getrf, which calls this function.
func LU(a blas64.General, pivots []int) bool {
	m := operand(blas.NoTrans, a.Data, a.Rows, a.Cols, a.Stride)
	n := min(a.Rows, a.Cols)
	if n == 0 {
		return true
	}
	if len(pivots) != n {
		panic("gemm: wrong number of pivots")
	}
	f := factorization{a: m, pivots: pivots, panel: make([][leaf]float64, a.Rows)}
	f.columns(0, n)
	if n < a.Cols {
		f.eliminate(0, n, a.Cols-n)
	}
	return !f.singular
}

type factorization struct {
	a        Matrix[float64]
	pivots   []int
	panel    [][leaf]float64
	singular bool
}

// columns factors n columns, from the diagonal element at downwards.
func (f *factorization) columns(at, n int) {
	if n <= leaf {
		f.narrow(at, n)
		return
	}
	h := half(n)
	f.columns(at, h)
	f.eliminate(at, h, n-h)
	f.columns(at+h, n-h)
}

// eliminate applies n factored columns to the next cols.
func (f *factorization) eliminate(at, n, cols int) {
	a, below := f.a, f.a.Rows-at-n
	u := a.Part(at, at+n, n, cols)
	fastBLAS{}.Dtrsm(blas.Left, blas.Lower, blas.NoTrans, blas.Unit, n, cols, 1, a.Part(at, at, n, n).Data, a.RowStep, u.Data, a.RowStep)
	if below > 0 {
		Float64.Product(a.Part(at+n, at+n, below, cols), -1, a.Part(at+n, at, below, n), u, 1)
	}
}

// narrow factors at most leaf columns in a contiguous copy, and swaps whole rows.
func (f *factorization) narrow(at, n int) {
	panel := f.panel[at:]
	for i := range panel {
		copy(panel[i][:n], f.a.Row(at + i)[at:])
	}
	for j := range n {
		best, largest := j, math.Abs(panel[j][j])
		for i := j + 1; i < len(panel); i++ {
			if size := math.Abs(panel[i][j]); size > largest {
				best, largest = i, size
			}
		}
		f.pivots[at+j] = at + best
		if largest == 0 {
			f.singular = true
			continue
		}
		if best != j {
			panel[j], panel[best] = panel[best], panel[j]
			upper, lower := f.a.Row(at+j), f.a.Row(at+best)
			for k, v := range upper {
				upper[k], lower[k] = lower[k], v
			}
		}
		pivot := panel[j]
		for i := j + 1; i < len(panel); i++ {
			row := &panel[i]
			factor := row[j] / pivot[j]
			row[j] = factor
			for k := j + 1; k < n; k++ {
				row[k] -= factor * pivot[k]
			}
		}
	}
	for i := range panel {
		copy(f.a.Row(at + i)[at:], panel[i][:n])
	}
}
