package formats_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/nifti"
	"ictus/internal/fixture"
)

// The fixture is two balls of unlike size, off every axis of the scanner.
var (
	ballCentre = map[anatomy.Side]r3.Vec{anatomy.Left: {X: -8, Y: -17, Z: 31}, anatomy.Right: {X: 28, Y: -9, Z: 25}}
	ballRadius = map[anatomy.Side]float64{anatomy.Left: 12, anatomy.Right: 16}
	scanCentre = r3.Vec{X: 10, Y: -13, Z: 27}
)

// orientations returns the 48 ways to lay voxel axes along the scanner's.
func orientations() (all [][3]r3.Vec) {
	for _, order := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		for flips := range 8 {
			var axes [3]r3.Vec
			for i, axis := range order {
				axes[i] = r3.Scale(float64(1-flips>>i&1*2), anatomy.Identity().Axis(axis))
			}
			all = append(all, axes)
		}
	}
	return all
}

var voxelMM, gridSize = [3]float64{2, 2.5, 3}, [3]int{42, 34, 29}

// segmentation is aseg: white matter in a shell of cortex, with a hippocampus on the right only.
func segmentation(axes [3]r3.Vec) *anatomy.Volume {
	origin := scanCentre
	for i := range axes {
		axes[i] = r3.Scale(voxelMM[i], axes[i])
		origin = r3.Sub(origin, r3.Scale(float64(gridSize[i])/2, axes[i]))
	}
	i, j, k := axes[0], axes[1], axes[2]
	v := anatomy.NewVolume(gridSize, anatomy.Affine{{i.X, j.X, k.X, origin.X}, {i.Y, j.Y, k.Y, origin.Y}, {i.Z, j.Z, k.Z, origin.Z}})
	for at, p := range v.Voxels() {
		for side, labels := range map[anatomy.Side][3]float32{anatomy.Left: {2, 2, 3}, anatomy.Right: {53, 41, 42}} {
			switch r := r3.Norm(r3.Sub(p, ballCentre[side])); {
			case r < 7:
				v.Data[at] = labels[0]
			case r < ballRadius[side]-3:
				v.Data[at] = labels[1]
			case r < ballRadius[side]:
				v.Data[at] = labels[2]
			}
		}
	}
	return v
}

func ballMesh(side anatomy.Side) *anatomy.Mesh {
	v := anatomy.VolumeAround(r3.Box{Min: ballCentre[side], Max: ballCentre[side]}, 20, 2)
	for at, p := range v.Voxels() {
		v.Data[at] = float32(ballRadius[side] - r3.Norm(r3.Sub(p, ballCentre[side])))
	}
	return anatomy.Isosurface(v, 0)
}

func triple(p r3.Vec) [3]float32 { return [3]float32{float32(p.X), float32(p.Y), float32(p.Z)} }

// bigEndian packs fields of any fixed size.
func bigEndian(t *testing.T, fields ...any) (raw []byte) {
	for _, field := range fields {
		var err error
		raw, err = binary.Append(raw, binary.BigEndian, field)
		fixture.Check(t, err)
	}
	return raw
}

func mgzBytes(t *testing.T, axes [3]r3.Vec, data []float32) []byte {
	var b bytes.Buffer
	z, _ := gzip.NewWriterLevel(&b, gzip.BestSpeed)
	_, err := z.Write(bigEndian(t, []int32{1, int32(gridSize[0]), int32(gridSize[1]), int32(gridSize[2]), 1, 3, 0}, int16(1),
		[]float32{2, 2.5, 3}, triple(axes[0]), triple(axes[1]), triple(axes[2]), triple(scanCentre), make([]byte, 194), data))
	fixture.Check(t, err)
	fixture.Check(t, z.Close())
	return b.Bytes()
}

// niftiBytes clears the code of the qform (at byte 252) or of the sform (254).
func niftiBytes(t *testing.T, v *anatomy.Volume, cleared int) []byte {
	var b bytes.Buffer
	fixture.Check(t, nifti.Write(&b, v))
	z, err := gzip.NewReader(&b)
	fixture.Check(t, err)
	raw, err := io.ReadAll(z)
	fixture.Check(t, err)
	raw[cleared] = 0
	return raw
}

// inSurfaceRAS follows the definition: the voxel axes become left, down and forward.
func inSurfaceRAS(p r3.Vec, axes [3]r3.Vec) r3.Vec {
	d := r3.Sub(p, scanCentre)
	return r3.Vec{X: -r3.Dot(d, axes[0]), Y: r3.Dot(d, axes[2]), Z: -r3.Dot(d, axes[1])}
}

func surfaceBytes(t *testing.T, m *anatomy.Mesh, axes [3]r3.Vec, footer bool) []byte {
	var vertices []float32
	for _, p := range m.Vertices {
		xyz := triple(inSurfaceRAS(p, axes))
		vertices = append(vertices, xyz[:]...)
	}
	raw := bigEndian(t, []byte("\xff\xff\xfecreated by a test\n\n"), int32(len(m.Vertices)), int32(len(m.Triangles)), vertices, m.Triangles)
	if footer {
		raw = append(append(raw, bigEndian(t, []int32{2, 0, 20})...), "valid = 1  # volume info valid\nfilename = x.mgz\nvolume = 42 34 29\nvoxelsize = 2 2.5 3\n"...)
		for i, p := range append(axes[:], scanCentre) {
			raw = fmt.Appendf(raw, "%cras   = %g %g %g\n", "xyzc"[i], p.X, p.Y, p.Z)
		}
	}
	return raw
}

// annotBytes calls the front of a ball precentral and the back postcentral.
func annotBytes(t *testing.T, side anatomy.Side) []byte {
	m := ballMesh(side)
	raw := bigEndian(t, int32(len(m.Vertices)))
	for i, p := range m.Vertices {
		raw = append(raw, bigEndian(t, int32(i), map[bool]int32{true: 1 + 2<<8 + 3<<16, false: 9}[p.Y > ballCentre[side].Y])...)
	}
	return append(raw, bigEndian(t, []int32{1, -2, 2, 2}, []byte("x\x00"), []int32{2, 0, 11}, []byte("precentral\x00"), []int32{1, 2, 3, 0, 1, 12},
		[]byte("postcentral\x00"), []int32{9, 0, 0, 0})...)
}

func folderOf(t *testing.T, files map[string][]byte) string {
	folder := t.TempDir()
	for name, content := range files {
		fixture.Put(t, filepath.Join(folder, name), content)
	}
	return folder
}
