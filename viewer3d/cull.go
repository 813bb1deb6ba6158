package viewer3d

import (
	"image"
	"math"
)

// Most triangles of a cortex are hidden, in sulci or in the far hemisphere. So a
// tile is drawn in slabs from front to back, and a triangle is skipped where every
// block of pixels under it is already covered by something nearer.
const (
	blockSide = 4
	blocks    = tileSide / blockSide
)

// slabsMM says where each slab ends, behind the tile's nearest point.
var slabsMM = [...]float32{9, 18, 36, math.MaxFloat32}

// placed is a triangle in a tile's own pixels.
type placed struct {
	a, b, c vec
	id      uint32
	// near is the depth of its nearest corner.
	near int32
}

// draw rasterizes a tile of the layer, and reports whether it has any triangle.
func (r *raster) draw(l *layer, tile int, corner image.Point) bool {
	origin := vec{x: float32(corner.X), y: float32(corner.Y)}
	waiting, nearest := r.waiting[:0], int32(nowhere)
	for _, bins := range l.bins {
		for _, id := range bins[tile] {
			member, triangle := l.find(id)
			a, b, c := l.members[member].corners(triangle)
			near := min(int32(a.z*depthPerMM), int32(b.z*depthPerMM), int32(c.z*depthPerMM))
			waiting, nearest = append(waiting, placed{a.sub(origin), b.sub(origin), c.sub(origin), id, near}), min(nearest, near)
		}
	}
	if r.waiting = waiting; len(waiting) == 0 {
		return false
	}
	fillWith(r.stamps[:tilePixels*len(r.pattern)], blank)
	for slab, end := range slabsMM {
		if slab > 0 {
			r.measureBlocks()
		}
		later := waiting[:0]
		for i := range waiting {
			switch t := &waiting[i]; {
			case slab > 0 && r.hides(t):
			case float32(int64(t.near)-int64(nearest))/depthPerMM > end:
				later = append(later, *t)
			default:
				r.triangle(t.a, t.b, t.c, t.id)
			}
		}
		if waiting = later; len(waiting) == 0 {
			break
		}
	}
	return true
}

// measureBlocks finds the farthest sample of each block.
func (r *raster) measureBlocks() {
	rows := blockSide * len(r.pattern)
	for y := range r.farthest {
		farthest := &r.farthest[y]
		fillWith(farthest[:], math.MinInt64)
		for row := y * rows; row < (y+1)*rows; row++ {
			s := (*[tileSide]stamp)(r.stamps[row*tileSide:])
			for x := range blocks {
				farthest[x] = max(farthest[x], s[blockSide*x], s[blockSide*x+1], s[blockSide*x+2], s[blockSide*x+3])
			}
		}
	}
}

// hides reports whether t is wholly behind what was drawn when blocks were measured.
func (r *raster) hides(t *placed) bool {
	left, right := blockRange(t.a.x, t.b.x, t.c.x)
	top, bottom := blockRange(t.a.y, t.b.y, t.c.y)
	for y := top; y <= bottom; y++ {
		for x := left; x <= right; x++ {
			if r.farthest[y][x].depth() >= t.near {
				return false
			}
		}
	}
	return true
}

// blockRange returns the first and last block that three coordinates reach.
func blockRange(a, b, c float32) (first, last uint) {
	i, j, k := int(a), int(b), int(c)
	return uint(max(min(i, j, k), 0)) / blockSide, uint(min(max(i, j, k, 0), tileSide-1)) / blockSide
}
