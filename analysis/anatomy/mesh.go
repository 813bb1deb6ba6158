package anatomy

import "gonum.org/v1/gonum/spatial/r3"

// Mesh is a triangulated surface. Seen from outside, the corners of a triangle
// run counter-clockwise. Each corner must be an index into Vertices.
type Mesh struct {
	Vertices  []r3.Vec
	Triangles [][3]int32
}

// Normals returns each vertex's outward unit normal: the mean of its triangles'
// normals, weighted by area. A vertex in no triangle gets the zero vector.
func (m *Mesh) Normals() []r3.Vec {
	normals := make([]r3.Vec, len(m.Vertices))
	for i, t := range m.Triangles {
		n := m.Triangle(i).Normal()
		for _, v := range t {
			normals[v] = r3.Add(normals[v], n)
		}
	}
	for i, n := range normals {
		if n != (r3.Vec{}) {
			normals[i] = r3.Unit(n)
		}
	}
	return normals
}

// Bounds returns the smallest box that holds the points, or the zero box where
// there is none.
func Bounds(points []r3.Vec) r3.Box {
	if len(points) == 0 {
		return r3.Box{}
	}
	box := r3.Box{Min: points[0], Max: points[0]}
	for _, p := range points[1:] {
		box.Min = r3.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y), Z: min(box.Min.Z, p.Z)}
		box.Max = r3.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y), Z: max(box.Max.Z, p.Z)}
	}
	return box
}

// Triangle returns the corners of triangle i.
func (m *Mesh) Triangle(i int) r3.Triangle {
	t := m.Triangles[i]
	return r3.Triangle{m.Vertices[t[0]], m.Vertices[t[1]], m.Vertices[t[2]]}
}

// Area is the surface's area in mm².
func (m *Mesh) Area() float64 {
	area := 0.0
	for i := range m.Triangles {
		area += r3.Norm(m.Triangle(i).Normal()) / 2
	}
	return area
}

// Enclosed is the volume in mm³ inside a closed surface. It is negative where
// the triangles are wound inside out.
func (m *Mesh) Enclosed() float64 {
	volume := 0.0
	for i := range m.Triangles {
		t := m.Triangle(i)
		volume += r3.Dot(t[0], r3.Cross(t[1], t[2])) / 6
	}
	return volume
}
