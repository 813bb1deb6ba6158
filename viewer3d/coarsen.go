package viewer3d

// draftTriangles is the most that a model should have while it is dragged.
const draftTriangles = 75_000

// forDragging returns the mesh that Draft draws.
func (l level) forDragging(links graph) level {
	for pass := 0; pass < 4 && len(l.triangles) > draftTriangles; pass++ {
		if pass > 0 {
			links = newGraph(len(l.vertices), l.triangles)
		}
		coarse := l.coarsen(links)
		// Triangles that share no vertices collapse to nothing.
		if len(coarse.triangles) < len(l.triangles)/16 {
			break
		}
		l = coarse
	}
	return l
}

// coarsen keeps about a quarter of the vertices, no two of them neighbours, and
// merges every other into the nearest kept neighbour. Merging along edges, unlike
// merging within the cells of a grid, never joins the two banks of a sulcus.
func (l *level) coarsen(links graph) level {
	source := make([]int32, len(l.vertices))
	for i, t := range l.triangles {
		for corner, v := range t {
			source[v] = l.sources[i][corner]
		}
	}
	var coarse level
	var kept []int32
	// owner counts from 1, leaving 0 for a vertex that has none yet.
	owner := make([]int32, len(l.vertices))
	distance := make([]float32, len(l.vertices))
	for v, p := range l.vertices {
		if owner[v] != 0 {
			continue
		}
		coarse.vertices, coarse.looks = append(coarse.vertices, p), append(coarse.looks, l.looks[v])
		kept = append(kept, source[v])
		owner[v] = int32(len(kept))
		for _, n := range links.around(v) {
			if d := l.vertices[n].sub(p).length(); owner[n] == 0 || d < distance[n] {
				owner[n], distance[n] = owner[v], d
			}
		}
	}
	for _, t := range l.triangles {
		if a, b, c := owner[t[0]]-1, owner[t[1]]-1, owner[t[2]]-1; a != b && b != c && c != a {
			coarse.triangles = append(coarse.triangles, [3]int32{a, b, c})
			coarse.sources = append(coarse.sources, [3]int32{kept[a], kept[b], kept[c]})
		}
	}
	return coarse
}
