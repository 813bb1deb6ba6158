//go:build linux

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"ictus/internal/fixture"
)

func TestAWindowThatCannotOpenSaysWhy(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the program")
	}
	t.Parallel()
	d := newDesktop(t, plainWindow)
	for setting, words := range map[string]string{
		"__GLX_VENDOR_LIBRARY_NAME=mesa LIBGL_DRIVERS_PATH=/none GALLIUM_DRIVER=none MESA_GL_VERSION_OVERRIDE=1.4": "offers no OpenGL",
		"DISPLAY=nonsense": "no display",
		"DISPLAY=":         "no display",
	} {
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		cmd := exec.CommandContext(ctx, d.program, "--demo")
		cmd.Env = append(append(d.env, "PATH="), strings.Fields(setting)...) // no program to show a dialog with
		out, err := cmd.CombinedOutput()
		if cancel(); cmd.ProcessState.ExitCode() != 1 || !strings.Contains(string(out), words) {
			t.Errorf("%s: %v: %s", setting, err, out)
		}
	}
}

func TestInstallScriptPutsAndRemovesEverything(t *testing.T) {
	archive, home := t.TempDir(), filepath.Join(t.TempDir(), "a 100% $home")
	templates := os.DirFS(filepath.Join(fixture.Root(), "scripts", "packaging"))
	fixture.Check(t, os.CopyFS(filepath.Join(archive, "share"), templates))
	fixture.Check(t, os.Rename(filepath.Join(archive, "share", "install.sh"), filepath.Join(archive, "install.sh")))
	fixture.Check(t, os.Mkdir(filepath.Join(archive, "docs"), 0o777))
	for _, name := range []string{"ictus", "ictus-batch", "LICENSE.txt", "CREDITS.txt", "share/org.ictus.Ictus.png"} {
		fixture.Put(t, filepath.Join(archive, name), []byte("#!/bin/sh\n"))
	}
	install := func(args ...string) {
		cmd := exec.Command("sh", append([]string{filepath.Join(archive, "install.sh")}, args...)...)
		cmd.Env = []string{"HOME=" + home, "PATH=" + os.Getenv("PATH")}
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
	}
	install()
	local := filepath.Join(home, ".local")
	entry := string(fixture.Contents(t, filepath.Join(local, "share", "applications", "org.ictus.Ictus.desktop")))
	if want := `/a 100%% \\$home/.local/bin/ictus" %F`; !strings.Contains(entry, want) || fixture.Listing(t, filepath.Join(local, "bin")) != "ictus ictus-batch" {
		t.Errorf("the programs are missing, or the entry lacks %s:\n%s", want, entry)
	}
	kept := filepath.Join(local, "share", "ictus")
	fixture.Put(t, kept, []byte("cases"))
	install("--uninstall")
	for _, pattern := range []string{"bin/*", "share/*/org.ictus*", "share/*/*/org.ictus*", "share/icons/*/*/*/*"} {
		if left, _ := filepath.Glob(filepath.Join(local, pattern)); left != nil {
			t.Errorf("%v is left", left)
		}
	}
	fixture.Contents(t, kept)
}
