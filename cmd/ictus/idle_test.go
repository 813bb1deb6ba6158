//go:build linux

package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"ictus/internal/fixture"
)

// BenchmarkIdleWindow reports the share of one core that a window with every result on
// screen takes while it is left alone. An operation is a second of that.
func BenchmarkIdleWindow(b *testing.B) {
	d := newDesktop(b, plainWindow)
	program := exec.Command(d.program, furnished(b, d.dir))
	d.await(program)
	used := func() (total time.Duration) {
		threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", program.Process.Pid))
		for _, path := range threads {
			nanoseconds, err := strconv.Atoi(strings.Fields(string(fixture.Contents(b, path)))[0])
			fixture.Check(b, err)
			total += time.Duration(nanoseconds)
		}
		return total
	}
	d.until("the results are computed", func() bool {
		before := used()
		time.Sleep(3 * time.Second)
		return heat(d.screen(d.window)) > 0 && used()-before < 150*time.Millisecond
	})
	before := used()
	for b.Loop() {
		time.Sleep(time.Second)
	}
	b.ReportMetric(100*(used()-before).Seconds()/b.Elapsed().Seconds(), "%CPU")
}
