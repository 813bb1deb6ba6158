package gemm

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/blas/blas64"
	blasgonum "gonum.org/v1/gonum/blas/gonum"
	lapackgonum "gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/lapack/lapack64"

	"ictus/internal/numeric/kernel"
)

// Gonum's products, factorizations and solves run on this package. It reads its
// implementation without a lock, so that can be replaced only before the program starts.
func init() {
	blas32.Use(fastBLAS{})
	blas64.Use(fastBLAS{})
	lapack64.Use(fastLAPACK{})
}

type (
	fastBLAS   struct{ blasgonum.Implementation }
	fastLAPACK struct{ lapackgonum.Implementation }
)

// leaf is the size at which recursion hands over to plain loops.
const leaf = 8

// half splits n > leaf near the middle, at a whole number of vectors.
func half(n int) int { return pieces(n/2, leaf) * leaf }

// operand is the rows x cols matrix that BLAS arguments describe.
func operand[T kernel.Float](t blas.Transpose, data []T, rows, cols, stride int) Matrix[T] {
	if t != blas.NoTrans {
		return operand(blas.NoTrans, data, cols, rows, stride).T()
	}
	m := View(data, rows, cols, stride)
	if rows < 0 || cols < 0 || stride < cols || (rows > 0 && cols > 0 && len(data) < m.span()) {
		panic("gemm: a matrix does not fit its slice")
	}
	return m
}

func (fastBLAS) Sgemm(tA, tB blas.Transpose, m, n, k int, alpha float32, a []float32, lda int, b []float32, ldb int, beta float32, c []float32, ldc int) {
	Float32.Product(operand(blas.NoTrans, c, m, n, ldc), alpha, operand(tA, a, m, k, lda), operand(tB, b, k, n, ldb), beta)
}

func (fastBLAS) Dgemm(tA, tB blas.Transpose, m, n, k int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	Float64.Product(operand(blas.NoTrans, c, m, n, ldc), alpha, operand(tA, a, m, k, lda), operand(tB, b, k, n, ldb), beta)
}

// Dsyrk halves the triangle, so that nearly all of it is a general product.
func (f fastBLAS) Dsyrk(ul blas.Uplo, tA blas.Transpose, n, k int, alpha float64, a []float64, lda int, beta float64, c []float64, ldc int) {
	if n <= 0 || k <= 0 || alpha == 0 {
		f.Implementation.Dsyrk(ul, tA, n, k, alpha, a, lda, beta, c, ldc)
		return
	}
	rankUpdate(operand(blas.NoTrans, c, n, n, ldc), ul == blas.Upper, alpha, operand(tA, a, n, k, lda), beta)
}

func rankUpdate(c Matrix[float64], upper bool, alpha float64, a Matrix[float64], beta float64) {
	n := c.Rows
	if n <= 8*leaf {
		square := New[float64](n, n)
		square.copyFrom(c)
		Float64.Product(square, alpha, a, a.T(), beta)
		for i := range n {
			if upper {
				copy(c.Row(i)[i:], square.Row(i)[i:])
			} else {
				copy(c.Row(i), square.Row(i)[:i+1])
			}
		}
		return
	}
	h := half(n)
	top, bottom := a.Part(0, 0, h, a.Cols), a.Part(h, 0, n-h, a.Cols)
	rankUpdate(c.Part(0, 0, h, h), upper, alpha, top, beta)
	rankUpdate(c.Part(h, h, n-h, n-h), upper, alpha, bottom, beta)
	if upper {
		Float64.Product(c.Part(0, h, h, n-h), alpha, top, bottom.T(), beta)
	} else {
		Float64.Product(c.Part(h, 0, n-h, h), alpha, bottom, top.T(), beta)
	}
}

// Dtrsm solves for one half of the unknowns, takes their share out of the
// other half with a general product, and solves for those.
func (f fastBLAS) Dtrsm(s blas.Side, ul blas.Uplo, tA blas.Transpose, d blas.Diag, m, n int, alpha float64, a []float64, lda int, b []float64, ldb int) {
	left, size := s == blas.Left, n
	if left {
		size = m
	}
	if size <= leaf || m <= 0 || n <= 0 || alpha == 0 {
		f.Implementation.Dtrsm(s, ul, tA, d, m, n, alpha, a, lda, b, ldb)
		return
	}
	triangle, x := operand(tA, a, size, size, lda), operand(blas.NoTrans, b, m, n, ldb)
	h := half(size)
	i, ni, j, nj := 0, h, h, size-h // the half solved first, and the other
	if lower := (ul == blas.Lower) == (tA == blas.NoTrans); lower != left {
		i, ni, j, nj = j, nj, i, ni
	}
	solve := func(at int, part Matrix[float64], alpha float64) {
		f.Dtrsm(s, ul, tA, d, part.Rows, part.Cols, alpha, a[at*lda+at:], lda, part.Data, ldb)
	}
	if left {
		first, second := x.Part(i, 0, ni, n), x.Part(j, 0, nj, n)
		solve(i, first, alpha)
		Float64.Product(second, -1, triangle.Part(j, i, nj, ni), first, alpha)
		solve(j, second, 1)
	} else {
		first, second := x.Part(0, i, m, ni), x.Part(0, j, m, nj)
		solve(i, first, alpha)
		Float64.Product(second, -1, first, triangle.Part(i, j, ni, nj), alpha)
		solve(j, second, 1)
	}
}

func (fastLAPACK) Dgetrf(m, n int, a []float64, lda int, pivots []int) bool {
	return LU(blas64.General{Rows: m, Cols: n, Stride: lda, Data: a}, pivots)
}
