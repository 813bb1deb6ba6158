package kernel

import (
	"math"
	"sync"
)

// The contrast functions of ICA run down strips of a row-major matrix.
const (
	// StripColumns divides the number of columns that they are given.
	StripColumns = 16
	// stripRows factors of at most 2 cannot overflow a float32.
	stripRows = 120
)

type (
	stripTotals = [3][StripColumns]float32
	stripFunc   func(dst, src []float32, step, rows int, totals *stripTotals)
)

// The forms that this processor can run, the portable one first and the fastest last.
var (
	tanhForms  = []stripFunc{tanhPortable}
	gaussForms = []stripFunc{gaussPortable}
)

// Tanh sets dst to tanh(src) in the first len(slope) columns of a matrix whose
// rows are step apart. It adds each column's sum of tanh' to slope, and of
// log(2 cosh) to logCosh.
func Tanh(dst, src []float32, step, rows int, slope, logCosh []float64) {
	strips(tanhForms, dst, src, step, rows, len(slope), func(first, rows int, totals *stripTotals) {
		for i := range StripColumns {
			slope[first+i] += float64(rows) - float64(totals[0][i])
			logCosh[first+i] += float64(totals[1][i]) + math.Log(float64(totals[2][i]))
		}
	})
}

// Gauss sets dst to src times exp(-src²/2) in the first len(bell) columns of a
// matrix whose rows are step apart. It adds each column's sum of exp(-src²/2) to bell.
func Gauss(dst, src []float32, step, rows int, bell []float64) {
	strips(gaussForms, dst, src, step, rows, len(bell), func(first, _ int, totals *stripTotals) {
		for i, total := range totals[0] {
			bell[first+i] += float64(total)
		}
	})
}

var totalsPool = sync.Pool{New: func() any { return new(stripTotals) }}

func strips(forms []stripFunc, dst, src []float32, step, rows, columns int, collect func(first, rows int, totals *stripTotals)) {
	if columns%StripColumns != 0 || step < columns || min(len(dst), len(src)) < (rows-1)*step+columns {
		panic("kernel: bad strip shape")
	}
	totals := totalsPool.Get().(*stripTotals)
	defer totalsPool.Put(totals)
	for row := 0; row < rows; row += stripRows {
		count := min(stripRows, rows-row)
		for first := 0; first < columns; first += StripColumns {
			forms[len(forms)-1](dst[row*step+first:], src[row*step+first:], step, count, totals)
			collect(first, count, totals)
		}
	}
}

// tanhPortable totals tanh², |u| and, as a product, 1 + exp(-2|u|).
func tanhPortable(dst, src []float32, step, rows int, totals *stripTotals) {
	for i := range StripColumns {
		squares, sizes, factors := 0.0, 0.0, 1.0
		for at := i; at < rows*step; at += step {
			u := float64(src[at])
			e := math.Exp(-2 * math.Abs(u))
			t := (1 - e) / (1 + e)
			dst[at] = float32(math.Copysign(t, u))
			squares, sizes, factors = squares+t*t, sizes+math.Abs(u), factors*(1+e)
		}
		totals[0][i], totals[1][i], totals[2][i] = float32(squares), float32(sizes), float32(factors)
	}
}

func gaussPortable(dst, src []float32, step, rows int, totals *stripTotals) {
	for i := range StripColumns {
		var sum float64
		for at := i; at < rows*step; at += step {
			u := float64(src[at])
			e := math.Exp(max(-u*u/2, -40*math.Ln2))
			dst[at] = float32(u * e)
			sum += e
		}
		totals[0][i] = float32(sum)
	}
}
