//go:build linux

package review_test

import (
	"bufio"
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

var kills = flag.Int("kills", 4, "how many times TestKilledWhileSaving kills its process")

// childVariable holds the path that a test works on, in the process that it starts.
const childVariable = "ICTUS_TEST_CHILD"

func child(t *testing.T, path string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), childVariable+"="+path)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return cmd
}

// editForever adds notes, and tells the ID and the time of each. In a hurry it also
// saves without pause, so that most kills land within a save.
func editForever(t *testing.T, path string, hurry bool) {
	s, err := review.Open(context.Background(), path)
	check(t, err)
	check(t, s.ReadOnly)
	for i := 0; ; i++ {
		fmt.Println(place(t, s, casefile.Note, 1, 1), time.Now().UnixNano())
		if time.Sleep(40 * time.Millisecond); !hurry {
			continue
		}
		for until := time.Now().Add(100 * time.Millisecond); time.Now().Before(until); i++ {
			s.GoTo(float64(i % 50))
			check(t, s.Flush())
		}
	}
}

func TestKilledWhileSaving(t *testing.T) {
	if path := os.Getenv(childVariable); path != "" {
		editForever(t, path, os.Getenv("ICTUS_TEST_HURRY") == "true")
	}
	if testing.Short() {
		t.Skip("it waits for seconds")
	}
	first := marked(t)
	check(t, first.Close())
	random, owed, interrupted := rand.New(rand.NewPCG(9, 9)), 0, 0
	for kill := range *kills {
		cmd := child(t, first.Path)
		cmd.Env = append(cmd.Env, fmt.Sprint("ICTUS_TEST_HURRY=", kill%2 == 1))
		out, err := cmd.StdoutPipe()
		check(t, err)
		check(t, cmd.Start())
		life, made := time.Duration(random.Float64()*float64(2*time.Second)), map[int]time.Time{}
		var killed time.Time
		var killer sync.WaitGroup
		for lines := bufio.NewScanner(out); lines.Scan(); {
			var id, at int64
			if _, err := fmt.Sscan(lines.Text(), &id, &at); err != nil {
				t.Fatalf("the process says %q", lines.Text())
			}
			if made[int(id)] = time.Unix(0, at); len(made) == 1 {
				killer.Go(func() {
					time.Sleep(life)
					killed = time.Now()
					_ = cmd.Process.Kill() // Wait tells how it ended
				})
			}
		}
		killer.Wait()
		refused(t, cmd.Wait(), "killed")
		if strings.Contains(fixture.Listing(t, casefile.DataDir(first.Path)), ".tmp") {
			interrupted++
		}
		s := open(t, first.Path)
		check(t, s.ReadOnly)
		for id, at := range made {
			if age := killed.Sub(at); age > time.Second {
				if owed++; !slices.ContainsFunc(s.State().Marks, func(m casefile.Mark) bool { return m.ID == id }) {
					t.Errorf("kill %d lost an edit that was %v old", kill, age)
				}
			}
		}
		if files := fixture.Listing(t, filepath.Dir(s.Path)) + " " + fixture.Listing(t, casefile.DataDir(s.Path)); strings.Contains(files, ".tmp") {
			t.Fatalf("kill %d left %s", kill, files)
		}
		check(t, s.Close())
	}
	if t.Logf("%d kills, of which %d cut a save short; %d edits were over a second old", *kills, interrupted, owed); owed == 0 {
		t.Error("no edit was old enough to be owed")
	}
}

// onSmallDisk returns a folder that is a disk of 2 MB. For that the test runs again in a
// process with mounts of its own, and in the first one the folder is "".
func onSmallDisk(t *testing.T) string {
	t.Helper()
	if dir := os.Getenv(childVariable); dir != "" {
		if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, "size=2m"); err != nil {
			t.Skip("no disk can be mounted: ", err)
		}
		return dir
	}
	cmd := child(t, t.TempDir())
	cmd.Args = append(cmd.Args, "-test.v")
	cmd.SysProcAttr.Cloneflags = syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS
	cmd.SysProcAttr.UidMappings = []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}
	cmd.SysProcAttr.GidMappings = []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}}
	switch out, err := cmd.CombinedOutput(); {
	case errors.As(err, new(*exec.ExitError)):
		t.Errorf("%s", out)
	case err != nil || strings.Contains(string(out), "--- SKIP"):
		t.Skipf("this system gives a test no mounts of its own: %v %s", err, out)
	}
	return ""
}

func TestFullDiskAndReadOnlyFolder(t *testing.T) {
	dir := onSmallDisk(t)
	if dir == "" {
		return
	}
	recording := fixture.Spiking(60, 30).Write(t, filepath.Join(dir, "a.edf"))
	other := fixture.Seizures(5).Write(t, filepath.Join(dir, "b.edf"))
	s := open(t, recording)
	place(t, s, casefile.Onset, 30, 30)
	check(t, s.Flush())
	wantMarks := func(when string, want int) {
		t.Helper()
		c, err := casefile.Load(s.Path)
		if check(t, err); len(c.Marks) != want {
			t.Errorf("%s the file has %d marks, want %d", when, len(c.Marks), want)
		}
	}

	const full = "no space left on device"
	filler := filepath.Join(dir, "filler")
	refused(t, os.WriteFile(filler, make([]byte, 4<<20), 0o600), full)
	place(t, s, casefile.Baseline, 2, 22)
	refused(t, s.Flush(), "cannot save the case ("+full)
	refused(t, errOf(s.Saved()), full)
	check(t, s.Decompose(t.Context(), s.State(), threeComponents(), 0))
	check(t, errOf(s.State().Components())) // they are kept in memory
	elsewhere := filepath.Join(t.TempDir(), "copy.ictus")
	check(t, errOf(s.SaveCopy(elsewhere)))
	if copied := open(t, elsewhere).State(); len(copied.Marks) != 2 || errOf(copied.Components()) != nil {
		t.Errorf("the case that was saved elsewhere has %d marks, and %v", len(copied.Marks), errOf(copied.Components()))
	}
	refused(t, errOf(review.Open(t.Context(), other)), full)
	wantMarks("on a full disk", 1)
	wantText(t, "the data folder", fixture.Listing(t, casefile.DataDir(s.Path)), "lock previous.json")
	check(t, os.Remove(filler))
	for deadline := time.Now().Add(time.Minute); errOf(s.Saved()) != nil && time.Now().Before(deadline); {
		time.Sleep(20 * time.Millisecond) // it tries again by itself
	}
	wantMarks("with room again", 2)
	check(t, s.Close())

	check(t, syscall.Mount("", dir, "", syscall.MS_REMOUNT|syscall.MS_RDONLY, ""))
	s = open(t, recording)
	refused(t, s.PlaceMark(casefile.Mark{Kind: casefile.Note}), "read-only because its folder is")
	await(t, s, tMap)
	check(t, errOf(s.State().Components())) // they were written once there was room
	if s = open(t, other); strings.HasPrefix(s.Path, dir) {
		t.Errorf("a new case is at %s", s.Path)
	}
	place(t, s, casefile.Note, 1, 1)
	check(t, s.Flush())
	wantMarks("in the user's folder", 1)
}
