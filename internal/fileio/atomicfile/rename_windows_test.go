package atomicfile_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"ictus/internal/fileio/atomicfile"
	"ictus/internal/fixture"
)

func TestAFileHeldOpenIsWaitedFor(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.tsv")
	fixture.Put(t, path, []byte("old"))
	held, err := os.Open(path)
	fixture.Check(t, err)
	fixture.Refused(t, atomicfile.WriteBytes(path, []byte("new")), "open in another program")
	if got := fixture.Listing(t, dir) + " " + string(fixture.Contents(t, path)); got != "a.tsv old" {
		t.Errorf("a refused write leaves %s", got)
	}
	time.AfterFunc(100*time.Millisecond, func() { held.Close() })
	fixture.Check(t, atomicfile.WriteBytes(path, []byte("new")))
}
