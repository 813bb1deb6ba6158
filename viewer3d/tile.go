package viewer3d

import (
	"image"
	"math"
)

const (
	tileSide   = 64
	tilePixels = tileSide * tileSide
	maxSamples = 4

	// Depths are whole numbers of this many to a mm.
	depthPerMM = 1 << 16
	nowhere    = math.MaxInt32
)

// pattern places the samples of a pixel. Each has a row of its own, evenly spaced,
// and this is its offset along the row. A tile is thus a stack of sample rows.
type pattern []float32

// The fine pattern is a rotated grid, which gives near-horizontal and
// near-vertical edges five shades where a square grid gives three.
var (
	draftPattern = pattern{0.5}
	finePattern  = pattern{0.375, 0.875, 0.125, 0.625}
)

// y returns the height of a sample row.
func (p pattern) y(row int) float32 { return (float32(row) + 0.5) / float32(len(p)) }

// x returns the offset of a sample row. Patterns have a power of two of samples.
func (p pattern) x(row int) float32 { return p[row&(len(p)-1)] }

// rowFrom returns the first of a tile's sample rows at or below y.
func (p pattern) rowFrom(y float32) int {
	rows := tileSide * len(p)
	return min(max(ceilBelow(y*float32(len(p))-0.5, tileSide*maxSamples), 0), rows)
}

// first returns the place of a pixel's first sample; the rest follow tileSide apart.
func (p pattern) first(pixel int) int { return pixel&^(tileSide-1)*len(p) + pixel&(tileSide-1) }

// grid cuts an image into tiles, numbered by rows.
type grid struct{ size image.Point }

func (g grid) columns() int { return (g.size.X + tileSide - 1) / tileSide }
func (g grid) count() int   { return g.columns() * ((g.size.Y + tileSide - 1) / tileSide) }

func (g grid) at(x, y int) int { return y/tileSide*g.columns() + x/tileSide }

func (g grid) rect(tile int) image.Rectangle {
	corner := image.Pt(tile%g.columns(), tile/g.columns()).Mul(tileSide)
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(tileSide, tileSide))}.Intersect(image.Rectangle{Max: g.size})
}
