package nifti

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/klauspost/compress/gzip"

	"ictus/analysis/anatomy"
)

// Read reads a NIfTI-1 or NIfTI-2 file, gzipped or not whatever its name, with
// its intensity scaling applied. Of a series it returns the first frame.
func Read(path string) (*anatomy.Volume, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open the image: %w", err)
	}
	defer file.Close()
	volume, err := decode(bufio.NewReader(file))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return volume, nil
}

func decode(file *bufio.Reader) (*anatomy.Volume, error) {
	var r io.Reader = file
	magic, _ := file.Peek(2) // a file too short for this fails at its header
	zipped := string(magic) == "\x1f\x8b"
	if zipped {
		var err error
		if r, err = gzip.NewReader(file); err != nil {
			return nil, damaged(err)
		}
	}
	h, order, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	v := &anatomy.Volume{}
	if v.Size, err = h.grid(); err != nil {
		return nil, err
	}
	if v.ToWorld, err = h.toWorld(); err != nil {
		return nil, err
	}
	if h.Offset < 0 {
		return nil, damaged(fmt.Errorf("its voxels start at byte %d", h.Offset))
	}
	// Voxels never start before the four bytes that follow the header.
	if _, err := io.CopyN(io.Discard, r, max(4, h.Offset-int64(h.Size))); err != nil {
		return nil, damaged(err)
	}
	if v.Data, err = readVoxels(r, h, order, v.Size[0]*v.Size[1]*v.Size[2]); err != nil {
		return nil, err
	}
	if zipped {
		// Reaching the end verifies the checksum. A series is not read that far.
		if _, err := r.Read(make([]byte, 1)); err != nil && err != io.EOF {
			return nil, damaged(err)
		}
	}
	return v, nil
}

// readVoxels lets its result grow as voxels arrive, so that a header's false
// claim costs no memory.
func readVoxels(r io.Reader, h *header, order binary.ByteOrder, count int) ([]float32, error) {
	width, value := voxelType(h.Datatype, order)
	if value == nil {
		return nil, fmt.Errorf("the image holds colour, complex or unknown values (data type %d): export it as a grey-level image", h.Datatype)
	}
	finite := func(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
	slope, inter := 1.0, 0.0
	if h.Slope != 0 && finite(h.Slope) {
		slope = h.Slope
		if finite(h.Inter) {
			inter = h.Inter
		}
	}
	const chunk = 1 << 16
	raw := make([]byte, chunk*width)
	var data []float32
	for len(data) < count {
		n := min(chunk, count-len(data))
		if _, err := io.ReadFull(r, raw[:n*width]); err != nil {
			return nil, damaged(err)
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

const typeFloat32 = 16

// voxelType returns the bytes in a voxel and their decoder, which is nil for a
// type that is not one real number.
func voxelType(code int16, order binary.ByteOrder) (int, func([]byte) float64) {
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
	case typeFloat32:
		return 4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	case 64:
		return 8, func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }
	}
	return 0, nil
}
