//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"ictus/internal/fixture"
)

// build is a form of the program that tests run. make test builds each beforehand, since a
// first build of the window takes longer than go test allows, and names it in a variable.
type build struct {
	variable string
	// command is for go, where the variable is not set.
	command []string
}

var (
	// plainWindow is the program as it is shipped.
	plainWindow = build{"ICTUS_TEST_WINDOW", []string{"build"}}
	// probedWindow is this package's tests with the race detector. TestMain makes them the program.
	probedWindow = build{"ICTUS_TEST_PROBED_WINDOW", []string{"test", "-c", "-race"}}
)

// install puts the program at a path. It is copied, since a confined program cannot follow a link.
func (b build) install(t testing.TB, path string) {
	t.Helper()
	built := os.Getenv(b.variable)
	cmd := exec.CommandContext(t.Context(), "cp", built, path)
	if built == "" {
		cmd = exec.CommandContext(t.Context(), "go", b.command...)
		cmd.Args = append(cmd.Args, "-o", path, ".")
	}
	fixture.Check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
}
