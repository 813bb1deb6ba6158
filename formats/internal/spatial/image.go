// Package spatial holds what the readers of images and surfaces share: limits,
// checks and the decoding of numbers.
package spatial

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/gzip"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// Unzipped returns a file's content, whether or not it is gzipped.
func Unzipped(file *bufio.Reader) (io.Reader, error) {
	if magic, _ := file.Peek(2); string(magic) != "\x1f\x8b" { // a shorter file fails at its header
		return file, nil
	}
	r, err := gzip.NewReader(file)
	if err != nil {
		return nil, Damaged(err)
	}
	return r, nil
}

// Verify reads past a footer to the end, which checks a gzipped file's sum. A
// long series is not read that far.
func Verify(r io.Reader) error {
	if _, err := io.CopyN(io.Discard, r, 1<<20); err != nil && !errors.Is(err, io.EOF) {
		return Damaged(err)
	}
	return nil
}

// CheckGrid refuses a size that is empty or over the limit.
func CheckGrid(size [3]int) error {
	if n := slices.Min(size[:]); n < 1 {
		return Damaged(fmt.Errorf("it claims %d voxels along an axis", n))
	}
	if float64(size[0])*float64(size[1])*float64(size[2]) > 1<<30 {
		return fmt.Errorf("the image has %d x %d x %d voxels, over the limit of 1,024³: crop or resample it", size[0], size[1], size[2])
	}
	return nil
}

// Singular reports whether a flattens space or holds a value that is not finite.
func Singular(a anatomy.Affine) bool {
	box := r3.Norm(a.Axis(0)) * r3.Norm(a.Axis(1)) * r3.Norm(a.Axis(2))
	return !(math.Abs(a.Determinant()) > 1e-6*box && r3.Norm(a.Axis(3)) < math.MaxFloat32)
}

// Damaged words a failure to read an image.
func Damaged(cause error) error {
	if errors.Is(cause, io.EOF) || errors.Is(cause, io.ErrUnexpectedEOF) {
		return errors.New("the image is cut short: copy or export it again")
	}
	return fmt.Errorf("the image is damaged (%w): copy or export it again", cause)
}

// Voxels reads numbers of a NIfTI data type and scales them. Its result grows as
// they arrive, so that a header's false claim costs no memory.
func Voxels(r io.Reader, datatype int16, order binary.ByteOrder, count int, slope, inter float64) ([]float32, error) {
	width, value := numberType(datatype, order)
	if value == nil {
		return nil, fmt.Errorf("the image holds colour, complex or unknown values (data type %d): export it as a grey-level image", datatype)
	}
	const chunk = 1 << 16
	raw := make([]byte, chunk*width)
	var data []float32
	for len(data) < count {
		n := min(chunk, count-len(data))
		if _, err := io.ReadFull(r, raw[:n*width]); err != nil {
			return nil, Damaged(err)
		}
		if len(data)+n > cap(data) {
			data = slices.Grow(data, min(count-len(data), max(n, 7*len(data))))
		}
		for i := range n {
			data = append(data, float32(slope*value(raw[i*width:])+inter))
		}
	}
	return data, nil
}

// numberType returns the bytes in a NIfTI data type and their decoder, which is
// nil for a type that is not one real number.
func numberType(code int16, order binary.ByteOrder) (int, func([]byte) float64) {
	switch code {
	case 2:
		return 1, func(b []byte) float64 { return float64(b[0]) }
	case 256:
		return 1, func(b []byte) float64 { return float64(int8(b[0])) }
	case 4:
		return 2, func(b []byte) float64 { return float64(int16(order.Uint16(b))) }
	case 512:
		return 2, func(b []byte) float64 { return float64(order.Uint16(b)) }
	case 8:
		return 4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }
	case 768:
		return 4, func(b []byte) float64 { return float64(order.Uint32(b)) }
	case 1024:
		return 8, func(b []byte) float64 { return float64(int64(order.Uint64(b))) }
	case 1280:
		return 8, func(b []byte) float64 { return float64(order.Uint64(b)) }
	case 16:
		return 4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	case 64:
		return 8, func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }
	}
	return 0, nil
}
