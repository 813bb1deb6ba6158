package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"ictus/internal/fileio/atomicfile"
	"ictus/internal/fixture"
)

func TestFailureLeavesTheOldFileAndNoOther(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "table.tsv")
	fixture.Check(t, atomicfile.WriteBytes(path, []byte("old")))
	err := atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		return errors.Join(err, errors.New("the disk is full"))
	})
	fixture.Refused(t, err, "table.tsv: the disk is full")
	if got, names := string(fixture.Contents(t, path)), fixture.Listing(t, dir); got != "old" || names != "table.tsv" {
		t.Errorf("the file holds %q, in a folder of %s", got, names)
	}
}

func TestBadDestinations(t *testing.T) {
	dir := t.TempDir()
	fixture.Refused(t, atomicfile.WriteBytes(dir, nil), "it is a folder")
	fixture.Refused(t, atomicfile.WriteBytes(filepath.Join(dir, "none", "a.png"), nil), "a.png: its folder does not exist")
}

func TestReplacingKeepsPermissionsAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has neither")
	}
	path, link := filepath.Join(t.TempDir(), "private"), filepath.Join(t.TempDir(), "link")
	fixture.Check(t, os.WriteFile(path, []byte("old contents"), 0o600))
	fixture.Check(t, os.Symlink(path, link))
	fixture.Check(t, atomicfile.WriteAt(link, func(w io.WriterAt) error {
		_, second := w.WriteAt([]byte("w"), 2)
		_, first := w.WriteAt([]byte("ne"), 0)
		return errors.Join(first, second)
	}))
	info, err := os.Stat(path)
	fixture.Check(t, err)
	if got := string(fixture.Contents(t, path)); got != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the file holds %q with the mode %v", got, info.Mode())
	}
}
