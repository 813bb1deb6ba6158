package freesurfer

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/fixture"
)

func words(values ...int32) string {
	raw, _ := binary.Append(nil, binary.BigEndian, values)
	return string(raw)
}

const (
	one    = 0x3f800000 // as a float
	footer = "valid = 1\nfilename = a\nvolume = 1 1 1\nvoxelsize = 1 1 1\nxras = -1 0 0\nyras = 0 0 -1\nzras = 0 1 0\ncras = 1 2 3\n"
	xfm    = "MNI Transform File\nLinear_Transform =\n1 0 0 4\n0 1 0 5\n0 0 1 6;"
)

var (
	triangle = "\xff\xff\xfemade\n\n" + words(3, 1, one, 0, 0, 0, one, 0, 0, 0, one, 0, 1, 2)
	oldAnnot = words(3, 2, 7, 0, 1+2<<8+3<<16, 1, 99, 1, 2, 1) + "\x00" + words(7) + "insula\x00" + words(7, 0, 0, 0, 7) + "cuneus\x00" + words(1, 2, 3, 0)
)

func mgh(side, datatype int32, voxels string) []byte {
	return []byte(words(1, side, side, side, 1, datatype, 0) + "\x00\x01" + words(one, one, one, one, 0, 0, 0, one, 0, 0, 0, one, 0, 0, 0) + strings.Repeat("\x00", 194) + voxels)
}

func TestFooters(t *testing.T) {
	for tail, want := range map[string]string{
		"": "surface <nil>", words(20) + "valid = 0\n": "surface <nil>",
		words(20) + footer:       "surface &[[1 0 0 1] [0 1 0 2] [0 0 1 3]]",
		words(2, 1, 20) + footer: "scanner &[[1 0 0 1] [0 1 0 2] [0 0 1 3]]",
	} {
		s, err := decodeSurface([]byte(triangle + tail))
		fixture.Check(t, err)
		if got := fmt.Sprintf("%s %v", s.Frame, s.FromSurface); got != want || s.Mesh.Vertices[1] != (r3.Vec{Y: 1}) {
			t.Errorf("%q: %s", tail, got)
		}
	}
}

func TestVoxelTypes(t *testing.T) {
	for datatype, c := range map[int32]struct {
		raw  string
		want float32
	}{0: {"\xfe", 254}, 1: {words(-70000), -70000}, 3: {words(one), 1}, 4: {"\xff\xfe", -2}, 10: {"\xff\xfe", 65534}} {
		if v, err := decodeVolume(bytes.NewReader(mgh(1, datatype, c.raw))); err != nil || v.Data[0] != c.want {
			t.Errorf("type %d: %v, %v", datatype, v, err)
		}
	}
}

func TestOldAnnotation(t *testing.T) {
	if a, err := decodeAnnotation([]byte(oldAnnot)); err != nil || !slices.Equal(a.Regions, []int{1, -1, 0}) || a.Names[1] != "cuneus" {
		t.Error(a, err)
	}
}

func TestRefusals(t *testing.T) {
	_, err := decodeVolume(bytes.NewReader(mgh(1025, 0, "")))
	fixture.Refused(t, err, "limit")
	_, err = decodeVolume(bytes.NewReader(mgh(1024, 3, "")))
	fixture.Refused(t, err, "cut short")
	_, err = decodeSurface([]byte("\xff\xff\xfe\n\n" + words(2_000_001, 1)))
	fixture.Refused(t, err, "limit")
	_, err = decodeSurface([]byte(triangle + words(20) + footer[:60]))
	fixture.Refused(t, err, "cut short")
	_, err = decodeAnnotation([]byte(oldAnnot[:len(oldAnnot)-1]))
	fixture.Refused(t, err, "cut short")
	_, err = decodeTalairach([]byte(strings.Replace(xfm, "1 0 0 4", "-1 0 0 4", 1)))
	fixture.Refused(t, err, "mirrors")
}

func FuzzDecoders(f *testing.F) {
	for _, seed := range []string{triangle + words(2, 0, 20) + footer, oldAnnot, xfm, string(mgh(1, 0, "x"))} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		if s, err := decodeSurface(raw); err == nil && !(s.Mesh.Area() >= 0) {
			t.Error("the surface has no area")
		}
		if v, err := decodeVolume(bytes.NewReader(raw)); err == nil && len(v.Data) != v.Size[0]*v.Size[1]*v.Size[2] {
			t.Error("the voxels do not fill the grid")
		}
		if a, err := decodeAnnotation(raw); err == nil && slices.Max(a.Regions) >= len(a.Names) {
			t.Error("a region has no name")
		}
		if a, err := decodeTalairach(raw); err == nil && !(a.Determinant() > 0) {
			t.Error("the transform mirrors")
		}
	})
}
