package viewer3d

import (
	"image"
	"slices"
)

// layer is a set of surfaces of which only the nearest shows at any point.
type layer struct {
	members []member
	// bins lists, for each part and tile, the triangles that face the viewer there.
	bins [parts][][]uint32
	// fragments holds each tile's lit fragments, in frames small enough to keep.
	fragments [][]fragment
}

// member is a surface in a layer.
type member struct {
	// index is its place in Scene.Surfaces.
	index int
	model *Model
	*level
	// firstID numbers its first triangle among those of the layer.
	firstID uint32
	// points are its vertices as pixels, with depth in mm.
	points []vec
	// lights holds the lighting of each vertex in a draft, and is otherwise empty.
	lights []ink
}

// adopt makes the chosen surfaces the members, and reports whether they changed.
func (l *layer) adopt(surfaces []Surface, quality Quality, chosen func(*Surface) bool) (changed bool) {
	n, id := 0, uint32(0)
	for i := range surfaces {
		s := &surfaces[i]
		if !s.visible() || !chosen(s) {
			continue
		}
		if n == len(l.members) {
			l.members = append(l.members, member{})
		}
		m, mesh := &l.members[n], s.Model.at(quality)
		changed = changed || m.level != mesh
		m.index, m.model, m.level, m.firstID = i, s.Model, mesh, id
		n, id = n+1, id+uint32(len(mesh.triangles))
	}
	changed = changed || n != len(l.members)
	l.members = slices.Delete(l.members, n, len(l.members))
	return changed
}

// find returns the member and its triangle that have the given id.
func (l *layer) find(id uint32) (member int, triangle uint32) {
	member = len(l.members) - 1
	for l.members[member].firstID > id {
		member--
	}
	return member, id - l.members[member].firstID
}

func (m *member) corners(triangle uint32) (a, b, c vec) {
	t := &m.triangles[triangle]
	return m.points[t[0]], m.points[t[1]], m.points[t[2]]
}

// project places the members in the image and sorts their triangles into tiles.
func (l *layer) project(f frame) {
	pr, tiles, lights := f.projection, f.tiles, sceneLamps(f.projection)
	for part := range l.bins {
		l.bins[part] = emptied(l.bins[part], tiles.count())
	}
	l.fragments = emptied(l.fragments, tiles.count())
	center, right, down, away := narrow(pr.center), narrow(pr.right), narrow(pr.down), narrow(pr.away)
	x, y, scale := float32(pr.x), float32(pr.y), float32(pr.scale)
	for i := range l.members {
		m := &l.members[i]
		m.points = slices.Grow(m.points[:0], len(m.vertices))[:len(m.vertices)]
		if m.lights = m.lights[:0]; f.quality == Draft {
			m.lights = slices.Grow(m.lights, len(m.vertices))[:len(m.vertices)]
		}
		inParts(len(m.vertices), func(_, from, to int) {
			for v := from; v < to; v++ {
				p := m.vertices[v].sub(center)
				m.points[v] = vec{x + scale*p.dot(right), y + scale*p.dot(down), p.dot(away)}
			}
			for v := from; v < min(to, len(m.lights)); v++ {
				m.lights[v] = lights.onTissue(m.looks[v]).spread()
			}
		})
		inParts(len(m.triangles), func(part, from, to int) { m.bin(l.bins[part], tiles, from, to) })
	}
}

func (m *member) bin(bins [][]uint32, tiles grid, from, to int) {
	columns, last := tiles.columns(), tiles.size.Sub(image.Pt(1, 1))
	for t := uint32(from); t < uint32(to); t++ {
		a, b, c := m.corners(t)
		// With y down, a triangle that faces the viewer has a negative area.
		if !(doubleArea(a, b, c) < 0) {
			continue
		}
		ax, bx, cx, ay, by, cy := int(a.x), int(b.x), int(c.x), int(a.y), int(b.y), int(c.y)
		left, right := max(min(ax, bx, cx), 0), min(max(ax, bx, cx), last.X)
		top, bottom := max(min(ay, by, cy), 0), min(max(ay, by, cy), last.Y)
		if left > right || top > bottom {
			continue
		}
		for row := top / tileSide; row <= bottom/tileSide; row++ {
			for tile := row*columns + left/tileSide; tile <= row*columns+right/tileSide; tile++ {
				bins[tile] = append(bins[tile], m.firstID+t)
			}
		}
	}
}

// emptied returns n empty lists, with the memory of the old if there were as many.
func emptied[T any](lists [][]T, n int) [][]T {
	if len(lists) != n {
		return make([][]T, n)
	}
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

func doubleArea(a, b, c vec) float32 { return (b.x-a.x)*(c.y-a.y) - (b.y-a.y)*(c.x-a.x) }

// barycentric returns the weights of b and c at (x, y).
func barycentric(a, b, c vec, x, y float32) (wb, wc float32) {
	p, inverse := vec{x: x, y: y}, 1/doubleArea(a, b, c)
	return doubleArea(a, p, c) * inverse, doubleArea(a, b, p) * inverse
}
