package spatial

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// MaxVertices limits a surface.
const MaxVertices = 2_000_000

// ErrNoSurface says that a GIFTI file holds something else than the brain's shape.
var ErrNoSurface = errors.New("this GIFTI file holds a map, or an inflated or flat surface, not the brain's shape: choose the pial surface")

// CheckCounts refuses a surface that is empty or over the limit.
func CheckCounts(vertices, triangles int) error {
	if vertices < 3 || triangles < 1 {
		return fmt.Errorf("the surface claims %d vertices and %d triangles: export it again", vertices, triangles)
	}
	if vertices > MaxVertices || triangles > 3*MaxVertices {
		return fmt.Errorf("the surface has %d vertices and %d triangles, over the limit of 2,000,000 vertices: decimate it", vertices, triangles)
	}
	return nil
}

// CheckMesh refuses corners that do not exist and positions outside any scanner.
func CheckMesh(m *anatomy.Mesh) error {
	for _, p := range m.Vertices {
		if !(r3.Norm2(p) < 1e8) {
			return errors.New("the surface has a vertex that cannot be in a head: export it again, in mm")
		}
	}
	for _, t := range m.Triangles {
		if min(t[0], t[1], t[2]) < 0 || int(max(t[0], t[1], t[2])) >= len(m.Vertices) {
			return errors.New("the surface is damaged (a triangle uses a vertex that does not exist): copy or export it again")
		}
	}
	return nil
}

// Move transforms a mesh in place, keeping its outside out.
func Move(m *anatomy.Mesh, a anatomy.Affine) {
	for i, p := range m.Vertices {
		m.Vertices[i] = a.Apply(p)
	}
	if a.Determinant() < 0 {
		Reverse(m)
	}
}

// Reverse turns every triangle over.
func Reverse(m *anatomy.Mesh) {
	for i, t := range m.Triangles {
		m.Triangles[i] = [3]int32{t[0], t[2], t[1]}
	}
}
