package forward

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// smoothNormals returns the unit normals of the smooth surface that a mesh samples.
// The weights are those of Max (1999), which hold on uneven triangles.
func smoothNormals(m *anatomy.Mesh) []r3.Vec {
	normals := make([]r3.Vec, len(m.Vertices))
	for i, corners := range m.Triangles {
		t := m.Triangle(i)
		for k, v := range corners {
			a, b := r3.Sub(t[(k+1)%3], t[k]), r3.Sub(t[(k+2)%3], t[k])
			normals[v] = step(normals[v], 1/(r3.Norm2(a)*r3.Norm2(b)+1e-12), r3.Cross(a, b))
		}
	}
	for v, n := range normals {
		normals[v] = r3.Scale(1/(r3.Norm(n)+1e-300), n)
	}
	return normals
}

// curved returns the point of the smooth surface over a point of a triangle, halfway
// to the corners' tangent planes, and the unit normal there.
func (s *surface) curved(corners [3]int32, weights [3]float64) (point, normal r3.Vec) {
	var flat r3.Vec
	for k, v := range corners {
		flat, normal = step(flat, weights[k], s.Vertices[v]), step(normal, weights[k], s.normals[v])
	}
	point = flat
	for k, v := range corners {
		point = step(point, weights[k]*r3.Dot(r3.Sub(s.Vertices[v], flat), s.normals[v])/2, s.normals[v])
	}
	return point, r3.Scale(1/math.Sqrt(r3.Norm2(normal)), normal)
}

// curvature returns the mean curvature over a triangle, in 1/mm.
func (s *surface) curvature(corners [3]int32) float64 {
	var turn, length2 float64
	for k, v := range corners {
		next := corners[(k+1)%3]
		edge := r3.Sub(s.Vertices[next], s.Vertices[v])
		turn, length2 = turn+r3.Dot(edge, r3.Sub(s.normals[next], s.normals[v])), length2+r3.Norm2(edge)
	}
	return turn / length2
}

// piece is a part of a triangle, with its corners in the barycentric coordinates of the whole.
type piece [3][3]float64

var whole = piece{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}

// curvedAngles is hatAngles on the smooth surface over a piece of a triangle, seen
// from x. It splits the piece while it looks large, at most so many times.
func (s *surface) curvedAngles(corners [3]int32, p piece, x r3.Vec, splits int) (angles [3]float64) {
	var y r3.Triangle
	var middles piece
	for k := range 3 {
		point, _ := s.curved(corners, p[k])
		y[k] = r3.Sub(point, x)
		for j := range 3 {
			middles[k][j] = (p[k][j] + p[(k+1)%3][j]) / 2
		}
	}
	normal := r3.Scale(0.5, r3.Cross(r3.Sub(y[1], y[0]), r3.Sub(y[2], y[0])))
	if splits == 0 || r3.Norm2(y.Centroid()) > 60*math.Sqrt(r3.Norm2(normal)) {
		for k, angle := range hatAngles(y, normal) {
			for j := range 3 {
				angles[j] += angle * p[k][j]
			}
		}
		return angles
	}
	for _, part := range []piece{middles, {p[0], middles[0], middles[2]}, {p[1], middles[1], middles[0]}, {p[2], middles[2], middles[1]}} {
		for j, angle := range s.curvedAngles(corners, part, x, splits-1) {
			angles[j] += angle
		}
	}
	return angles
}
