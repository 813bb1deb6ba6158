package anatomy

import "gonum.org/v1/gonum/spatial/r3"

// Closed reports whether every edge lies in exactly two triangles, which run
// along it in opposite directions.
func (m *Mesh) Closed() bool {
	around := m.trianglesAround()
	for _, t := range m.Triangles {
		for c, from := range t {
			reversed := 0
			for _, other := range around.of(from) {
				if following(m.Triangles[other], t[(c+1)%3]) == from {
					reversed++
				}
			}
			if reversed != 1 {
				return false
			}
		}
	}
	return true
}

// following returns the corner of t that comes after v, or -1 where v is not in t.
func following(t [3]int32, v int32) int32 {
	for c := range t {
		if t[c] == v {
			return t[(c+1)%3]
		}
	}
	return -1
}

// LargestComponent returns the connected piece with the most triangles. On an
// isosurface this drops both islands and closed cavities.
func (m *Mesh) LargestComponent() *Mesh {
	around := m.trianglesAround()
	seen := make([]bool, len(m.Triangles))
	var largest []int32
	for first := range m.Triangles {
		if seen[first] {
			continue
		}
		seen[first] = true
		piece := []int32{int32(first)}
		for i := 0; i < len(piece); i++ {
			for _, v := range m.Triangles[piece[i]] {
				for _, t := range around.of(v) {
					if !seen[t] {
						seen[t] = true
						piece = append(piece, t)
					}
				}
			}
		}
		if len(piece) > len(largest) {
			largest = piece
		}
	}
	clear(seen)
	for _, t := range largest {
		seen[t] = true
	}
	var kept [][3]int32
	for i, t := range m.Triangles {
		if seen[i] {
			kept = append(kept, t)
		}
	}
	return compact(m.Vertices, kept)
}

// compact returns a mesh of the triangles with only the vertices that they use,
// numbered in order of first use.
func compact(vertices []r3.Vec, triangles [][3]int32) *Mesh {
	mesh := &Mesh{Triangles: make([][3]int32, len(triangles))}
	number := make([]int32, len(vertices))
	for i, t := range triangles {
		for c, v := range t {
			if number[v] == 0 {
				mesh.Vertices = append(mesh.Vertices, vertices[v])
				number[v] = int32(len(mesh.Vertices))
			}
			mesh.Triangles[i][c] = number[v] - 1
		}
	}
	return mesh
}

// incidence lists the triangles around each vertex.
type incidence struct{ start, triangles []int32 }

func (n incidence) of(v int32) []int32 { return n.triangles[n.start[v]:n.start[v+1]] }

func (m *Mesh) trianglesAround() incidence {
	n := incidence{make([]int32, len(m.Vertices)+1), make([]int32, 3*len(m.Triangles))}
	for _, t := range m.Triangles {
		for _, v := range t {
			n.start[v]++
		}
	}
	for v := range m.Vertices {
		n.start[v+1] += n.start[v]
	}
	for i, t := range m.Triangles {
		for _, v := range t {
			n.start[v]--
			n.triangles[n.start[v]] = int32(i)
		}
	}
	return n
}
