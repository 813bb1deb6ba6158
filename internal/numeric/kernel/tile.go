package kernel

// Float is an element of a matrix.
type Float interface{ float32 | float64 }

// tileFunc computes up to TileRows rows of a product, over a fixed number of columns.
type tileFunc[T Float] func(c, a, b []T, cRow, aRow, aColumn, bRow, rows, depth int, alpha T, add bool)

// Multiplier computes general matrix products one register tile at a time.
type Multiplier[T Float] struct {
	// Name is that of the instruction set.
	Name string
	// Lanes is the number of columns in a vector.
	Lanes int
	// tiles[i] is i+1 vectors wide.
	tiles []tileFunc[T]
}

// The multipliers that this processor can run, the portable one first and the
// fastest last.
var (
	Multipliers32 = []Multiplier[float32]{{"portable", 4, []tileFunc[float32]{tilePortable[float32]}}}
	Multipliers64 = []Multiplier[float64]{{"portable", 4, []tileFunc[float64]{tilePortable[float64]}}}
)

// Columns is the width of the widest tile.
func (m *Multiplier[T]) Columns() int { return m.Lanes * len(m.tiles) }

// Tile sets c, or adds to it, alpha times a times b. The shapes are rows x depth
// for a and depth x (vectors*Lanes) for b, with rows at most TileRows. cRow,
// aRow, aColumn and bRow are the distances between neighbouring elements.
func (m *Multiplier[T]) Tile(c, a, b []T, cRow, aRow, aColumn, bRow, rows, vectors, depth int, alpha T, add bool) {
	if rows < 1 || rows > TileRows || depth < 1 || cRow|aRow|aColumn|bRow < 0 {
		panic("kernel: bad tile shape")
	}
	last := vectors*m.Lanes - 1
	_, _, _ = c[(rows-1)*cRow+last], a[(rows-1)*aRow+(depth-1)*aColumn], b[(depth-1)*bRow+last]
	m.tiles[vectors-1](c, a, b, cRow, aRow, aColumn, bRow, rows, depth, alpha, add)
}

func tilePortable[T Float](c, a, b []T, cRow, aRow, aColumn, bRow, rows, depth int, alpha T, add bool) {
	for r := 0; r < rows; r += 2 {
		pair := min(2, rows-r)
		upper, lower := a[r*aRow:], a[(r+pair-1)*aRow:]
		var s0, s1, s2, s3, t0, t1, t2, t3 T
		for k := range depth {
			u, v, w := upper[k*aColumn], lower[k*aColumn], b[k*bRow:k*bRow+4]
			s0, s1, s2, s3 = s0+u*w[0], s1+u*w[1], s2+u*w[2], s3+u*w[3]
			t0, t1, t2, t3 = t0+v*w[0], t1+v*w[1], t2+v*w[2], t3+v*w[3]
		}
		sums := [2][4]T{{s0, s1, s2, s3}, {t0, t1, t2, t3}}
		for i := range pair {
			out := c[(r+i)*cRow:][:4]
			if !add {
				clear(out)
			}
			for j, sum := range sums[i] {
				out[j] += alpha * sum
			}
		}
	}
}
