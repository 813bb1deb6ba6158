package forward

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/internal/sphere"
	"ictus/internal/parallel"
)

const (
	// clearanceMM lies between brain and inner skull. It leaves room for subdural
	// contacts, and for the error in their positions.
	clearanceMM = 5
	// ballMM is the radius of the tightest hollow in the inner skull.
	ballMM = 40
	// The thicknesses where the MRI does not show the skin.
	skullMM, scalpMM = 6, 6
)

// Envelopes estimates the head's three surfaces, of 2,562 vertices each.
//
// The inner skull is what a ball leaves as it rolls 5 mm clear of the brain: the
// surfaces, and what an atlas or a skull-stripped MRI adds to them, such as the
// cerebellum. The skin comes from a whole-head T1, or else lies 12 mm further out.
// The outer skull lies between the two.
func Envelopes(brain *anatomy.Brain) (*Head, error) {
	points, err := tissue(brain)
	if err != nil {
		return nil, err
	}
	box := anatomy.Bounds(points)
	size := box.Size()
	if min(size.X, size.Y, size.Z) < 30 || r3.Norm(size) > 500 {
		return nil, errors.New("the anatomy does not have the size of a brain: check that its surfaces and MRI are in mm and in one frame")
	}
	w := wrap{centre: box.Center(), mesh: sphere.Mesh(4, 1)}
	w.around = neighbours(len(w.mesh.Vertices), w.mesh.Triangles)
	for v, p := range w.mesh.Vertices {
		w.mesh.Vertices[v] = r3.Add(w.centre, r3.Vec{X: p.X * size.X, Y: p.Y * size.Y, Z: p.Z * size.Z})
	}
	w.shrink(outermost(points, w.centre))
	for range 20 { // a spur of brain can pass between the vertices
		if s := newSurface(w.mesh); !slices.ContainsFunc(points, func(p r3.Vec) bool { return !s.contains(p) }) {
			break
		}
		w.mesh = w.offset(slices.Repeat([]float64{1}, len(w.around)))
	}

	skin := w.thickness(brain.MRI, points)
	skull := make([]float64, len(skin))
	for v, mm := range skin {
		skull[v] = min(mm/2, skullMM+1)
	}
	return &Head{InnerSkull: w.mesh, OuterSkull: w.offset(skull), Scalp: w.offset(skin)}, nil
}

// wrap is a mesh that each ray from its centre meets once. Its vertices move along
// those rays, so that it cannot fold and its offsets cannot cross.
type wrap struct {
	centre r3.Vec
	mesh   *anatomy.Mesh
	around [][]int32
}

func (w *wrap) ray(v int) r3.Vec { return r3.Unit(r3.Sub(w.mesh.Vertices[v], w.centre)) }

// outermost keeps the farthest point, relative to centre, in each degree or two of direction.
func outermost(points []r3.Vec, centre r3.Vec) (kept []r3.Vec) {
	const bins = 30 // along a unit
	places := map[[3]int8]int{}
	for _, p := range points {
		p = r3.Sub(p, centre)
		scale := bins / (math.Sqrt(r3.Norm2(p)) + 1e-9)
		key := [3]int8{int8(scale*p.X + 64), int8(scale*p.Y + 64), int8(scale*p.Z + 64)}
		if i, ok := places[key]; !ok {
			places[key], kept = len(kept), append(kept, p)
		} else if r3.Norm2(p) > r3.Norm2(kept[i]) {
			kept[i] = p
		}
	}
	return kept
}

// crossings returns the least distance along a unit ray at which it enters one of
// the spheres, and the greatest at which it leaves one.
func crossings(ray r3.Vec, centres []r3.Vec, radius float64) (first, last float64) {
	first = math.Inf(1)
	for _, c := range centres {
		along := r3.Dot(c, ray)
		if half2 := radius*radius - r3.Norm2(c) + along*along; half2 > 0 && along > 0 {
			half := math.Sqrt(half2)
			first, last = min(first, along-half), max(last, along+half)
		}
	}
	return first, last
}

// shrink lays the mesh on the balls that rest on points, which are relative to the centre.
func (w *wrap) shrink(points []r3.Vec) {
	n := len(w.around)
	balls, floor := make([]r3.Vec, n), make([]float64, n)
	parallel.AllBlocks(n, 64, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			_, rest := crossings(w.ray(v), points, ballMM+clearanceMM)
			balls[v] = r3.Scale(max(rest, ballMM+clearanceMM), w.ray(v))
		}
	})
	for round := range 5 {
		if round > 0 {
			w.relax()
		}
		parallel.AllBlocks(n, 64, func(lo, hi int) {
			for v := lo; v < hi; v++ {
				floor[v], _ = crossings(w.ray(v), balls, ballMM)
				w.mesh.Vertices[v] = step(w.centre, floor[v], w.ray(v))
			}
		})
	}
	// Smoothing takes out the balls' dimples, and may only add room.
	for range 3 {
		smooth := w.mesh.Smoothed(5)
		for v, p := range smooth.Vertices {
			lift := max(0, floor[v]-distance(p, w.centre))
			smooth.Vertices[v] = step(p, lift, w.ray(v))
		}
		w.mesh = smooth
	}
	w.mesh = w.mesh.Smoothed(2)
}

// relax evens out the triangles, by moving vertices towards the larger ones.
func (w *wrap) relax() {
	for range 6 {
		normals, sums := w.mesh.Normals(), make([]r3.Vec, len(w.around))
		weights := make([]float64, len(w.around))
		for i, corners := range w.mesh.Triangles {
			t := w.mesh.Triangle(i)
			area := math.Sqrt(r3.Norm2(t.Normal()))
			for _, v := range corners {
				sums[v], weights[v] = step(sums[v], area, t.Centroid()), weights[v]+area
			}
		}
		for v, p := range w.mesh.Vertices {
			move := r3.Sub(r3.Scale(1/weights[v], sums[v]), p)
			w.mesh.Vertices[v] = r3.Add(p, step(move, -r3.Dot(move, normals[v]), normals[v]))
		}
	}
}

// blur averages values with those of the neighbours, several times.
func (w *wrap) blur(values []float64, passes int) []float64 {
	for range passes {
		next := slices.Clone(values)
		for v, around := range w.around {
			for _, u := range around {
				next[v] += values[u]
			}
			next[v] /= float64(len(around) + 1)
		}
		values = next
	}
	return values
}

// slants returns how far each ray runs for each mm that it gains from the surface.
func (w *wrap) slants() []float64 {
	slants := make([]float64, len(w.around))
	for v, normal := range w.mesh.Normals() {
		slants[v] = 1 / max(0.5, r3.Dot(normal, w.ray(v)))
	}
	return w.blur(slants, 4)
}

// offset returns the surface that lies mm outside each vertex.
func (w *wrap) offset(mm []float64) *anatomy.Mesh {
	outer := &anatomy.Mesh{Vertices: slices.Clone(w.mesh.Vertices), Triangles: slices.Clone(w.mesh.Triangles)}
	for v, slant := range w.slants() {
		outer.Vertices[v] = step(outer.Vertices[v], mm[v]*slant, w.ray(v))
	}
	return outer
}
