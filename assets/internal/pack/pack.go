// Package pack is the compact encoding of the embedded template brain: a gob
// stream compressed with Zstandard, in which numbers are stored as differences
// from their predecessors.
package pack

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zstd"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/parallel"
)

// stepsPerMM is the resolution of vertices.
const stepsPerMM = 256

type brain struct {
	Surfaces    []surface
	MRI, Labels volume
	Names       []string // by label, since gob writes a map in no fixed order
}

type surface struct {
	Structure anatomy.Structure
	Side      anatomy.Side
	Vertices  []int32
	Triangles []int32
}

type volume struct {
	Size    [3]int
	ToWorld anatomy.Affine
	Data    []byte // compressed by itself, so that volumes are decoded side by side
}

// Encode packs a brain's surfaces, MRI and atlas. Voxels must be whole numbers
// from 0 to 255.
func Encode(b *anatomy.Brain) ([]byte, error) {
	packed := brain{Names: make([]string, 256)}
	var err error
	if packed.MRI, err = packVolume(b.MRI); err != nil {
		return nil, err
	}
	if packed.Labels, err = packVolume(b.Atlas.Labels); err != nil {
		return nil, err
	}
	for label := range packed.Names {
		packed.Names[label] = b.Atlas.Names[label]
	}
	for _, s := range b.Surfaces {
		steps := make([][3]int32, len(s.Mesh.Vertices))
		for i, p := range s.Mesh.Vertices {
			for axis, mm := range [3]float64{p.X, p.Y, p.Z} {
				steps[i][axis] = int32(math.Round(mm * stepsPerMM))
			}
		}
		packed.Surfaces = append(packed.Surfaces, surface{s.Structure, s.Side, differences(steps), differences(s.Mesh.Triangles)})
	}
	var raw bytes.Buffer
	if err := gob.NewEncoder(&raw).Encode(packed); err != nil {
		return nil, err
	}
	return compress(raw.Bytes())
}

func compress(raw []byte) ([]byte, error) {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedBestCompression), zstd.WithWindowSize(1<<18))
	if err != nil {
		return nil, err
	}
	return encoder.EncodeAll(raw, nil), encoder.Close()
}

func decompress(data []byte) (*zstd.Decoder, error) {
	return zstd.NewReader(bytes.NewReader(data), zstd.WithDecoderConcurrency(1))
}

// Decode returns the surfaces, MRI and atlas that Encode packed.
func Decode(data []byte) (*anatomy.Brain, error) {
	decoder, err := decompress(data)
	if err != nil {
		return nil, err
	}
	defer decoder.Close()
	var packed brain
	if err := gob.NewDecoder(decoder).Decode(&packed); err != nil {
		return nil, err
	}
	b := &anatomy.Brain{Atlas: &anatomy.Atlas{Names: map[int]string{}}}
	var volumes parallel.Fallible
	volumes.Go(func() (err error) { b.MRI, err = packed.MRI.unpack(); return err })
	volumes.Go(func() (err error) { b.Atlas.Labels, err = packed.Labels.unpack(); return err })
	for label, name := range packed.Names {
		if name != "" {
			b.Atlas.Names[label] = name
		}
	}
	for _, s := range packed.Surfaces {
		mesh := &anatomy.Mesh{Vertices: make([]r3.Vec, len(s.Vertices)/3), Triangles: sums(s.Triangles)}
		for i, p := range sums(s.Vertices) {
			mesh.Vertices[i] = r3.Scale(1.0/stepsPerMM, r3.Vec{X: float64(p[0]), Y: float64(p[1]), Z: float64(p[2])})
		}
		b.Surfaces = append(b.Surfaces, anatomy.Surface{Structure: s.Structure, Side: s.Side, Mesh: mesh})
	}
	return b, volumes.Wait()
}

func differences(rows [][3]int32) []int32 {
	var flat []int32
	var last [3]int32
	for _, row := range rows {
		flat = append(flat, row[0]-last[0], row[1]-last[1], row[2]-last[2])
		last = row
	}
	return flat
}

func sums(flat []int32) [][3]int32 {
	rows := make([][3]int32, len(flat)/3)
	var sum [3]int32
	for i := range rows {
		sum = [3]int32{sum[0] + flat[3*i], sum[1] + flat[3*i+1], sum[2] + flat[3*i+2]}
		rows[i] = sum
	}
	return rows
}

func packVolume(v *anatomy.Volume) (volume, error) {
	steps := make([]byte, len(v.Data))
	var last byte
	for i, value := range v.Data {
		if float32(byte(value)) != value {
			return volume{}, fmt.Errorf("the voxel value %g does not fit in a byte", value)
		}
		steps[i], last = byte(value)-last, byte(value)
	}
	data, err := compress(steps)
	return volume{v.Size, v.ToWorld, data}, err
}

func (p volume) unpack() (*anatomy.Volume, error) {
	decoder, err := decompress(p.Data)
	if err != nil {
		return nil, err
	}
	defer decoder.Close()
	v := anatomy.NewVolume(p.Size, p.ToWorld)
	steps := make([]byte, 1<<16)
	var sum byte
	for voxels := range slices.Chunk(v.Data, len(steps)) {
		if _, err := io.ReadFull(decoder, steps[:len(voxels)]); err != nil {
			return nil, err
		}
		for i := range voxels {
			// Memory that is never written, as in the air around the head, costs nothing.
			if sum += steps[i]; sum != 0 {
				voxels[i] = float32(sum)
			}
		}
	}
	return v, nil
}
