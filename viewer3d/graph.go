package viewer3d

import "slices"

// graph lists the neighbours of each vertex of a mesh.
type graph struct{ start, neighbours []int32 }

// newGraph follows each triangle's edges one way, which on a closed mesh meets
// every neighbour once.
func newGraph(vertices int, triangles [][3]int32) graph {
	g := graph{start: make([]int32, vertices+1), neighbours: make([]int32, 3*len(triangles))}
	for _, t := range triangles {
		for _, v := range t {
			g.start[v+1]++
		}
	}
	for v := range vertices {
		g.start[v+1] += g.start[v]
	}
	next := slices.Clone(g.start)
	for _, t := range triangles {
		for i, v := range t {
			g.neighbours[next[v]] = t[(i+1)%3]
			next[v]++
		}
	}
	return g
}

func (g graph) around(v int) []int32 { return g.neighbours[g.start[v]:g.start[v+1]] }

// smooth averages each look with its neighbours, which hides the facets and voxel
// steps that a mesh keeps from its making.
func (g graph) smooth(looks []look) []look {
	smoothed := make([]look, len(looks))
	inParts(len(looks), func(_, from, to int) {
		for v := from; v < to; v++ {
			sum, around := looks[v], g.around(v)
			for _, n := range around {
				sum.normal = sum.normal.add(looks[n].normal)
				sum.exposure += looks[n].exposure
			}
			smoothed[v] = look{sum.normal.add(looks[v].normal).unit(), sum.exposure / float32(len(around)+1)}
		}
	})
	return smoothed
}
