package kernel

// The shape of the piece of a matrix product that stays in registers.
const (
	TileRows    = 6
	TileColumns = 16
)

// Tile is a piece of a matrix product.
type Tile = [TileRows][TileColumns]float32

// product is the implementation in use.
var product = productPortable

// Product sets dst to a times b, where a holds TileRows rows of len(b) values,
// one after another.
func Product(dst *Tile, a []float32, b [][TileColumns]float32) {
	product(dst, a[:TileRows*len(b):len(a)], b)
}

func productPortable(dst *Tile, a []float32, b [][TileColumns]float32) {
	for r := range dst {
		row := a[r*len(b):][:len(b)]
		for c := 0; c <= TileColumns-8; c += 8 {
			var s0, s1, s2, s3, s4, s5, s6, s7 float32
			for k, v := range row {
				w := (*[8]float32)(b[k][c:])
				s0, s1, s2, s3 = s0+v*w[0], s1+v*w[1], s2+v*w[2], s3+v*w[3]
				s4, s5, s6, s7 = s4+v*w[4], s5+v*w[5], s6+v*w[6], s7+v*w[7]
			}
			*(*[8]float32)(dst[r][c:]) = [8]float32{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}
