package nifti

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/klauspost/compress/gzip"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/internal/spatial"
)

var approx = cmpopts.EquateApprox(0, 1e-4)

// ramp is the image that every file in testdata holds.
func ramp() *anatomy.Volume {
	v := anatomy.NewVolume([3]int{2, 3, 4}, anatomy.Affine{{0, 1.8, -3.2, 10}, {-2, 0, 0, -20}, {0, -2.4, -2.4, 30}})
	for i := range v.Data {
		v.Data[i] = float32(i)
	}
	return v
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func decodeBytes(file []byte) (*anatomy.Volume, error) {
	return decode(bufio.NewReader(bytes.NewReader(file)), "")
}

func written(t *testing.T, frames ...*anatomy.Volume) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, frames...); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func unzipped(file []byte) []byte {
	return must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(file)))))
}

// edited returns a copy of an uncompressed little-endian file with its header changed.
func edited(file []byte, edit func(*header1)) []byte {
	var h header1
	must(binary.Decode(file, binary.LittleEndian, &h))
	edit(&h)
	return append(must(binary.Append(nil, binary.LittleEndian, h)), file[size1:]...)
}

func TestReadsWhatNibabelWrote(t *testing.T) {
	paths := must(filepath.Glob("testdata/*.nii*"))
	if len(paths) != 10 {
		t.Fatalf("found %v", paths)
	}
	for _, path := range paths {
		got, err := Read(path)
		if diff := cmp.Diff(ramp(), got, approx); diff != "" {
			t.Errorf("%s: %v %s", path, err, diff)
		}
	}
}

func TestBothFormsHoldEveryOrientation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		axis := r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
		angle := 6 * random.Float64()
		if trial < 24 { // quarter and half turns, as most scanners give
			axis, angle = anatomy.Identity().Axis(trial%3), float64(trial/6)*math.Pi/2
		}
		want, rotation := ramp(), r3.NewRotation(angle, axis).Mat()
		for i := range 3 {
			for j, side := range []float64{float64(1 - trial%2*2), 0.5, 2} {
				want.ToWorld[i][j] = rotation.At(i, j) * side
			}
		}
		file := written(t, want)
		qformOnly := edited(unzipped(file), func(h *header1) { h.Sform = 0 })
		// Near a half turn, a qform's float32 quaternion keeps only half its digits.
		for tolerance, file := range map[float64][]byte{1e-6: file, 2e-3: qformOnly} {
			if diff := cmp.Diff(want, must(decodeBytes(file)), cmpopts.EquateApprox(0, tolerance)); diff != "" {
				t.Fatalf("%g about %v: %s", angle, axis, diff)
			}
		}
	}
}

func TestWriteSeries(t *testing.T) {
	second := ramp()
	second.Data[23] = -7
	file := unzipped(written(t, ramp(), second))
	h, _, err := readHeader(bytes.NewReader(file))
	if err != nil || h.Dim != [8]int64{4, 2, 3, 4, 2, 1, 1, 1} || h.Qform != 1 || h.Sform != 1 || len(file) != 352+48*4 {
		t.Fatalf("%d bytes, header %+v, %v", len(file), h, err)
	}
	if last := math.Float32frombits(binary.LittleEndian.Uint32(file[len(file)-4:])); last != -7 {
		t.Errorf("the last voxel is %g", last)
	}
}

func TestWriteRefuses(t *testing.T) {
	moved := ramp()
	moved.ToWorld[0][3]++
	for want, frames := range map[string][]*anatomy.Volume{
		"no image": nil,
		"frame 2":  {ramp(), moved},
		"singular": {anatomy.NewVolume([3]int{1, 1, 1}, anatomy.Affine{})},
		"32,767":   {anatomy.NewVolume([3]int{40000, 1, 1}, anatomy.Identity())},
	} {
		if err := Write(io.Discard, frames...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestReadRefuses(t *testing.T) {
	zipped := written(t, ramp())
	good := unzipped(zipped)
	zipped[len(zipped)-6]++
	with := func(edit func(*header1)) []byte { return edited(good, edit) }
	for _, c := range []struct {
		want string
		file []byte
	}{
		{"not a NIfTI", nil},
		{"not a NIfTI", with(func(h *header1) { h.Magic = [4]byte{} })},
		{"one .nii file", with(func(h *header1) { h.Magic[1] = 'i' })},
		{"left cannot be told from right", with(func(h *header1) { h.Qform, h.Sform = 0, 0 })},
		{"singular", with(func(h *header1) { clear(h.Srow[:4]) })},
		{"singular", with(func(h *header1) { h.Srow[3] = float32(math.NaN()) })},
		{"singular", with(func(h *header1) { h.Sform, h.Pixdim[2] = 0, -1 })},
		{"over the limit", with(func(h *header1) { h.Dim = [8]int16{3, 2000, 2000, 2000} })},
		{"cut short", with(func(h *header1) { h.Dim = [8]int16{3, 1000, 1000, 1000} })},
		{"-2 voxels", with(func(h *header1) { h.Dim[2] = -2 })},
		{"9 dimensions", with(func(h *header1) { h.Dim[0] = 9 })},
		{"start at byte", with(func(h *header1) { h.Offset = -5 })},
		{"grey-level", with(func(h *header1) { h.Datatype = 128 })},
		{"cut short", good[:200]},
		{"cut short", good[:len(good)-1]},
		{"checksum", zipped},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := decodeBytes(c.file)
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), c.want) || after.TotalAlloc-before.TotalAlloc > 1<<20 {
			t.Errorf("got %v after allocating %d bytes, want %q", err, after.TotalAlloc-before.TotalAlloc, c.want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, path := range must(filepath.Glob("testdata/*.nii*")) {
		f.Add(must(os.ReadFile(path)))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if v, err := decodeBytes(file); err == nil && (len(v.Data) != v.Size[0]*v.Size[1]*v.Size[2] || spatial.Singular(v.ToWorld)) {
			t.Errorf("accepted %d voxels on the grid %v, %v", len(v.Data), v.Size, v.ToWorld)
		}
	})
}
