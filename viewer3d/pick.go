package viewer3d

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Kind says what a Hit is on.
type Kind int

// The kinds, one for each list in a Scene.
const (
	OnSurface Kind = iota
	OnSphere
	OnCylinder
	OnSheet
)

// Hit is what lies under a pixel.
type Hit struct {
	Kind Kind
	// Index is the place in the scene's list of that kind.
	Index int
	// Vertex is the nearest vertex of a surface's full mesh, and -1 for other kinds.
	Vertex int
	// Position is the point that was hit, on the outside of the thing.
	Position r3.Vec
}

// sunkMM is how far under a surface a point may lie and still count as on it.
const sunkMM = 1

// Pick returns what the last frame shows at pixel (x, y) of its image. Whatever is
// opaque wins over a translucent sheet in front of it, and both win over glass.
func (r *Renderer) Pick(x, y int) (Hit, bool) {
	pixel := image.Pt(x, y).Sub(r.origin)
	if !pixel.In(image.Rectangle{Max: r.frame.tiles.size}) {
		return Hit{}, false
	}
	px, py := float64(pixel.X)+0.5, float64(pixel.Y)+0.5
	best := r.opaqueSurfaceAt(px, py)
	sheet := missed
	for i := range r.solids {
		s := &r.solids[i]
		if !pixel.In(s.rect) {
			continue
		}
		left, right := s.span(py)
		z, _, ok := s.hit(px, py)
		if !ok || px < left || px >= right {
			continue
		}
		if c := (crossing{depth: z / r.frame.projection.scale, solid: s}); s.alpha == whole {
			best = best.nearer(c)
		} else {
			sheet = sheet.nearer(c)
		}
	}
	if best == missed {
		best = sheet
	}
	if best == missed {
		best = r.shell.cross(r.frame.tiles, px, py)
	}
	if best == missed {
		return Hit{}, false
	}
	at := r.frame.projection.unproject(px, py, best.depth)
	if best.solid != nil {
		return Hit{Kind: best.solid.kind, Index: best.solid.index, Vertex: -1, Position: at}, true
	}
	return Hit{Kind: OnSurface, Index: best.member.index, Vertex: best.member.model.nearestVertex(at), Position: at}, true
}

// Hidden reports whether p lay more than 1 mm behind an opaque or inner surface in
// the last frame. Solids and glass hide nothing, nor is anything hidden outside the
// image.
func (r *Renderer) Hidden(p r3.Vec) bool {
	x, y, depth := r.frame.projection.Project(p)
	size := r.frame.tiles.size
	inside := x >= 0 && x < float64(size.X) && y >= 0 && y < float64(size.Y)
	return inside && r.opaqueSurfaceAt(x, y).depth < depth-sunkMM
}

// crossing is where a line of sight meets a surface or a solid, at a depth in mm.
type crossing struct {
	depth  float64
	member *member
	solid  *solid
}

var missed = crossing{depth: math.Inf(1)}

func (c crossing) nearer(other crossing) crossing {
	if other.depth < c.depth {
		return other
	}
	return c
}

func (r *Renderer) opaqueSurfaceAt(x, y float64) crossing {
	best := r.core.cross(r.frame.tiles, x, y)
	if r.shellOpaque {
		best = best.nearer(r.shell.cross(r.frame.tiles, x, y))
	}
	return best
}

// cross returns the layer's nearest point at (x, y), which must be in the image.
func (l *layer) cross(tiles grid, x, y float64) crossing {
	// Rounding must not let a point on an edge miss both of its triangles.
	const slack = 1e-4
	best, tile := missed, tiles.at(int(x), int(y))
	for _, bins := range l.bins {
		for _, id := range bins[tile] {
			member, triangle := l.find(id)
			m := &l.members[member]
			a, b, c := m.corners(triangle)
			if wb, wc := barycentric(a, b, c, float32(x), float32(y)); wb >= -slack && wc >= -slack && wb+wc <= 1+slack {
				best = best.nearer(crossing{depth: float64(a.z + wb*(b.z-a.z) + wc*(c.z-a.z)), member: m})
			}
		}
	}
	return best
}

func (m *Model) nearestVertex(p r3.Vec) int {
	at, nearest, least := narrow(p), 0, float32(math.MaxFloat32)
	for i, v := range m.fine.vertices {
		if d := v.sub(at); d.dot(d) < least {
			nearest, least = i, d.dot(d)
		}
	}
	return nearest
}
