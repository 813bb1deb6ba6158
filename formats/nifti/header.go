package nifti

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/spatial"
)

// The lengths of the two versions' headers, which are also their first fields.
const size1, size2 = 348, 540

// header1 is the NIfTI-1 header as it lies in a file.
type header1 struct {
	Size         int32
	_            [36]byte
	Dim          [8]int16
	_            [14]byte
	Datatype     int16
	Bitpix       int16
	_            int16
	Pixdim       [8]float32
	Offset       float32
	Slope, Inter float32
	_            [3]byte
	Units        uint8
	_            [128]byte
	Qform, Sform int16
	Quatern      [6]float32 // b, c and d, then the offsets
	Srow         [12]float32
	_            [16]byte
	Magic        [4]byte
}

// header is the NIfTI-2 header as it lies in a file. NIfTI-1 is widened to it.
type header struct {
	Size         int32
	Magic        [4]byte
	_            [4]byte
	Datatype     int16
	_            int16
	Dim          [8]int64
	_            [24]byte
	Pixdim       [8]float64
	Offset       int64
	Slope, Inter float64
	_            [152]byte
	Qform, Sform int32
	Quatern      [6]float64
	Srow         [12]float64
	_            int32
	Units        int32
	_            [36]byte
}

var (
	errNotNIfTI      = errors.New("this is not a NIfTI image: convert it to .nii or .nii.gz, for example with dcm2niix")
	errNoOrientation = errors.New("the image has no orientation (neither sform nor qform), so left cannot be told from right: convert it again from the DICOM files")
)

// readHeader consumes a header of either version and byte order.
func readHeader(r io.Reader) (*header, binary.ByteOrder, error) {
	raw := make([]byte, size2)
	if _, err := io.ReadFull(r, raw[:4]); err != nil {
		return nil, nil, errNotNIfTI
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		size := order.Uint32(raw)
		if size != size1 && size != size2 {
			continue
		}
		if _, err := io.ReadFull(r, raw[4:size]); err != nil {
			return nil, nil, spatial.Damaged(err)
		}
		h, err := decodeHeader(raw[:size], order)
		if err != nil {
			return nil, nil, spatial.Damaged(err)
		}
		switch string(h.Magic[:]) {
		case "n+1\x00", "n+2\x00":
			return h, order, nil
		case "ni1\x00", "ni2\x00":
			return nil, nil, errors.New("this is the header of a .hdr and .img pair: save the image as one .nii file")
		}
	}
	return nil, nil, errNotNIfTI
}

func decodeHeader(raw []byte, order binary.ByteOrder) (*header, error) {
	if len(raw) == size2 {
		h := &header{}
		_, err := binary.Decode(raw, order, h)
		return h, err
	}
	var old header1
	_, err := binary.Decode(raw, order, &old)
	h := &header{
		Size: old.Size, Magic: old.Magic, Datatype: old.Datatype, Offset: -1,
		Slope: float64(old.Slope), Inter: float64(old.Inter),
		Qform: int32(old.Qform), Sform: int32(old.Sform), Units: int32(old.Units),
	}
	if old.Offset >= 0 && old.Offset < math.MaxInt32 {
		h.Offset = int64(old.Offset)
	}
	for i, n := range old.Dim {
		h.Dim[i] = int64(n)
	}
	convert(h.Pixdim[:], old.Pixdim[:])
	convert(h.Quatern[:], old.Quatern[:])
	convert(h.Srow[:], old.Srow[:])
	return h, err
}

func convert[To, From float32 | float64](dst []To, src []From) {
	for i, x := range src {
		dst[i] = To(x)
	}
}

// grid returns the size of one frame.
func (h *header) grid() ([3]int, error) {
	size := [3]int{1, 1, 1}
	if h.Dim[0] < 1 || h.Dim[0] > 7 {
		return size, spatial.Damaged(fmt.Errorf("it claims %d dimensions", h.Dim[0]))
	}
	for axis, n := range h.Dim[1 : 1+min(3, h.Dim[0])] {
		size[axis] = int(n)
	}
	return size, spatial.CheckGrid(size)
}

// toWorld returns the transform from voxel indices to mm.
func (h *header) toWorld(choice Form) (anatomy.Affine, error) {
	a, err := h.orientation(choice)
	if err != nil {
		return a, err
	}
	mm := 1.0 // also where no unit is stated
	switch h.Units & 7 {
	case unitMetre:
		mm = 1000
	case unitMicron:
		mm = 0.001
	}
	a = a.Then(anatomy.Affine{{mm, 0, 0, 0}, {0, mm, 0, 0}, {0, 0, mm, 0}})
	if spatial.Singular(a) {
		return a, errors.New("the image's orientation is invalid (a singular transform), so it cannot be placed in the head: convert it again from the DICOM files")
	}
	return a, nil
}

// The codes of spatial units.
const unitMetre, unitMM, unitMicron = 1, 2, 3
