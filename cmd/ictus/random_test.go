//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
	"ictus/internal/review"
	"ictus/internal/review/reviewtest"
)

var (
	actions = flag.Int("actions", 60, "how many clicks, drags and keys TestRandomUse makes")
	seed    = flag.Uint64("seed", 1, "the seed of TestRandomUse")
)

// jail runs /bin/ictus with the folder $0 as its root. Beyond that it sees only the
// system's libraries, read-only, so no dialog can reach another file or program.
const jail = `set -e; cd "$0"; mkdir -p proc tmp
for dir in /usr/lib /usr/lib64 /usr/share /lib /lib64; do
	if [ -d $dir ]; then mkdir -p .$dir; mount -o bind,ro $dir .$dir; fi
done
mount -t proc -o ro proc proc
exec "$(PATH=$PATH:/usr/sbin:/sbin command -v chroot)" . /bin/ictus`

func jailed(cmd *exec.Cmd) *exec.Cmd {
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNS | syscall.CLONE_NEWPID,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}, GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	return cmd
}

// furnished writes a case in which every view has something to show.
func furnished(tb testing.TB, dir string) string {
	tb.Helper()
	tb.Setenv("XDG_DATA_HOME", tb.TempDir())
	s, err := review.Open(tb.Context(), fixture.Spiking(120, 40, 90).Write(tb, filepath.Join(dir, "seizure.edf")))
	fixture.Check(tb, err)
	headtest.WriteSphere(tb, dir, "inner_skull.surf", headtest.Radius)
	fixture.Check(tb, errors.Join(append(reviewtest.Furnish(tb, s, dir, 40, eeg.Span{From: 5, To: 25}), s.Close())...))
	return s.Path
}

// monkey uses the window at random.
type monkey struct {
	*desktop
	*rand.Rand
	questions, answers *os.File
	done               []string
}

const leftClick = "click --delay 0 1"

var faultInLog = regexp.MustCompile(`DATA RACE|panic|fault in Ictus|fatal error|fyne\.Do`)

func TestRandomUse(t *testing.T) {
	if out, err := jailed(exec.Command("mount", "-t", "proc", "proc", t.TempDir())).CombinedOutput(); err != nil {
		t.Skipf("random clicks must be confined, and this system gives a test no mounts of its own: %v %s", err, out)
	}
	m := &monkey{desktop: newDesktop(t, probedWindow), Rand: rand.New(rand.NewPCG(*seed, 9))}
	path := furnished(t, filepath.Join(m.dir, "home"))
	source := fixture.Contents(t, filepath.Join(m.dir, "home", "seizure.edf"))
	m.start(strings.TrimPrefix(path, m.dir))

	var measures []sight
	for s, covered := m.ask(""), 0; len(m.done) < *actions; {
		if covered++; !s.Covered {
			covered = 0
		}
		// A burst lands on a window that has not caught up, as a hurried user's does.
		burst := 1 + m.IntN(2)
		if !s.Covered {
			burst = 1 + m.IntN(10)
		}
		for range min(burst, *actions-len(m.done)) {
			m.act(m.choose(s, covered))
		}
		if !s.Covered && len(m.done) < *actions && m.IntN(4) == 0 { // last, so that the probe disarms Quit in time
			m.act(m.move(image.Rect(0, 2, 600, 20)) + leftClick)
		}
		if s = m.ask(""); len(m.done) >= (len(measures)+1)*max(20, *actions/20) {
			measures = append(measures, m.ask("measure"))
			t.Logf("after %d actions: %d MB in %d goroutines", len(m.done), measures[len(measures)-1].HeapMB, measures[len(measures)-1].Goroutines)
		}
	}
	// Caches fill and empty, but a leak raises the least that is ever held.
	if quarter := len(measures) / 4; *actions >= 1000 {
		least := func(sights []sight, of func(sight) int) int {
			return of(slices.MinFunc(sights, func(a, b sight) int { return of(a) - of(b) }))
		}
		for what, of := range map[string]func(sight) int{"MB": func(s sight) int { return s.HeapMB }, "goroutines": func(s sight) int { return s.Goroutines }} {
			if early, late := least(measures[quarter:2*quarter], of), least(measures[3*quarter:], of); late > early+early/4+10 {
				t.Errorf("the program grew from %d to %d %s", early, late, what)
			}
		}
	}
	if _, err := casefile.Load(path); err != nil || !slices.Equal(source, fixture.Contents(t, filepath.Join(m.dir, "home", "seizure.edf"))) {
		t.Errorf("the recording was changed, or the case damaged: %v", err)
	}
}

