package viewer3d

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// skyAxes is the number of lines along which the sky is looked for, both ways.
	skyAxes = 16
	// skyCells is the most cells along the side of a depth map.
	skyCells = 256
)

// shadeSulci sets each vertex's exposure: the cosine-weighted share of the sky
// that it sees (ambient occlusion), lessened where the surface is concave.
func (l *level) shadeSulci(links graph, bounds r3.Box) {
	// The sky is sought from one cell above the surface, hence the margin.
	diagonal := float32(r3.Norm(bounds.Size()))
	cell := max(1.3*l.meanEdge(), diagonal/skyCells, 1e-6)
	side := int(diagonal/cell) + 6
	center := narrow(bounds.Center())

	var seen [parts][]skyShare
	inParts(skyAxes, func(part, from, to int) {
		seen[part] = make([]skyShare, len(l.vertices))
		extents := make([]extent, side*side)
		for axis := from; axis < to; axis++ {
			l.lookAlong(skyAxis(axis), center, cell, side, extents, seen[part])
		}
	})
	inParts(len(l.vertices), func(_, from, to int) {
		for v := from; v < to; v++ {
			var open, all float32
			for _, shares := range seen {
				open, all = open+shares[v].open, all+shares[v].all
			}
			hollow := clamp(l.concavity(v, links)*2.5+0.25, 0, 1)
			l.looks[v].exposure = open / (all + 1e-9) * (1 - 0.45*hollow)
		}
	})
}

type (
	skyShare struct{ open, all float32 }
	// extent is how far the mesh reaches along an axis within one cell.
	extent struct{ lo, hi int32 }
)

// skyAxis returns a camera on a golden-angle spiral over the upper hemisphere.
func skyAxis(i int) Camera {
	return Camera{Azimuth: 137.508 * float64(i), Elevation: math.Asin((float64(i)+0.5)/skyAxes) * 180 / math.Pi}
}

// lookAlong adds to seen what each vertex sees along one axis. Cells are wider
// than triangles, so the vertices alone make a depth map without holes.
func (l *level) lookAlong(axis Camera, center vec, cell float32, side int, extents []extent, seen []skyShare) {
	// Heights are whole numbers, which compare without branching.
	const steps = 256
	right, up, toward := axis.Axes()
	u, v, w := narrow(right).scale(1/cell), narrow(up).scale(1/cell), narrow(toward)
	middle, perMM := float32(side)/2, steps/cell
	for i := range extents {
		extents[i] = extent{math.MaxInt32 / 2, math.MinInt32 / 2}
	}
	last := uint(len(extents) - 1)
	for _, p := range l.vertices {
		p = p.sub(center)
		e := &extents[min(uint(int(p.dot(v)+middle)*side+int(p.dot(u)+middle)), last)]
		height := int32(p.dot(w) * perMM)
		e.lo, e.hi = min(e.lo, height), max(e.hi, height)
	}
	for i, p := range l.vertices {
		normal := l.looks[i].normal
		p = p.sub(center).add(normal.scale(0.8 * cell))
		e := extents[min(uint(int(p.dot(v)+middle)*side+int(p.dot(u)+middle)), last)]
		height, facing := int32(p.dot(w)*perMM), normal.dot(w)
		cover := e.hi - height
		if facing < 0 {
			cover, facing = height-e.lo, -facing
		}
		seen[i].open += facing * float32(steps-min(max(cover, 0), steps)) / steps
		seen[i].all += facing
	}
}

// concavity returns the mean curvature at v in 1/mm, positive in a hollow.
func (l *level) concavity(v int, links graph) float32 {
	var bend, reach float32
	for _, n := range links.around(v) {
		edge := l.vertices[n].sub(l.vertices[v])
		bend -= l.looks[n].normal.sub(l.looks[v].normal).dot(edge)
		reach += edge.dot(edge)
	}
	return bend / (reach + 1e-12)
}
