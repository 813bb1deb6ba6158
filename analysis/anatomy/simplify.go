package anatomy

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Simplified returns the mesh reduced to at most the given number of triangles,
// or as near to it as its topology allows. It collapses the edges of least
// quadric error (Garland and Heckbert 1997), and prefers short ones so that
// triangles stay even enough to carry a map. A closed surface stays closed, and
// the rim of an open one does not move.
func (m *Mesh) Simplified(triangles int) *Mesh {
	s := simplifier{Mesh: compact(m.Vertices, m.Triangles)}
	s.errors = make([]quadric, len(s.Vertices))
	for i, t := range s.Triangles {
		q := triangleQuadric(s.Triangle(i))
		for _, v := range t {
			s.errors[v] = s.errors[v].plus(q)
		}
	}
	for len(s.Triangles) > triangles {
		if !s.pass(len(s.Triangles) - triangles) {
			break
		}
	}
	return compact(s.Vertices, s.Triangles)
}

// quadric is the function pᵀAp + 2bᵀp + c, held as [A | b] and c.
type quadric struct {
	ab Affine
	c  float64
}

// triangleQuadric measures the squared distance to a triangle's plane, and a
// little of that to its centre, weighted by its area.
func triangleQuadric(t r3.Triangle) quadric {
	const evenness = 0.01
	var q quadric
	area := r3.Norm(t.Normal())
	if area == 0 {
		return q
	}
	centre := t.Centroid()
	plane := func(n r3.Vec, weight float64) {
		row := [4]float64{n.X, n.Y, n.Z, -r3.Dot(n, centre)}
		for i := range 3 {
			for j := range 4 {
				q.ab[i][j] += weight * row[i] * row[j]
			}
		}
		q.c += weight * row[3] * row[3]
	}
	plane(r3.Unit(t.Normal()), area)
	for axis := range 3 {
		plane(Identity().Axis(axis), evenness*area)
	}
	return q
}

func (q quadric) plus(r quadric) quadric {
	for i := range 3 {
		for j := range 4 {
			q.ab[i][j] += r.ab[i][j]
		}
	}
	q.c += r.c
	return q
}

// minimum returns the point of least error, and that error.
func (q quadric) minimum() (r3.Vec, float64) {
	p := q.ab.Inverse().Axis(3)
	return p, max(0, r3.Dot(p, q.ab.Axis(3))+q.c)
}

type simplifier struct {
	*Mesh
	errors []quadric
	around incidence
}

// collapsed stands in for a triangle that the current pass has removed.
var collapsed = [3]int32{-1, -1, -1}

// pass collapses cheap edges that share no vertex, until excess triangles have
// gone. It reports whether any did.
func (s *simplifier) pass(excess int) bool {
	// Each key is an edge's cost above its place in Triangles, so that keys sort by cost.
	var keys []uint64
	for i, t := range s.Triangles {
		for c, a := range t {
			if b := t[(c+1)%3]; a < b {
				if _, cost := s.errors[a].plus(s.errors[b]).minimum(); !math.IsNaN(cost) {
					keys = append(keys, uint64(math.Float32bits(float32(cost)))<<32|uint64(3*i+c))
				}
			}
		}
	}
	slices.Sort(keys)

	s.around = s.trianglesAround()
	moved := make([]bool, len(s.Vertices))
	removed := 0
	for rank, key := range keys {
		if removed >= excess || (rank > len(keys)/4 && removed > rank/20) {
			break
		}
		t, c := s.Triangles[uint32(key)/3], uint32(key)%3
		a, b := t[c], t[(c+1)%3]
		if t != collapsed && !moved[a] && !moved[b] && s.collapse(a, b) {
			moved[a], moved[b] = true, true
			removed += 2
		}
	}
	s.Triangles = slices.DeleteFunc(s.Triangles, func(t [3]int32) bool { return t == collapsed })
	return removed > 0
}

// collapse merges b into a, unless that would pinch or fold the surface.
func (s *simplifier) collapse(a, b int32) bool {
	q := s.errors[a].plus(s.errors[b])
	p, _ := q.minimum()
	if !s.keepsTopology(a, b) || s.folds(a, b, p) || s.folds(b, a, p) {
		return false
	}
	s.Vertices[a], s.errors[a] = p, q
	for _, i := range s.around.of(b) {
		t := &s.Triangles[i]
		if slices.Contains(t[:], a) {
			*t = collapsed
		} else if c := slices.Index(t[:], b); c >= 0 {
			t[c] = a
		}
	}
	return true
}

// keepsTopology reports whether a and b lie off any rim and have just the two
// common neighbours across their edge, with more than a tetrahedron about them.
func (s *simplifier) keepsTopology(a, b int32) bool {
	var storage [2][16]int32
	var rings [2][]int32
	for side, v := range [2]int32{a, b} {
		ring := storage[side][:0]
		var unpaired int32
		for _, i := range s.around.of(v) {
			if t := s.Triangles[i]; t != collapsed {
				next := following(t, v)
				unpaired ^= next ^ following(t, next)
				ring = append(ring, next)
			}
		}
		if unpaired != 0 {
			return false
		}
		rings[side] = ring
	}
	common := 0
	for _, v := range rings[0] {
		if slices.Contains(rings[1], v) {
			common++
		}
	}
	return common == 2 && len(rings[0])+len(rings[1]) > 6
}

// folds reports whether moving v to p would turn one of its triangles by over
// 70°, leaving aside those on the edge to other.
func (s *simplifier) folds(v, other int32, p r3.Vec) bool {
	for _, i := range s.around.of(v) {
		t := s.Triangles[i]
		if t == collapsed || slices.Contains(t[:], other) {
			continue
		}
		corners := s.Triangle(int(i))
		before := corners.Normal()
		corners[slices.Index(t[:], v)] = p
		if r3.Cos(before, corners.Normal()) < 0.34 {
			return true
		}
	}
	return false
}
