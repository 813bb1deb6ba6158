package inverse

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"ictus/internal/numeric/kernel"
	"ictus/internal/parallel"
)

// sourceBlock is the number of sources that a goroutine takes at a time.
const sourceBlock = 256

// reject takes out of v its part along each of the orthonormal vectors.
func reject(v []float64, vectors [][]float64) {
	for _, u := range vectors {
		floats.AddScaled(v, -floats.Dot(v, u), u)
	}
}

func norm2(v []float64) float64 { return floats.Dot(v, v) }

// orthonormalize turns vectors into an orthonormal basis of their span. Those that
// add nothing to it, as one orientation does beside a lone straight electrode, become zero.
func orthonormalize(vectors [][]float64) {
	largest := 0.0
	for _, v := range vectors {
		largest = max(largest, norm2(v))
	}
	for k, v := range vectors {
		reject(v, vectors[:k])
		if left := norm2(v); left > 1e-14*largest {
			floats.Scale(1/math.Sqrt(left), v)
		} else {
			clear(v)
		}
	}
}

// triple returns the three rows of m that belong to a source.
func triple(m *mat.Dense, source int) [][]float64 {
	return [][]float64{m.RawRowView(3 * source), m.RawRowView(3*source + 1), m.RawRowView(3*source + 2)}
}

// spans holds, for each source, three orthonormal or zero vectors over the channels
// that span the topographies it can make.
type spans struct {
	channels int
	vectors  []float32
}

// newSpans takes the fields of blocks of sources, as (sources x 3) x channels, from fields.
func newSpans(ctx context.Context, sources, channels int, fields func(lo, hi int) *mat.Dense) (spans, error) {
	s := spans{channels, make([]float32, 3*sources*channels)}
	return s, parallel.Blocks(ctx, sources, sourceBlock, func(lo, hi int) {
		block := fields(lo, hi)
		for i := range hi - lo {
			orthonormalize(triple(block, i))
		}
		narrow(s.vectors[3*lo*channels:], block.RawMatrix().Data)
	})
}

func narrow(dst []float32, src []float64) {
	for i, v := range src {
		dst[i] = float32(v)
	}
}

func narrowed(vectors ...[]float64) [][]float32 {
	narrowed := make([][]float32, len(vectors))
	for i, v := range vectors {
		narrowed[i] = make([]float32, len(v))
		narrow(narrowed[i], v)
	}
	return narrowed
}

// project returns the coordinates of v in a source's span.
func (s spans) project(source int, v []float32) (c [3]float64) {
	for k := range c {
		c[k] = float64(kernel.Dot(s.vectors[(3*source+k)*s.channels:][:s.channels], 0, v))
	}
	return c
}

// explained returns the squared length of v's part in each source's span.
func (s spans) explained(v []float64) []float64 {
	short, parts := narrowed(v)[0], make([]float64, len(s.vectors)/(3*s.channels))
	for i := range parts {
		c := s.project(i, short)
		parts[i] = c[0]*c[0] + c[1]*c[1] + c[2]*c[2]
	}
	return parts
}
