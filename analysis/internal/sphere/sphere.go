// Package sphere triangulates spheres.
package sphere

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// Mesh returns a sphere about the origin: an icosahedron whose triangles are split
// in four some times. Four splits give 2,562 vertices.
func Mesh(splits int, radius float64) *anatomy.Mesh {
	m := &anatomy.Mesh{Vertices: []r3.Vec{{Z: 1}, {Z: -1}}}
	for i := range int32(10) { // two staggered rings of five
		sin, cos := math.Sincos(float64(i) * math.Pi / 5)
		m.Vertices = append(m.Vertices, r3.Unit(r3.Vec{X: cos, Y: sin, Z: 0.5 - float64(i%2)}))
		a, b, c := 2+i, 2+(i+1)%10, 2+(i+2)%10
		if i%2 == 1 {
			a, c = c, a
		}
		m.Triangles = append(m.Triangles, [3]int32{a, b, c}, [3]int32{a, c, i % 2})
	}
	for range splits {
		middles := map[[2]int32]int32{}
		middle := func(a, b int32) int32 {
			edge := [2]int32{min(a, b), max(a, b)}
			if _, ok := middles[edge]; !ok {
				middles[edge] = int32(len(m.Vertices))
				m.Vertices = append(m.Vertices, r3.Unit(r3.Add(m.Vertices[a], m.Vertices[b])))
			}
			return middles[edge]
		}
		var finer [][3]int32
		for _, t := range m.Triangles {
			a, b, c := middle(t[0], t[1]), middle(t[1], t[2]), middle(t[2], t[0])
			finer = append(finer, [3]int32{t[0], a, c}, [3]int32{t[1], b, a}, [3]int32{t[2], c, b}, [3]int32{a, b, c})
		}
		m.Triangles = finer
	}
	for v, p := range m.Vertices {
		m.Vertices[v] = r3.Scale(radius, p)
	}
	return m
}
