package formats_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats"
	"ictus/formats/nifti"
	"ictus/internal/fixture"
)

var giftiTransform = regexp.MustCompile(`(?s)<CoordinateSystemTransformMatrix>.*</CoordinateSystemTransformMatrix>`)

// brainVISABytes writes a ball in the frame that starts at the image's front, upper, right
// corner. The transform is XML, and may be empty.
func brainVISABytes(t *testing.T, side anatomy.Side, transform string) []byte {
	mesh := ballMesh(side)
	for i, p := range mesh.Vertices {
		mesh.Vertices[i] = r3.Sub(r3.Vec{X: 90, Y: 110, Z: 100}, p)
	}
	return giftiTransform.ReplaceAll(giftiBytes(t, anatomy.Surface{Mesh: mesh}), []byte(transform))
}

func TestBrainVISASurfacesFollowTheirTransformOrAreRefused(t *testing.T) {
	const aligned = "<CoordinateSystemTransformMatrix><DataSpace>NIFTI_XFORM_UNKNOWN</DataSpace>" +
		"<TransformedSpace>NIFTI_XFORM_ALIGNED_ANAT</TransformedSpace>" +
		"<MatrixData>-1 0 0 90 0 -1 0 110 0 0 -1 100 0 0 0 1</MatrixData></CoordinateSystemTransformMatrix>"
	for _, names := range [][2]string{{"sub_T1w_Lhemi.gii", "sub_T1w_Rhemi.gii"}, {"sub_Lwhite.gii", "sub_Rwhite.gii"}, {"lh.pial.gii", "rh.pial.gii"}} {
		folder := func(transform string) string {
			return folderOf(t, map[string][]byte{
				names[0]: brainVISABytes(t, anatomy.Left, transform), names[1]: brainVISABytes(t, anatomy.Right, transform),
			})
		}
		b, _ := openBrain(t, folder(aligned))
		checkBalls(t, names[0], b, 0.01)
		_, _, err := formats.OpenAnatomy(t.Context(), folder(""))
		fixture.Refused(t, err, "BrainVISA's own frame")
	}
}

// withSformX rewrites the sform's first row, which gives x.
func withSformX(raw []byte, change func(column int, value float32) float32) []byte {
	const srowX = 280
	raw = bytes.Clone(raw)
	for column := range 4 {
		field := raw[srowX+4*column:]
		value := change(column, math.Float32frombits(binary.LittleEndian.Uint32(field)))
		binary.LittleEndian.PutUint32(field, math.Float32bits(value))
	}
	return raw
}

func TestOrientationsThatDisagreeOnTheSideAreAQuestion(t *testing.T) {
	const unusedByte = 39 // dim_info, so that both forms stay
	for _, axes := range orientations() {
		v := segmentation(axes)
		both := niftiBytes(t, v, unusedByte)
		folder := folderOf(t, map[string][]byte{"T1.nii": withSformX(both, func(_ int, value float32) float32 { return -value })})
		path := filepath.Join(folder, "T1.nii")
		_, _, err := formats.OpenAnatomy(t.Context(), folder)
		if conflict, ok := errors.AsType[*nifti.ConflictError](err); !ok || conflict.Path != path {
			t.Fatalf("%v: got %v", axes, err)
		}
		voxel := slices.Index(v.Data, 53) // in the right hippocampus
		place := r3.Vec{X: float64(voxel % v.Size[0]), Y: float64(voxel / v.Size[0] % v.Size[1]), Z: float64(voxel / v.Size[0] / v.Size[1])}
		for form, sign := range map[nifti.Form]float64{nifti.Qform: 1, nifti.Sform: -1} {
			read, err := formats.Orientations{path: form}.OpenVolume(path)
			fixture.Check(t, err)
			if got, want := read.ToWorld.Apply(place).X, sign*v.ToWorld.Apply(place).X; math.Abs(got-want) > 0.01 {
				t.Errorf("%v by its %s: x is %g, want %g", axes, form, got, want)
			}
		}

		// A sform that only moves the head, as an alignment does, is no conflict.
		fixture.Put(t, path, withSformX(both, func(column int, value float32) float32 { return value + 30*float32(column/3) }))
		_, err = formats.OpenVolume(path)
		fixture.Check(t, err)
	}
}
