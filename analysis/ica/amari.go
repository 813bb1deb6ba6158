package ica

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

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
