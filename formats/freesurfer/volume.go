package freesurfer

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/source"
	"ictus/formats/internal/spatial"
)

// volumeHeader is the start of an MGH file.
type volumeHeader struct {
	Version int32
	Size    [3]int32
	_       int32
	Type    int32
	_       int32
	Valid   int16
	VoxelMM [3]float32
	Axes    [3][3]float32
	Centre  [3]float32
	_       [194]byte
}

// niftiTypes translates MGH's data types.
var niftiTypes = map[int32]int16{0: 2, 1: 8, 3: 16, 4: 4, 10: 512}

func vec(x [3]float32) r3.Vec { return r3.Vec{X: float64(x[0]), Y: float64(x[1]), Z: float64(x[2])} }

// ReadVolume reads an .mgz or .mgh file into scanner RAS. Of a series it returns
// the first frame.
func ReadVolume(path string) (*anatomy.Volume, error) {
	return source.Decode(path, func(f *source.File) (*anatomy.Volume, error) { return decodeVolume(f) })
}

func decodeVolume(file io.Reader) (*anatomy.Volume, error) {
	r, err := spatial.Unzipped(bufio.NewReader(file))
	if err != nil {
		return nil, err
	}
	var h volumeHeader
	if err := binary.Read(r, binary.BigEndian, &h); err != nil {
		return nil, spatial.Damaged(err)
	}
	// Newer files keep an intent code in the bytes above the version.
	if h.Version&0xff != 1 {
		return nil, errors.New("this is not an MGH image: convert it with mri_convert")
	}
	v := &anatomy.Volume{Size: [3]int{int(h.Size[0]), int(h.Size[1]), int(h.Size[2])}}
	if err := spatial.CheckGrid(v.Size); err != nil {
		return nil, err
	}
	var centred anatomy.Affine
	for axis, mm := range h.VoxelMM {
		centred[axis][axis], centred[axis][3] = float64(mm), -float64(mm)*float64(v.Size[axis])/2
	}
	v.ToWorld = centred.Then(spatial.Geometry{Axes: [3]r3.Vec{vec(h.Axes[0]), vec(h.Axes[1]), vec(h.Axes[2])}, Centre: vec(h.Centre)}.Affine())
	if h.Valid <= 0 || min(h.VoxelMM[0], h.VoxelMM[1], h.VoxelMM[2]) <= 0 || spatial.Singular(v.ToWorld) {
		return nil, errors.New("the image has no valid orientation, so left cannot be told from right: convert it again from the DICOM files")
	}
	datatype, ok := niftiTypes[h.Type]
	if !ok {
		return nil, fmt.Errorf("the image holds values of an unknown type (%d): convert it with mri_convert", h.Type)
	}
	if v.Data, err = spatial.Voxels(r, datatype, binary.BigEndian, v.Size[0]*v.Size[1]*v.Size[2], 1, 0); err != nil {
		return nil, err
	}
	return v, spatial.Verify(r)
}
