package nifti

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// fromQform builds the transform of a quaternion's b, c and d with three offsets.
// pixdim holds qfac, negative for a mirrored k axis, and the voxel's sides.
func fromQform(q [6]float64, pixdim [4]float64) anatomy.Affine {
	norm2 := q[0]*q[0] + q[1]*q[1] + q[2]*q[2]
	if norm2 > 1.001 || min(pixdim[1], pixdim[2], pixdim[3]) <= 0 {
		return anatomy.Affine{}
	}
	rotation := r3.Rotation{Real: math.Sqrt(1 - norm2), Imag: q[0], Jmag: q[1], Kmag: q[2]}
	if norm2 > 1-1e-7 { // a half turn, but for rounding
		norm := math.Sqrt(norm2)
		rotation = r3.Rotation{Imag: q[0] / norm, Jmag: q[1] / norm, Kmag: q[2] / norm}
	}
	if pixdim[0] < 0 {
		pixdim[3] = -pixdim[3]
	}
	var a anatomy.Affine
	m := rotation.Mat()
	for i := range 3 {
		for j := range 3 {
			a[i][j] = m.At(i, j) * pixdim[j+1]
		}
		a[i][3] = q[3+i]
	}
	return a
}

// toQform is the inverse of fromQform. A qform cannot hold a shear, and then
// takes the nearest rotation: the leading eigenvector of Bar-Itzhack's matrix (2000).
func toQform(a anatomy.Affine) (q [6]float64, pixdim [4]float64) {
	pixdim[0] = math.Copysign(1, a.Determinant())
	for j := range 3 {
		pixdim[j+1] = r3.Norm(a.Axis(j))
	}
	x, y, z := r3.Unit(a.Axis(0)), r3.Unit(a.Axis(1)), r3.Scale(pixdim[0], r3.Unit(a.Axis(2)))
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(4, []float64{
		x.X + y.Y + z.Z, y.Z - z.Y, z.X - x.Z, x.Y - y.X,
		0, x.X - y.Y - z.Z, x.Y + y.X, x.Z + z.X,
		0, 0, y.Y - x.X - z.Z, y.Z + z.Y,
		0, 0, 0, z.Z - x.X - y.Y,
	}), true)
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for i := range 3 {
		q[i] = math.Copysign(1, vectors.At(0, 3)) * vectors.At(i+1, 3)
		q[3+i] = a[i][3]
	}
	return q, pixdim
}
