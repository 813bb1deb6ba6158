// Package gemm holds packed, blocked, parallel matrix products, and lends them
// to gonum. Matrices are row-major. A result does not depend on the number of
// processors.
package gemm
