//go:build !purego

package kernel

import "unsafe"

// Every arm64 processor that Go runs on has NEON.
func init() {
	product = productNEON
	Multipliers32 = append(Multipliers32, Multiplier[float32]{"NEON", 4, []tileFunc[float32]{tile32x1NEON, tile32x2NEON, tile32x3NEON, tile32x4NEON}})
	Multipliers64 = append(Multipliers64, Multiplier[float64]{"NEON", 2, []tileFunc[float64]{tile64x1NEON, tile64x2NEON, tile64x3NEON, tile64x4NEON}})
}

// productNEON is the widest float32 tile, which has the shape of a Tile.
func productNEON(dst *Tile, a []float32, b [][TileColumns]float32) {
	if len(b) == 0 {
		*dst = Tile{}
		return
	}
	c, right := unsafe.Slice(&dst[0][0], TileRows*TileColumns), unsafe.Slice(&b[0][0], len(b)*TileColumns)
	tile32x4NEON(c, a, right, TileColumns, len(b), 1, TileColumns, TileRows, len(b), 1, false)
}
