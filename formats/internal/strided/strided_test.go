package strided_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"ictus/formats/internal/source"
	"ictus/formats/internal/strided"
	"ictus/internal/fixture"
)

const width, offset, count = 5, 77, 2101

// scattered returns a file that ends with its last piece, and the pieces.
func scattered(t *testing.T, stride int64) (*source.File, []byte) {
	t.Helper()
	raw := make([]byte, offset+(count-1)*stride+width)
	_, _ = rand.NewChaCha8([32]byte{}).Read(raw)
	var pieces []byte
	for i := range int64(count) {
		pieces = append(pieces, raw[offset+i*stride:][:width]...)
	}
	path := filepath.Join(t.TempDir(), "a")
	fixture.Put(t, path, raw)
	f, err := source.Open(path)
	fixture.Check(t, err)
	t.Cleanup(func() { f.Close() })
	return f, pieces
}

func TestEveryWayReadsTheSameAndNoticesAShorterFile(t *testing.T) {
	for name, way := range map[string]struct{ stride, pieces int64 }{
		"end to end": {width, count}, "dense": {1000, count}, "one by one": {strided.DenseBytes + 1, count}, "queued": {strided.DenseBytes + 1, strided.ManyPieces},
	} {
		t.Run(name, func(t *testing.T) {
			f, want := scattered(t, way.stride)
			r := strided.New(f, way.stride, way.pieces)
			defer r.Close()
			for _, n := range []int{1, 3, count} {
				got := make([]byte, n*width)
				if err := r.Read(got, width, offset); err != nil || !bytes.Equal(got, want[:len(got)]) {
					t.Errorf("%d pieces differ: %v", n, err)
				}
			}
			fixture.Check(t, os.Truncate(f.Path, f.Size-1))
			fixture.Refused(t, r.Read(want, width, offset), "has become shorter")
		})
	}
}

func TestAFileThatTookThePathIsNotRead(t *testing.T) {
	f, want := scattered(t, strided.DenseBytes+1)
	if os.Rename(f.Path, f.Path+".old") != nil {
		t.Skip("an open file cannot be renamed here")
	}
	fixture.Put(t, f.Path, []byte("another"))
	r, got := strided.New(f, strided.DenseBytes+1, strided.ManyPieces), make([]byte, len(want))
	defer r.Close()
	if err := r.Read(got, width, offset); err != nil || !bytes.Equal(got, want) {
		t.Error(err)
	}
}
