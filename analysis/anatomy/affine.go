package anatomy

import "gonum.org/v1/gonum/spatial/r3"

// Affine is the top three rows of a 4 x 4 transform of points.
type Affine [3][4]float64

// Identity returns the transform that moves nothing.
func Identity() Affine { return Affine{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}} }

// Apply transforms the point p.
func (a Affine) Apply(p r3.Vec) r3.Vec {
	return r3.Vec{
		X: a[0][0]*p.X + a[0][1]*p.Y + a[0][2]*p.Z + a[0][3],
		Y: a[1][0]*p.X + a[1][1]*p.Y + a[1][2]*p.Z + a[1][3],
		Z: a[2][0]*p.X + a[2][1]*p.Y + a[2][2]*p.Z + a[2][3],
	}
}

// Then returns the transform that applies a first and b second.
func (a Affine) Then(b Affine) Affine {
	var c Affine
	for i := range 3 {
		for j := range 4 {
			c[i][j] = b[i][0]*a[0][j] + b[i][1]*a[1][j] + b[i][2]*a[2][j]
		}
		c[i][3] += b[i][3]
	}
	return c
}

// Axis returns column j: the image of unit vector j, or for j = 3 of the origin.
func (a Affine) Axis(j int) r3.Vec { return r3.Vec{X: a[0][j], Y: a[1][j], Z: a[2][j]} }

// Determinant is the factor by which a scales volumes, negative for a mirror.
func (a Affine) Determinant() float64 { return r3.Dot(a.Axis(0), r3.Cross(a.Axis(1), a.Axis(2))) }

// Inverse returns the transform that undoes a. Its Determinant must not be 0.
func (a Affine) Inverse() Affine {
	var inv Affine
	det := a.Determinant()
	for i := range 3 {
		row := r3.Scale(1/det, r3.Cross(a.Axis((i+1)%3), a.Axis((i+2)%3)))
		inv[i] = [4]float64{row.X, row.Y, row.Z, -r3.Dot(row, a.Axis(3))}
	}
	return inv
}
