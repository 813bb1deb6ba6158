package gemm

import "ictus/internal/numeric/kernel"

// Matrix is a view whose element (i, j) is Data[i*RowStep+j*ColStep]. One of the
// steps is 1.
type Matrix[T kernel.Float] struct {
	Data             []T
	Rows, Cols       int
	RowStep, ColStep int
}

// View returns the row-major matrix in data.
func View[T kernel.Float](data []T, rows, cols, stride int) Matrix[T] {
	return Matrix[T]{data, rows, cols, stride, 1}
}

// New returns a matrix of zeros.
func New[T kernel.Float](rows, cols int) Matrix[T] {
	return View(make([]T, rows*cols), rows, cols, cols)
}

// T returns the transposed view.
func (m Matrix[T]) T() Matrix[T] { return Matrix[T]{m.Data, m.Cols, m.Rows, m.ColStep, m.RowStep} }

// Part returns the view of rows x cols elements that starts at (i, j).
func (m Matrix[T]) Part(i, j, rows, cols int) Matrix[T] {
	return Matrix[T]{m.Data[i*m.RowStep+j*m.ColStep:], rows, cols, m.RowStep, m.ColStep}
}

// Row returns row i of a view that is not transposed.
func (m Matrix[T]) Row(i int) []T { return m.Data[i*m.RowStep:][:m.Cols] }

// span is the number of elements from the first to the last.
func (m Matrix[T]) span() int { return (m.Rows-1)*m.RowStep + (m.Cols-1)*m.ColStep + 1 }

// copyFrom fills a view that is not transposed.
func (m Matrix[T]) copyFrom(src Matrix[T]) {
	if src.ColStep == 1 {
		for i := range src.Rows {
			copy(m.Row(i), src.Row(i))
		}
		return
	}
	src = src.T()
	j := 0
	for ; j+4 <= src.Rows; j += 4 {
		s0, s1, s2, s3 := src.Row(j), src.Row(j+1), src.Row(j+2), src.Row(j+3)
		at := j
		for i, v := range s0 {
			out := m.Data[at : at+4 : at+4]
			out[0], out[1], out[2], out[3] = v, s1[i], s2[i], s3[i]
			at += m.RowStep
		}
	}
	for ; j < src.Rows; j++ {
		for i, v := range src.Row(j) {
			m.Data[i*m.RowStep+j] = v
		}
	}
}

// scale multiplies a view that is not transposed. Zero clears even NaN.
func (m Matrix[T]) scale(by T) {
	for i := 0; i < m.Rows && by != 1; i++ {
		row := m.Row(i)
		if by == 0 {
			clear(row)
			continue
		}
		for j := range row {
			row[j] *= by
		}
	}
}
