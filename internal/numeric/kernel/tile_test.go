package kernel

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// Small whole numbers multiply and add exactly, so every form must equal its portable
// twin, and leave alone what lies between and after the rows of c.
func testTiles[T Float](t *testing.T, multipliers []Multiplier[T]) {
	rng := rand.New(rand.NewPCG(5, 5))
	whole := func(n int) []T {
		x := make([]T, n)
		for i := range x {
			x[i] = T(rng.IntN(17) - 8)
		}
		return x
	}
	for _, m := range multipliers {
		for form := range 4 * TileRows * len(m.tiles) {
			add, rows, vectors := form&1 == 1, 1+form/4%TileRows, 1+form/4/TileRows
			depth, columns, step := 1+rng.IntN(40), vectors*m.Lanes, m.Columns()+3
			aRow, aColumn := depth+1, 1
			if form&2 != 0 {
				aRow, aColumn = 1, TileRows+1
			}
			a, b, got := whole(TileRows*aRow+depth*aColumn), whole(depth*step), whole((TileRows+1)*step)
			want, twin := slices.Clone(got), slices.Clone(got)
			for j := 0; j < columns; j += 4 {
				tilePortable(twin[j:], a, b[j:], step, aRow, aColumn, step, rows, depth, -0.5, add)
			}
			for r := range rows {
				copy(want[r*step:][:columns], twin[r*step:])
			}
			if m.Tile(got, a, b, step, aRow, aColumn, step, rows, vectors, depth, -0.5, add); !slices.Equal(want, got) {
				t.Fatal(fmt.Sprintf("%s, %T:", m.Name, a), rows, "rows of", vectors, "vectors differ from the portable tile")
			}
		}
	}
}

func TestTilesEqualTheirPortableTwin(t *testing.T) {
	testTiles(t, Multipliers32)
	testTiles(t, Multipliers64)
}
