package ica

import (
	"context"
	"runtime/debug"
	"slices"

	"gonum.org/v1/gonum/mat"

	"ictus/analysis/internal/gemm"
)

// releaseEvery is how many values are whitened before the memory of consumed data is
// given back.
const releaseEvery = 1 << 26

// whiten returns the data's coordinates, sample x coordinate. It works in float64, so
// that weak dimensions keep their precision. It goes back from the end by some samples
// at a time, and with consume set cuts each such step off the data's rows.
func (s *space) whiten(ctx context.Context, data [][]float32, step int, consume bool, report progress) (gemm.Matrix[float32], error) {
	n, samples := s.size(), len(data[0])
	white, weights := gemm.New[float32](samples, n), view(mat.DenseCopyOf(s.whitening.T()))
	var buffers [maxLanes]gemm.Matrix[float64]
	for end := samples; end > 0; end -= step {
		from, part := max(0, end-step), make([][]float32, len(data))
		for i, row := range data {
			part[i] = row[from:end]
		}
		done := report.part(1-float64(end)/float64(samples), 1-float64(from)/float64(samples))
		if err := centred(ctx, part, s.means, done, func(worker, _, first int, block gemm.Matrix[float64]) {
			if buffers[worker].Data == nil {
				buffers[worker] = gemm.New[float64](centredBlock, n)
			}
			out, rows := buffers[worker].Part(0, 0, block.Rows, n), white.Data[(from+first)*n:]
			gemm.Float64.Serial(out, 1, block, weights, 0)
			for i, v := range out.Data[:block.Rows*n] {
				rows[i] = float32(v)
			}
		}); err != nil {
			return white, err
		}
		if clear(part); consume && samples > step {
			shorten(data, from)
		}
	}
	return white, nil
}

// shorten keeps the first samples of each row. The collector would wait until the heap
// had doubled, so the rest goes back to the system at once.
func shorten(data [][]float32, samples int) {
	for rows := range slices.Chunk(data, 1+len(data)/8) {
		for i, row := range rows {
			rows[i] = append([]float32(nil), row[:samples]...)
		}
		debug.FreeOSMemory()
	}
}
