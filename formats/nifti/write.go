package nifti

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/gzip"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/spatial"
)

// Write writes a gzipped NIfTI-1 file of float32 voxels, four-dimensional where
// there are several frames, which must share one grid. ToWorld goes into both
// sform and qform as scanner coordinates in mm; a shear is in the sform alone.
func Write(w io.Writer, frames ...*anatomy.Volume) error {
	h, err := newHeader(frames)
	if err != nil {
		return err
	}
	zipped := gzip.NewWriter(w)
	raw, err := binary.Append(nil, binary.LittleEndian, h)
	if err != nil {
		return err
	}
	if _, err := zipped.Write(append(raw, 0, 0, 0, 0)); err != nil { // no extension follows
		return err
	}
	for _, frame := range frames {
		for chunk := range slices.Chunk(frame.Data, 1<<16) {
			if err := binary.Write(zipped, binary.LittleEndian, chunk); err != nil {
				return err
			}
		}
	}
	return zipped.Close()
}

func newHeader(frames []*anatomy.Volume) (*header1, error) {
	if len(frames) == 0 || slices.Contains(frames, nil) {
		return nil, errors.New("there is no image to write")
	}
	size, toWorld := frames[0].Size, frames[0].ToWorld
	if spatial.Singular(toWorld) {
		return nil, errors.New("the image's orientation is invalid (a singular transform)")
	}
	const scanner, typeFloat32 = 1, 16
	h := &header1{
		Size: size1, Magic: [4]byte{'n', '+', '1'}, Offset: size1 + 4,
		Dim: [8]int16{3, 1, 1, 1, 1, 1, 1, 1}, Pixdim: [8]float32{1, 1, 1, 1, 1, 1, 1, 1},
		Datatype: typeFloat32, Bitpix: 32, Slope: 1, Units: unitMM, Qform: scanner, Sform: scanner,
	}
	for axis, n := range append(size[:], len(frames)) {
		if n < 1 || n > math.MaxInt16 {
			return nil, fmt.Errorf("a NIfTI image has 1 to 32,767 voxels or frames along each axis, not %d", n)
		}
		h.Dim[axis+1] = int16(n)
	}
	if len(frames) > 1 {
		h.Dim[0] = 4
	}
	for i, frame := range frames {
		if frame.Size != size || frame.ToWorld != toWorld || len(frame.Data) != size[0]*size[1]*size[2] {
			return nil, fmt.Errorf("frame %d does not fill the grid of the first: write it to its own file", i+1)
		}
	}
	quatern, pixdim := toQform(toWorld)
	convert(h.Quatern[:], quatern[:])
	convert(h.Pixdim[:], pixdim[:])
	for i, row := range toWorld {
		convert(h.Srow[4*i:], row[:])
	}
	return h, nil
}
