//go:build linux

package main

import (
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"ictus/internal/fixture"
)

// BenchmarkFirstLaunch times ictus --demo, with no demo on disk yet, until the ranking
// and the brain both show results.
func BenchmarkFirstLaunch(b *testing.B) {
	d := newDesktop(b, plainWindow)
	brain, ranking := image.Rect(950, 150, 1250, 380), image.Rect(950, 500, 1250, 690)
	for b.Loop() {
		program := exec.Command(d.program, "--demo")
		d.exited = d.spawn(program)
		d.until("results are on screen", func() bool { return heat(d.screen(ranking)) > 500 && warm(d.screen(brain)) })
		b.StopTimer()
		fixture.Check(b, program.Process.Kill())
		fixture.Refused(b, <-d.exited, "killed")
		d.exited = nil
		d.until("the window is gone", func() bool { return heat(d.screen(ranking)) == 0 })
		fixture.Check(b, os.RemoveAll(filepath.Join(d.dir, "ictus", "demo")))
		b.StartTimer()
	}
}

// warm reports whether a picture has the orange of lit contacts, which shading keeps
// from being the colour bar's own.
func warm(img *image.RGBA) bool {
	count := 0
	for i := 0; i < len(img.Pix); i += 4 {
		if img.Pix[i] > 180 && img.Pix[i+2] < 70 {
			count++
		}
	}
	return count > 100
}
