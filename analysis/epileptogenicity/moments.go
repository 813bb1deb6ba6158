package epileptogenicity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

// moments sums up one sample of all channels. Interpolation is linear, so they
// give every place's mean and sum of squares with no work for each window.
type moments struct {
	windows  float64
	means    []float64
	products *blas64.General // sums of products of deviations, channel x channel
}

// newMoments uses the windows that all the usable channels have. The other
// channels get zeros.
func newMoments(sample [][]float64, usable []bool) moments {
	windows := math.MaxInt
	for channel, y := range sample {
		if usable[channel] {
			windows = min(windows, len(y))
		}
	}
	m := moments{windows: float64(windows), means: make([]float64, len(sample)), products: zeros(len(sample), len(sample))}
	deviations := zeros(len(sample), windows)
	for channel, y := range sample {
		if usable[channel] {
			row := deviations.Data[channel*windows:][:windows]
			copy(row, y)
			m.means[channel] = floats.Sum(row) / m.windows
			floats.AddConst(-m.means[channel], row)
		}
	}
	blas64.Gemm(blas.NoTrans, blas.Trans, 1, *deviations, *deviations, 0, *m.products)
	return m
}

func zeros(rows, columns int) *blas64.General {
	return &blas64.General{Rows: rows, Cols: columns, Stride: columns, Data: make([]float64, rows*columns)}
}

// usableChannels tells which channels can be tested at a latency in every seizure.
func usableChannels(seizures []Samples, latency int) []bool {
	varies := func(y []float64) bool {
		return len(y) >= MinWindows && !math.IsNaN(finiteOrNaN(floats.Dot(y, y))) && slices.Min(y) < slices.Max(y)
	}
	usable := make([]bool, len(seizures[0].Baseline))
	for channel := range usable {
		usable[channel] = !slices.ContainsFunc(seizures, func(s Samples) bool {
			return !varies(s.Baseline[channel]) || !varies(s.Ictal[latency][channel])
		})
	}
	return usable
}
