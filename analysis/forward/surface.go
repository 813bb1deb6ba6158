package forward

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// surface is a closed mesh that answers questions of geometry.
type surface struct {
	*anatomy.Mesh
	name    string
	normals []r3.Vec
	// areas holds a third of the area of the triangles at each vertex.
	areas  []float64
	facets []facet
	// reach is the greatest of the facets' radii.
	reach    float64
	vertices *tree
	box      r3.Box
	// columns lists the triangles above each cell of the box's floor.
	columns [floorCells * floorCells][]int32
}

type facet struct {
	// normal is as long as the triangle's area.
	centre, normal r3.Vec
	// radius is the distance from centre to the farthest corner.
	radius float64
}

const floorCells = 48

func newSurface(m *anatomy.Mesh) *surface {
	s := &surface{
		Mesh: m, normals: smoothNormals(m), vertices: newTree(m.Vertices), box: anatomy.Bounds(m.Vertices),
		areas: make([]float64, len(m.Vertices)), facets: make([]facet, len(m.Triangles)),
	}
	for i, corners := range m.Triangles {
		t := m.Triangle(i)
		f := facet{centre: t.Centroid(), normal: r3.Scale(0.5, r3.Cross(r3.Sub(t[1], t[0]), r3.Sub(t[2], t[0])))}
		for k, v := range corners {
			f.radius = max(f.radius, distance(t[k], f.centre))
			s.areas[v] += r3.Norm(f.normal) / 3
		}
		s.facets[i], s.reach = f, max(s.reach, f.radius)
		box := anatomy.Bounds(t[:])
		x0, y0 := s.cell(box.Min)
		x1, y1 := s.cell(box.Max)
		for y := y0; y <= y1; y++ {
			for x := x0; x <= x1; x++ {
				s.columns[y*floorCells+x] = append(s.columns[y*floorCells+x], int32(i))
			}
		}
	}
	return s
}

func distance(a, b r3.Vec) float64 { return math.Sqrt(r3.Norm2(r3.Sub(a, b))) }

// step returns the point that lies length times direction away from p.
func step(p r3.Vec, length float64, direction r3.Vec) r3.Vec {
	return r3.Add(p, r3.Scale(length, direction))
}

func (s *surface) cell(p r3.Vec) (x, y int) {
	along := func(v, lo, hi float64) int { return max(0, min(floorCells-1, int((v-lo)/(hi-lo)*floorCells))) }
	return along(p.X, s.box.Min.X, s.box.Max.X), along(p.Y, s.box.Min.Y, s.box.Max.Y)
}

// contains counts the triangles straight above p.
func (s *surface) contains(p r3.Vec) bool {
	if !s.box.Contains(p) {
		return false
	}
	// The nudge keeps the rays of a regular grid off the edges of a regular mesh.
	p = r3.Add(p, r3.Vec{X: math.Pi * 1e-7, Y: math.E * 1e-7})
	x, y := s.cell(p)
	inside := false
	for _, i := range s.columns[y*floorCells+x] {
		t := s.Triangle(int(i))
		a, b, c := r3.Sub(t[0], p), r3.Sub(t[1], p), r3.Sub(t[2], p)
		u, v, w := b.X*c.Y-b.Y*c.X, c.X*a.Y-c.Y*a.X, a.X*b.Y-a.Y*b.X
		if (min(u, v, w) > 0 || max(u, v, w) < 0) && (u*a.Z+v*b.Z+w*c.Z)*u > 0 {
			inside = !inside
		}
	}
	return inside
}

// encloses reports whether inner lies inside s without touching it.
func (s *surface) encloses(inner *surface) bool {
	const gapMM = 0.01
	return !slices.ContainsFunc(s.Vertices, inner.contains) &&
		!slices.ContainsFunc(inner.Vertices, func(p r3.Vec) bool { return !s.contains(p) || s.within(p, gapMM) })
}

// foot is the point of a surface that is nearest to another.
type foot struct {
	corners  [3]int32
	weights  [3]float64
	distance float64
}

func (s *surface) nearest(p r3.Vec) foot {
	best := foot{distance: math.Inf(1)}
	bound := math.Inf(1)
	if v := s.vertices.nearest(p, bound); v >= 0 {
		bound = distance(p, s.Vertices[v]) + 1e-9
	}
	for i := range s.facets {
		f := &s.facets[i]
		if limit := bound + f.radius; r3.Norm2(r3.Sub(p, f.centre)) > limit*limit {
			continue
		}
		t := s.Triangle(i)
		w := nearestWeights(t, p)
		q := step(step(r3.Scale(w[0], t[0]), w[1], t[1]), w[2], t[2])
		if d := distance(p, q); d < best.distance {
			best, bound = foot{s.Triangles[i], w, d}, min(bound, d)
		}
	}
	return best
}

// within reports whether the surface passes closer than mm to p.
func (s *surface) within(p r3.Vec, mm float64) bool {
	// No point of a triangle is farther than its radius from every corner.
	return s.vertices.nearest(p, math.Hypot(mm, s.reach)) >= 0 && s.nearest(p).distance < mm
}

// nearestWeights returns the barycentric coordinates of the point of t nearest to p.
func nearestWeights(t r3.Triangle, p r3.Vec) (w [3]float64) {
	n := r3.Cross(r3.Sub(t[1], t[0]), r3.Sub(t[2], t[0]))
	for k := range 3 {
		w[k] = r3.Dot(n, r3.Cross(r3.Sub(t[(k+1)%3], p), r3.Sub(t[(k+2)%3], p))) / r3.Norm2(n)
	}
	if min(w[0], w[1], w[2]) >= 0 {
		return w
	}
	best := math.Inf(1)
	for k := range 3 {
		edge := r3.Sub(t[(k+1)%3], t[k])
		along := max(0, min(1, r3.Dot(r3.Sub(p, t[k]), edge)/r3.Norm2(edge)))
		if d := distance(p, step(t[k], along, edge)); d < best {
			best, w[k], w[(k+1)%3], w[(k+2)%3] = d, 1-along, along, 0
		}
	}
	return w
}
