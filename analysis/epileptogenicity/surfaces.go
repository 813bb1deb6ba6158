package epileptogenicity

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// OnSurfaces samples the vertices of the meshes, one mesh after another. A vertex
// takes the mean of the channels within 10 mm, weighted by inverse distance. A
// channel whose position is NaN is left out. The meshes must not change afterwards.
func OnSurfaces(meshes []*anatomy.Mesh, channels []r3.Vec) *Sampling {
	near, err := indexChannels(channels)
	surf := new(surfaces)
	s := &Sampling{channels: len(channels), space: surf, err: err}
	var triangles [][3]int32
	for _, mesh := range meshes {
		if mesh == nil {
			continue
		}
		rows := make([]int32, len(mesh.Vertices))
		for v, at := range mesh.Vertices {
			rows[v] = s.link(surf.count+v, at, near)
		}
		for _, corners := range mesh.Triangles {
			for i, v := range corners {
				corners[i] = -1
				if v >= 0 && int(v) < len(rows) {
					corners[i] = rows[v]
				}
			}
			if max(corners[0], corners[1], corners[2]) >= 0 {
				triangles = append(triangles, corners)
			}
		}
		surf.vertices = append(surf.vertices, mesh.Vertices)
		surf.count += len(mesh.Vertices)
	}
	surf.connect(len(s.reached), triangles)
	return s
}

// surfaces is the space of some meshes.
type surfaces struct {
	vertices  [][]r3.Vec
	count     int
	edges     [][2]int32 // the rows at the ends of each edge that joins reached vertices
	triangles [][3]int32 // the edges of each triangle whose corners are all reached
}

// connect finds the edges of triangles whose corners are rows, or -1 if not reached.
func (s *surfaces) connect(rows int, triangles [][3]int32) {
	// The edges that share their lower row form a chain, from the latest back to -1.
	latest := slices.Repeat([]int32{-1}, rows)
	previous := make([]int32, 0, 3*rows)
	s.edges, s.triangles = make([][2]int32, 0, 3*rows), make([][3]int32, 0, len(triangles))
	edge := func(a, b int32) int32 {
		a, b = min(a, b), max(a, b)
		if a < 0 || a == b {
			return -1
		}
		for e := latest[a]; e >= 0; e = previous[e] {
			if s.edges[e][1] == b {
				return e
			}
		}
		s.edges, previous = append(s.edges, [2]int32{a, b}), append(previous, latest[a])
		latest[a] = int32(len(s.edges) - 1)
		return latest[a]
	}
	for _, c := range triangles {
		if a, b, c := edge(c[0], c[1]), edge(c[1], c[2]), edge(c[2], c[0]); min(a, b, c) >= 0 {
			s.triangles = append(s.triangles, [3]int32{a, b, c})
		}
	}
}

func (s *surfaces) places() int { return s.count }

func (s *surfaces) position(place int) r3.Vec {
	mesh := 0
	for ; place >= len(s.vertices[mesh]); mesh++ {
		place -= len(s.vertices[mesh])
	}
	return s.vertices[mesh][place]
}

func (s *surfaces) smoothed(w weights) weights { return w }

func (s *surfaces) fade(float64) float64 { return 1 }

// curvatures adds up vertices, edges and triangles by inclusion and exclusion,
// which leaves half the rim's length and the whole area.
func (s *surfaces) curvatures(f *residuals) curvatures {
	var c curvatures
	pieces := f.pieces()
	c[0] = float64(pieces.count)
	lengths := make([]float64, len(s.edges))
	for e, ends := range s.edges {
		lengths[e] = -1
		if f.sampled(ends[0]) && f.sampled(ends[1]) {
			lengths[e] = f.distance(ends[0], ends[1])
			pieces.join(ends[0], ends[1])
			c[0]--
			c[1] += lengths[e]
		}
	}
	for _, edges := range s.triangles {
		if p, q, r := lengths[edges[0]], lengths[edges[1]], lengths[edges[2]]; !(min(p, q, r) < 0) {
			c[0]++
			c[1] -= (p + q + r) / 2
			c[2] += triangleArea(p, q, r)
		}
	}
	return c.atLeast(pieces.count)
}