func (m *monkey) start(path string) {
	m.t.Helper()
	questions, ask, err := os.Pipe()
	fixture.Check(m.t, err)
	hear, answers, err := os.Pipe()
	fixture.Check(m.t, err)
	m.questions, m.answers = ask, hear
	program := jailed(exec.Command("sh", "-c", jail, m.dir))
	program.ExtraFiles = []*os.File{questions, answers}
	m.env = append(m.env, probedVariable+"="+path, "HOME=/home", "TMPDIR=/tmp", "XDG_DATA_HOME=/home", "XDG_CONFIG_HOME=/home", "XDG_CACHE_HOME=/home")
	m.await(program)
	fixture.Check(m.t, errors.Join(questions.Close(), answers.Close()))
}

// ask fails the test where the program has hung, ended or logged a fault.
func (m *monkey) ask(question string) (s sight) {
	m.t.Helper()
	_, err := fmt.Fprintln(m.questions, question)
	if err = errors.Join(err, m.answers.SetReadDeadline(time.Now().Add(patience))); err == nil {
		err = json.NewDecoder(m.answers).Decode(&s)
	}
	if err != nil || faultInLog.Match(fixture.Contents(m.t, m.log)) {
		time.Sleep(time.Second) // for the rest of the log
		m.fail(fmt.Sprintf("a fault or no answer (%v) after %d actions, the last being:\n%s", err, len(m.done), strings.Join(m.done[max(0, len(m.done)-12):], "\n")))
	}
	return s
}

var (
	windowKeys = strings.Fields(`Left Right shift+Left shift+Right Up Down shift+Up shift+Down ctrl+Up ctrl+Down Prior Next Home End space
		bracketleft bracketright comma period Delete F1 F2 Escape Escape Tab Return a b c d e f g h i j k l m n o p q r s t u v w x y z
		ctrl+z ctrl+z ctrl+z ctrl+z ctrl+y ctrl+g ctrl+e ctrl+k ctrl+o ctrl+r`)
	dialogKeys = strings.Fields("Return Return Return Escape Tab Tab Up Down Down Right space BackSpace ctrl+a ctrl+z 0 1 5 9 minus period e x")
)

func pick[T any](m *monkey, from []T) T { return from[m.IntN(len(from))] }

func (m *monkey) act(line string) {
	m.t.Helper()
	m.done = append(m.done, line)
	m.do("%s", line)
}

// move puts the pointer somewhere in a part of the window.
func (m *monkey) move(r image.Rectangle) string {
	return fmt.Sprintf("mousemove %d %d ", m.window.Min.X+r.Min.X+m.IntN(r.Dx()), m.window.Min.Y+r.Min.Y+m.IntN(r.Dy()))
}

// choose returns the next action as a line for xdotool, given for how many bursts the
// window has been covered. It keeps off the menu bar.
func (m *monkey) choose(s sight, covered int) string {
	whole := image.Rectangle{Min: image.Pt(0, 32), Max: m.window.Size()}
	move := func(r image.Rectangle) string {
		if r = r.Intersect(whole); r.Empty() {
			r = whole
		}
		return m.move(r)
	}
	target := whole // which favours the large views
	if len(s.Targets) > 0 && (s.Covered || m.IntN(2) == 0) {
		target = pick(m, s.Targets)
	}
	switch roll := m.IntN(100); {
	case covered > 4 && roll < 30:
		return "key Escape"
	case covered > 4 && roll < 60 && len(s.Targets) > 0: // a dialog's buttons come last
		return move(pick(m, s.Targets[max(0, len(s.Targets)-3):])) + leftClick
	case s.Covered && roll < 65:
		return move(target) + leftClick
	case s.Covered && roll < 92:
		return "key " + pick(m, dialogKeys)
	case roll < 30:
		return "key " + pick(m, windowKeys)
	case roll < 65:
		return move(target) + leftClick
	case roll < 70:
		return move(target) + pick(m, []string{"click --repeat 2 --delay 20 1", "keydown ctrl click 1 keyup ctrl", "keydown shift click 1 keyup shift"})
	case roll < 77:
		return move(target) + "click 3"
	case roll < 84:
		return move(target) + pick(m, []string{"click 4", "click 5", "keydown ctrl click 4 keyup ctrl", "keydown ctrl click 5 keyup ctrl"})
	}
	return move(target) + "mousedown 1 " + move(target) + "sleep 0.02 " + move(pick(m, []image.Rectangle{target, target, whole})) + "mouseup 1"
}
