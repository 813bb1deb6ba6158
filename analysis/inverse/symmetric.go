package inverse

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// symmetric is a symmetric 3 x 3 matrix. Scans need one for each source, so it is
// worked on in closed form, without allocation.
type symmetric [3][3]float64

// add adds weight times v vᵀ.
func (m *symmetric) add(weight float64, v [3]float64) {
	for i := range 3 {
		for j := range 3 {
			m[i][j] += weight * v[i] * v[j]
		}
	}
}

// plus returns m with x added to its diagonal.
func (m symmetric) plus(x float64) symmetric {
	for i := range 3 {
		m[i][i] += x
	}
	return m
}

func (m symmetric) trace() float64 { return m[0][0] + m[1][1] + m[2][2] }

// cholesky returns the lower triangle L of m = L Lᵀ, with NaN unless m is positive definite.
func (m symmetric) cholesky() (l lower) {
	for i := range 3 {
		for j := range i + 1 {
			rest := m[i][j]
			for k := range j {
				rest -= l[i][k] * l[j][k]
			}
			if i == j {
				l[i][j] = math.Sqrt(rest)
			} else {
				l[i][j] = rest / l[j][j]
			}
		}
	}
	return l
}

type lower [3][3]float64

// under returns L⁻¹ v.
func (l lower) under(v [3]float64) [3]float64 {
	v[0] /= l[0][0]
	v[1] = (v[1] - l[1][0]*v[0]) / l[1][1]
	v[2] = (v[2] - l[2][0]*v[0] - l[2][1]*v[1]) / l[2][2]
	return v
}

// solve returns m⁻¹ v.
func (m symmetric) solve(v [3]float64) [3]float64 {
	l := m.cholesky()
	v = l.under(v)
	v[2] /= l[2][2]
	v[1] = (v[1] - l[2][1]*v[2]) / l[1][1]
	v[0] = (v[0] - l[1][0]*v[1] - l[2][0]*v[2]) / l[0][0]
	return v
}

func (m symmetric) inverse() symmetric {
	return symmetric{m.solve([3]float64{1, 0, 0}), m.solve([3]float64{0, 1, 0}), m.solve([3]float64{0, 0, 1})}
}

// largest returns the greatest eigenvalue, by the trigonometric solution of the cubic.
func (m symmetric) largest() float64 {
	mean := m.trace() / 3
	b := m.plus(-mean)
	spread := math.Sqrt((b[0][0]*b[0][0]+b[1][1]*b[1][1]+b[2][2]*b[2][2])/6 + (b[0][1]*b[0][1]+b[0][2]*b[0][2]+b[1][2]*b[1][2])/3)
	if spread == 0 {
		return mean
	}
	determinant := b[0][0]*(b[1][1]*b[2][2]-b[1][2]*b[1][2]) - b[0][1]*(b[0][1]*b[2][2]-b[1][2]*b[0][2]) + b[0][2]*(b[0][1]*b[1][2]-b[1][1]*b[0][2])
	return mean + 2*spread*math.Cos(math.Acos(max(-1, min(1, determinant/(2*spread*spread*spread))))/3)
}

// principal returns the eigenvector of the greatest eigenvalue.
func (m symmetric) principal() (v [3]float64) {
	var eigen mat.EigenSym
	if eigen.Factorize(mat.NewSymDense(3, append(append(m[0][:], m[1][:]...), m[2][:]...)), true) {
		var vectors mat.Dense
		eigen.VectorsTo(&vectors)
		mat.Col(v[:], floats.MaxIdx(eigen.Values(nil)), &vectors)
	}
	return v
}
