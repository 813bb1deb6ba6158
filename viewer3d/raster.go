package viewer3d

// stamp is a depth above a triangle's id, so that the least stamp is the nearest.
type stamp int64

const blank stamp = nowhere << 32

func (s stamp) depth() int32 { return int32(s >> 32) }
func (s stamp) id() uint32   { return uint32(s) }

// raster holds the nearest triangle at each sample of one tile.
type raster struct {
	pattern  pattern
	stamps   [tilePixels * maxSamples]stamp
	farthest [blocks][blocks]stamp
	waiting  []placed
}

// triangle fills a triangle row by row. Two triangles that share an edge compute
// it from the same numbers in the same order, so no sample falls between them.
func (r *raster) triangle(a, b, c vec, id uint32) {
	if b.y < a.y {
		a, b = b, a
	}
	if c.y < b.y {
		b, c = c, b
	}
	if b.y < a.y {
		a, b = b, a
	}
	p := r.pattern
	top, middle, bottom := p.rowFrom(a.y), p.rowFrom(b.y), p.rowFrom(c.y)
	area := doubleArea(a, b, c)
	if top == bottom || area == 0 {
		return
	}
	ab, ac := b.sub(a), c.sub(a)
	perArea := depthPerMM / area
	dzdx, dzdy := (ab.z*ac.y-ac.z*ab.y)*perArea, (ac.z*ab.x-ab.z*ac.x)*perArea
	z, step := a.z*depthPerMM, stamp(dzdx)<<32
	rowHeight := 1 / float32(len(p))

	long := newEdge(a, c)
	halves := [2]struct {
		short    edge
		from, to int
	}{{newEdge(a, b), top, middle}, {newEdge(b, c), middle, bottom}}
	for i := range halves {
		half := &halves[i]
		left, right := long, half.short
		if area < 0 {
			left, right = right, left
		}
		for row := half.from; row < half.to; row++ {
			y, offset := (float32(row)+0.5)*rowHeight, p.x(row)
			from, to := max(left.column(y, offset), 0), min(right.column(y, offset), tileSide)
			if from >= to {
				continue
			}
			s := stamp(z+dzdx*(float32(from)+offset-a.x)+dzdy*(y-a.y))<<32 | stamp(id)
			span := r.stamps[row*tileSide+from : row*tileSide+to]
			for x := range span {
				span[x] = min(span[x], s)
				s += step
			}
		}
	}
}

// edge is a line that runs down from (x, y).
type edge struct{ x, y, slope float32 }

func newEdge(from, to vec) edge { return edge{from.x, from.y, (to.x - from.x) / (to.y - from.y)} }

// column returns the first sample on or right of the edge in a row.
func (e edge) column(y, offset float32) int {
	return ceilBelow(e.x+(y-e.y)*e.slope-offset, tileSide)
}

// fillWith sets every element of a slice that is not empty.
func fillWith[T any](s []T, v T) {
	s[0] = v
	for n := 1; n < len(s); n *= 2 {
		copy(s[n:], s[:n])
	}
}
