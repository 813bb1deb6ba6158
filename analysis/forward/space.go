package forward

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/parallel"
)

// Space holds the places where sources are sought.
type Space struct {
	Positions []r3.Vec
	// Normals holds each source's unit orientation. It is nil, or the zero vector,
	// where the orientation is free.
	Normals []r3.Vec
}

// Grid returns the points on multiples of stepMM that lie at least 3 mm inside a
// closed surface. It is empty for a damaged surface, and for a step that is not
// positive or would give millions of points.
func Grid(inside *anatomy.Mesh, stepMM float64) Space { return fill(inside, stepMM, 3) }

func fill(inside *anatomy.Mesh, stepMM, marginMM float64) Space {
	const maxPoints = 8e6
	if !wellFormed(inside) || !(stepMM > 0) {
		return Space{}
	}
	box := anatomy.Bounds(inside.Vertices)
	first, size := r3.Scale(1/stepMM, box.Min), r3.Scale(1/stepMM, box.Size())
	if (size.X+1)*(size.Y+1)*(size.Z+1) > maxPoints {
		return Space{}
	}
	s := newSurface(inside)
	slabs := make([][]r3.Vec, int(size.X)+1)
	parallel.Each(len(slabs), func(i int) {
		for j := range int(size.Y) + 1 {
			for k := range int(size.Z) + 1 {
				p := r3.Scale(stepMM, r3.Vec{X: math.Ceil(first.X) + float64(i), Y: math.Ceil(first.Y) + float64(j), Z: math.Ceil(first.Z) + float64(k)})
				if s.contains(p) && (marginMM == 0 || !s.within(p, marginMM)) {
					slabs[i] = append(slabs[i], p)
				}
			}
		}
	})
	return Space{Positions: slices.Concat(slabs...)}
}

// Cortex returns about that many vertices, spread evenly over the pial surfaces;
// 15,000 is usual. With normal, each is oriented out of the cortex around it.
func Cortex(brain *anatomy.Brain, vertices int, normal bool) Space {
	space, _ := cortex(brain, vertices, normal)
	return space
}

// Mixed adds to Cortex the hippocampi and amygdalae, filled with sources of free
// orientation about as far apart as those of the cortex.
func Mixed(brain *anatomy.Brain, vertices int, normal bool) Space {
	space, spacing := cortex(brain, vertices, normal)
	spacing = max(2, min(5, spacing))
	for _, mesh := range meshes(brain, anatomy.Hippocampus, anatomy.Amygdala) {
		space.Positions = append(space.Positions, fill(mesh, spacing, 0).Positions...)
	}
	if space.Normals != nil {
		space.Normals = append(space.Normals, make([]r3.Vec, len(space.Positions)-len(space.Normals))...)
	}
	return space
}

func meshes(brain *anatomy.Brain, structures ...anatomy.Structure) (found []*anatomy.Mesh) {
	if brain == nil {
		return nil
	}
	for _, s := range brain.Surfaces {
		if slices.Contains(structures, s.Structure) && wellFormed(s.Mesh) {
			found = append(found, s.Mesh)
		}
	}
	return found
}

// cortex also returns the distance between neighbouring sources.
func cortex(brain *anatomy.Brain, vertices int, normal bool) (space Space, spacingMM float64) {
	var all Space
	area := 0.0
	for _, mesh := range meshes(brain, anatomy.Cortex) {
		all.Positions = append(all.Positions, mesh.Vertices...)
		all.Normals = append(all.Normals, mesh.Normals()...)
		area += mesh.Area()
	}
	if vertices <= 0 {
		return Space{}, 0
	}
	space, spacingMM = all, math.Sqrt(area/float64(vertices))
	if len(all.Positions) > vertices {
		index, radius := newTree(all.Positions), 0.75*spacingMM
		miss := func(s Space) float64 { return math.Log(float64(len(s.Positions)) / float64(vertices)) }
		for round := 0.0; round < 12 && math.Abs(miss(space)) > 0.03; round++ {
			next := all.thinned(index, radius)
			if math.Abs(miss(next)) < math.Abs(miss(space)) {
				space = next
			}
			// On a regular mesh the count jumps with the radius, so the steps must shrink.
			radius *= math.Exp(miss(next) / (2 + round))
		}
	}
	if !normal {
		space.Normals = nil
	}
	return space, spacingMM
}

// thinned keeps one source for all those within radius that face its way, so that
// both banks of a sulcus keep theirs. It gets their mean orientation.
func (s Space) thinned(index *tree, radius float64) (kept Space) {
	covered := make([]bool, len(s.Positions))
	for i, p := range s.Positions {
		if covered[i] || s.Normals[i] == (r3.Vec{}) {
			continue
		}
		var normal r3.Vec
		index.around(p, radius, func(j int32) {
			if r3.Dot(s.Normals[i], s.Normals[j]) > 0 {
				covered[j], normal = true, r3.Add(normal, s.Normals[j])
			}
		})
		kept.Positions, kept.Normals = append(kept.Positions, p), append(kept.Normals, r3.Unit(normal))
	}
	return kept
}

// Where returns the sources whose positions keep accepts.
func (s Space) Where(keep func(r3.Vec) bool) (kept Space) {
	for i, p := range s.Positions {
		if !keep(p) {
			continue
		}
		kept.Positions = append(kept.Positions, p)
		if i < len(s.Normals) {
			kept.Normals = append(kept.Normals, s.Normals[i])
		}
	}
	return kept
}

// Away returns the sources that are more than mm from every contact.
func (s Space) Away(contacts []r3.Vec, mm float64) Space {
	index := newTree(contacts)
	return s.Where(func(p r3.Vec) bool { return index.nearest(p, mm) < 0 })
}

// Nearest returns for each point the index of the nearest source, or -1 where none
// is within withinMM.
func (s Space) Nearest(points []r3.Vec, withinMM float64) []int32 {
	index, nearest := newTree(s.Positions), make([]int32, len(points))
	parallel.AllBlocks(len(points), 4096, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			nearest[i] = index.nearest(points[i], withinMM)
		}
	})
	return nearest
}
