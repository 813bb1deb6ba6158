package nifti

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/source"
	"ictus/formats/internal/spatial"
)

// Read reads a NIfTI-1 or NIfTI-2 file, gzipped or not whatever its name, with
// its intensity scaling applied. Of a series it returns the first frame. Where
// sform and qform disagree on left and right, the error is a *ConflictError.
func Read(path string) (*anatomy.Volume, error) { return ReadBy(path, "") }

// ReadBy is Read with the form to follow where the two disagree on left and right.
func ReadBy(path string, choice Form) (*anatomy.Volume, error) {
	v, err := source.Decode(path, func(f *source.File) (*anatomy.Volume, error) { return decode(bufio.NewReader(f), choice) })
	if conflict, ok := errors.AsType[*ConflictError](err); ok {
		conflict.Path = path
	}
	return v, err
}

func decode(file *bufio.Reader, choice Form) (*anatomy.Volume, error) {
	r, err := spatial.Unzipped(file)
	if err != nil {
		return nil, err
	}
	h, order, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	v := &anatomy.Volume{}
	if v.Size, err = h.grid(); err != nil {
		return nil, err
	}
	if v.ToWorld, err = h.toWorld(choice); err != nil {
		return nil, err
	}
	if h.Offset < 0 {
		return nil, spatial.Damaged(fmt.Errorf("its voxels start at byte %d", h.Offset))
	}
	// Voxels never start before the four bytes that follow the header.
	if _, err := io.CopyN(io.Discard, r, max(4, h.Offset-int64(h.Size))); err != nil {
		return nil, spatial.Damaged(err)
	}
	finite := func(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
	slope, inter := 1.0, 0.0
	if h.Slope != 0 && finite(h.Slope) {
		slope = h.Slope
		if finite(h.Inter) {
			inter = h.Inter
		}
	}
	if v.Data, err = spatial.Voxels(r, h.Datatype, order, v.Size[0]*v.Size[1]*v.Size[2], slope, inter); err != nil {
		return nil, err
	}
	return v, spatial.Verify(r)
}
