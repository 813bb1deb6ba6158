package gemm

import (
	"runtime"
	"sync"

	"ictus/internal/numeric/kernel"
	"ictus/internal/parallel"
)

// A block of b stays in the second-level cache while slivers of a pass over it.
const (
	blockDepth = 256
	blockRows  = 8 * kernel.TileRows // of a transposed a, copied at a time
	// compactSpan elements stay in cache wherever they lie, and need no packing.
	compactSpan = 1 << 16
	// taskWork multiplications repay the start of a goroutine.
	taskWork = 1 << 21
)

// Engine multiplies matrices of one precision. It is safe for concurrent use.
type Engine[T kernel.Float] struct {
	multiplier *kernel.Multiplier[T]
	blockCols  int
	buffers    sync.Pool
}

// The engines that use this processor's fastest kernels.
var (
	Float32 = newEngine(&kernel.Multipliers32[len(kernel.Multipliers32)-1])
	Float64 = newEngine(&kernel.Multipliers64[len(kernel.Multipliers64)-1])
)

// buffers hold packed copies of a and b, and a tile at the right edge of c.
type buffers[T kernel.Float] struct{ a, b, edge []T }

func newEngine[T kernel.Float](m *kernel.Multiplier[T]) *Engine[T] {
	e := &Engine[T]{multiplier: m, blockCols: max(96, 8*m.Columns())}
	e.buffers.New = func() any {
		return &buffers[T]{make([]T, blockRows*blockDepth), make([]T, blockDepth*e.blockCols), make([]T, kernel.TileRows*m.Columns())}
	}
	return e
}

func pieces(n, size int) int { return (n + size - 1) / size }

// Product sets c to alpha a b + beta c, on all processors. c must not be a
// transposed view, nor overlap a or b.
func (e *Engine[T]) Product(c Matrix[T], alpha T, a, b Matrix[T], beta T) {
	workers := min(runtime.GOMAXPROCS(0), int(float64(c.Rows)*float64(c.Cols)*float64(a.Cols)/taskWork))
	if workers < 2 {
		e.Serial(c, alpha, a, b, beta)
		return
	}
	checkShapes(c, a, b)
	// Each task packs its own columns of b, so rows are split only to give every worker several tasks.
	tile := e.multiplier.Columns()
	cols := tile * pieces(pieces(c.Cols, tile), pieces(c.Cols, e.blockCols))
	across := pieces(c.Cols, cols)
	down := max(pieces(workers, across), min(pieces(8*workers, across), c.Rows/512))
	rows := kernel.TileRows * pieces(pieces(c.Rows, kernel.TileRows), down)
	parallel.Spread(workers, across*pieces(c.Rows, rows), func(_, task int) {
		i, j := task/across*rows, task%across*cols
		m, n := min(rows, c.Rows-i), min(cols, c.Cols-j)
		e.Serial(c.Part(i, j, m, n), alpha, a.Part(i, 0, m, a.Cols), b.Part(0, j, b.Rows, n), beta)
	})
}

func checkShapes[T kernel.Float](c, a, b Matrix[T]) {
	if a.Rows != c.Rows || b.Cols != c.Cols || a.Cols != b.Rows || c.ColStep != 1 {
		panic("gemm: mismatched shapes")
	}
}

// Serial is Product on the caller's goroutine, with the same result.
func (e *Engine[T]) Serial(c Matrix[T], alpha T, a, b Matrix[T], beta T) {
	checkShapes(c, a, b)
	if c.Rows == 0 || c.Cols == 0 {
		return
	}
	if alpha == 0 || a.Cols == 0 {
		c.scale(beta)
		return
	}
	if beta != 0 {
		c.scale(beta)
	}
	buffer := e.buffers.Get().(*buffers[T])
	defer e.buffers.Put(buffer)
	depth := pieces(a.Cols, pieces(a.Cols, blockDepth))
	for j := 0; j < c.Cols; j += e.blockCols {
		n := min(e.blockCols, c.Cols-j)
		for k := 0; k < a.Cols; k += depth {
			d := min(depth, a.Cols-k)
			right := e.pack(buffer.b, b.Part(k, j, d, n))
			for i := 0; i < c.Rows; i += blockRows {
				m := min(blockRows, c.Rows-i)
				left := a.Part(i, k, m, d)
				if left.ColStep != 1 && left.span() > compactSpan {
					packed := View(buffer.a, d, m, blockRows)
					packed.copyFrom(left.T())
					left = packed.T()
				}
				e.block(c.Part(i, j, m, n), alpha, left, right, k > 0 || beta != 0, buffer.edge)
			}
		}
	}
}

// panels is a block of b as strips of one tile's width, in whole vectors.
type panels[T kernel.Float] struct {
	data               []T
	panelStep, rowStep int
}

func (e *Engine[T]) pack(buffer []T, b Matrix[T]) panels[T] {
	width, lanes := e.multiplier.Columns(), e.multiplier.Lanes
	if b.ColStep == 1 && b.Cols%lanes == 0 && b.span() <= compactSpan {
		return panels[T]{b.Data, width, b.RowStep}
	}
	// A few rows at a time across all strips reads b in the order of memory.
	rows := b.Rows
	if b.ColStep == 1 {
		rows = 8
	}
	for i := 0; i < b.Rows; i += rows {
		for j := 0; j < b.Cols; j += width {
			m, n := min(rows, b.Rows-i), min(width, b.Cols-j)
			panel := View(buffer[j*b.Rows+i*width:], m, n, width)
			if n%lanes != 0 {
				clear(panel.Data[:m*width])
			}
			panel.copyFrom(b.Part(i, j, m, n))
		}
	}
	return panels[T]{buffer, width * b.Rows, width}
}

func (e *Engine[T]) block(c Matrix[T], alpha T, a Matrix[T], b panels[T], add bool, edge []T) {
	m := e.multiplier
	width := m.Columns()
	full, rest := c.Cols/width, c.Cols%width
	vectors, restVectors := width/m.Lanes, pieces(rest, m.Lanes)
	for i := 0; i < c.Rows; i += kernel.TileRows {
		rows, left, out := min(kernel.TileRows, c.Rows-i), a.Data[i*a.RowStep:], c.Data[i*c.RowStep:]
		for p := range full {
			m.Tile(out[p*width:], left, b.data[p*b.panelStep:], c.RowStep, a.RowStep, a.ColStep, b.rowStep, rows, vectors, a.Cols, alpha, add)
		}
		if rest == 0 {
			continue
		}
		part := c.Part(i, full*width, rows, rest)
		tile, ragged := part, rest != restVectors*m.Lanes
		if ragged {
			tile = View(edge, rows, rest, width)
			clear(edge)
			tile.copyFrom(part)
		}
		m.Tile(tile.Data, left, b.data[full*b.panelStep:], tile.RowStep, a.RowStep, a.ColStep, b.rowStep, rows, restVectors, a.Cols, alpha, add)
		if ragged {
			part.copyFrom(tile)
		}
	}
}
