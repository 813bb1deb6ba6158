package forward

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"ictus/internal/parallel"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// nearRadii is the distance, in radii of a triangle, inside which its integral is
// taken in closed form. Beyond it a rule of the second degree is used.
const nearRadii = 6

// doubleLayer adds to row, for each vertex, the solid angle that its hat function
// subtends at x, divided by 2π. These sum to 2 inside the surface and 0 outside.
// near integrates the triangles near x. scratch is as long as row.
func (s *surface) doubleLayer(row, scratch []float64, x r3.Vec, near func(triangle int, x r3.Vec) [3]float64) {
	for v, p := range s.Vertices {
		d2 := r3.Norm2(r3.Sub(p, x))
		scratch[v] = 1 / (24 * math.Pi * d2 * math.Sqrt(d2))
	}
	for i := range s.facets {
		f, t := &s.facets[i], &s.Triangles[i]
		to := r3.Sub(f.centre, x)
		if d2 := r3.Norm2(to); d2 > nearRadii*nearRadii*f.radius*f.radius {
			volume, centre := r3.Dot(to, f.normal), 1/(8*math.Pi*d2*math.Sqrt(d2))
			row[t[0]] += volume * (centre + scratch[t[0]])
			row[t[1]] += volume * (centre + scratch[t[1]])
			row[t[2]] += volume * (centre + scratch[t[2]])
		} else {
			for k, angle := range near(i, x) {
				row[t[k]] += angle / (2 * math.Pi)
			}
		}
	}
}

// flat integrates a triangle as it is. It subtends nothing at its own corners.
func (s *surface) flat(triangle int, x r3.Vec) [3]float64 {
	t := s.Triangle(triangle)
	return hatAngles(r3.Triangle{r3.Sub(t[0], x), r3.Sub(t[1], x), r3.Sub(t[2], x)}, s.facets[triangle].normal)
}

// smooth integrates the curved surface that a triangle stands for.
func (s *surface) smooth(triangle int, x r3.Vec) [3]float64 {
	return s.curvedAngles(s.Triangles[triangle], whole, x, 6)
}

// hatAngles integrates each corner's hat function over the solid angle of the
// triangle y, seen from the origin (de Munck 1992). normal is as long as its area.
func hatAngles(y r3.Triangle, normal r3.Vec) (angles [3]float64) {
	area := math.Sqrt(r3.Norm2(normal))
	n := r3.Scale(1/area, normal)
	height := r3.Dot(y[0], n)
	if !(area > 1e-9 && math.Abs(height) > 1e-6) {
		return angles
	}
	r := [3]float64{distance(y[0], r3.Vec{}), distance(y[1], r3.Vec{}), distance(y[2], r3.Vec{})}
	solid := 2 * math.Atan2(2*area*height, r[0]*r[1]*r[2]+r[0]*r3.Dot(y[1], y[2])+r[1]*r3.Dot(y[2], y[0])+r[2]*r3.Dot(y[0], y[1]))
	var rim r3.Vec // the integral of 1/r along the edges, each with its direction
	for k := range 3 {
		next := (k + 1) % 3
		length, ends := distance(y[next], y[k]), r[k]+r[next]
		rim = step(rim, math.Log((ends+length)/max(ends-length, 1e-14))/length, r3.Sub(y[next], y[k]))
	}
	for k := range 3 {
		a, b := y[(k+1)%3], y[(k+2)%3]
		angles[k] = (solid*r3.Dot(n, r3.Cross(a, b)) + height*r3.Dot(r3.Sub(b, a), rim)) / (2 * area)
	}
	return angles
}

// neighbours lists the vertices joined to each vertex of a closed mesh.
func neighbours(vertices int, triangles [][3]int32) [][]int32 {
	around := make([][]int32, vertices)
	for _, t := range triangles {
		for k, v := range t {
			around[v] = append(around[v], t[(k+1)%3])
		}
	}
	return around
}

// collocate fills the zeroed dst with the double layer of s at the vertices of at.
//
// On the surface itself, a vertex's own triangles subtend nothing, whereas the
// smooth surface that they stand for does. What is missing from the hemisphere
// goes half to the vertex and half to its neighbours.
func (s *surface) collocate(ctx context.Context, dst *mat.Dense, at *surface) error {
	around := neighbours(len(s.Vertices), s.Triangles)
	var crossed atomic.Bool
	err := parallel.Blocks(ctx, len(at.Vertices), 64, func(lo, hi int) {
		scratch := make([]float64, len(s.Vertices))
		for v := lo; v < hi; v++ {
			row := dst.RawRowView(v)
			s.doubleLayer(row, scratch, at.Vertices[v], s.flat)
			if at != s {
				continue
			}
			missing := 1 - floats.Sum(row)
			if !(math.Abs(missing) < 1) {
				crossed.Store(true)
			}
			row[v] += missing / 2
			for _, u := range around[v] {
				row[u] += missing / float64(2*len(around[v]))
			}
		}
	})
	if err == nil && crossed.Load() {
		err = fmt.Errorf("the %s surface passes through itself: %s", s.name, remake)
	}
	return err
}
