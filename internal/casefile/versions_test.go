package casefile_test

import (
	"bytes"
	"path/filepath"
	"testing"

	"ictus/internal/casefile"
	"ictus/internal/fixture"
)

func TestFormat1IsMigratedAndItsFileKept(t *testing.T) {
	released := fixture.Contents(t, filepath.Join(fixture.Root(), "testdata", "case-format-1", "sample.ictus"))
	path := filepath.Join(t.TempDir(), "sample.ictus")
	fixture.Put(t, path, released)
	c := load(t, path)
	if c.Format != casefile.Version || c.MigratedFrom != 1 {
		t.Errorf("the case is of format %d, migrated from %d", c.Format, c.MigratedFrom)
	}
	for _, label := range []string{"First", "Second"} {
		c.Label = label
		fixture.Check(t, casefile.Save(path, c))
	}
	if from := load(t, path).MigratedFrom; from != 0 {
		t.Errorf("a saved case is migrated again, from format %d", from)
	}
	if !bytes.Equal(fixture.Contents(t, casefile.Original(path, 1)), released) {
		t.Error("the released file was not kept as it was")
	}
}
