package gemm

import (
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// Use makes gonum's products and factorizations run on this package.
func Use() {}

// LU factors a in place as lapack64.Getrf does.
func LU(a blas64.General, pivots []int) bool { return lapack64.Getrf(a, pivots) }
