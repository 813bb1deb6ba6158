// Package demotest gives tests their own copies of the demo, which is simulated once in each process.
package demotest

import (
	"context"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/simulation/demo"
)

// files holds the demo's files by name. They are kept in memory, since no test outlasts
// the others to remove a folder.
var files = sync.OnceValue(func() map[string][]byte {
	dir := fixture.Must(os.MkdirTemp("", "ictus-demo"))
	defer os.RemoveAll(dir)
	fixture.Must(demo.Write(context.Background(), dir, demo.Seed))
	contents := map[string][]byte{}
	for _, entry := range fixture.Must(os.ReadDir(dir)) {
		contents[entry.Name()] = fixture.Must(os.ReadFile(filepath.Join(dir, entry.Name())))
	}
	return contents
})

// Copy writes the demo into a folder of the test's own, and returns the case's path.
func Copy(tb testing.TB) string {
	tb.Helper()
	return write(tb, tb.TempDir())
}

// Install puts the demo where demo.Ensure finds it. The test must have set XDG_DATA_HOME.
func Install(tb testing.TB) {
	tb.Helper()
	dir, err := casefile.UserDir()
	fixture.Check(tb, err)
	dir = filepath.Join(dir, "demo")
	if _, err := os.Stat(dir); err == nil {
		tb.Fatalf("%s exists, so it is not this test's own", dir)
	}
	write(tb, dir)
}

func write(tb testing.TB, dir string) string {
	tb.Helper()
	for name, contents := range files() {
		fixture.Put(tb, filepath.Join(dir, name), contents)
	}
	return filepath.Join(dir, demo.CaseName)
}
