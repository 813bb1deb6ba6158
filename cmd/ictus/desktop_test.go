//go:build linux

package main

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"ictus/internal/fixture"
)

// patience is how long any one step may take on a loaded machine.
const patience = 60 * time.Second

// desktop is an X server of the test's own, with no window manager, and the real
// program on it.
type desktop struct {
	t   testing.TB
	dir string
	env []string

	window       image.Rectangle
	program, log string
	exited       chan error
}

// newDesktop starts the server, and installs a build of the program.
func newDesktop(t testing.TB, program build) *desktop {
	t.Helper()
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil {
			fixture.Missing(t, "driving the real window needs %s, which make test installs", tool)
		}
	}
	d := &desktop{t: t, dir: t.TempDir()}
	d.program, d.log = filepath.Join(d.dir, "bin", "ictus"), filepath.Join(d.dir, "log")
	program.install(t, d.program)

	// The server picks a free display, and writes its number once it is ready.
	ready, announce, err := os.Pipe()
	fixture.Check(t, err)
	defer ready.Close()
	server := exec.Command("Xvfb", "-displayfd", "3", "-screen", "0", "1366x768x24", "-fbdir", d.dir, "-nolisten", "tcp", "-noreset")
	server.ExtraFiles = []*os.File{announce}
	d.spawn(server)
	fixture.Check(t, announce.Close())
	fixture.Check(t, ready.SetReadDeadline(time.Now().Add(patience)))
	number, err := bufio.NewReader(ready).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb did not start: %v\n%s", err, fixture.Contents(t, d.log))
	}
	d.env = append(os.Environ(), "DISPLAY=:"+strings.TrimSpace(number), "HOME="+d.dir, "XDG_DATA_HOME="+d.dir, "XDG_CONFIG_HOME="+d.dir,
		"XDG_CACHE_HOME="+d.dir, "FYNE_SCALE=1", "FYNE_DISABLE_DPI_DETECTION=1", "LIBGL_ALWAYS_SOFTWARE=1", "LANG=en_US.UTF-8", "DBUS_SESSION_BUS_ADDRESS=disabled:")
	return d
}

// spawn starts a process that ends with the test, and returns where its end is told.
func (d *desktop) spawn(cmd *exec.Cmd) chan error {
	d.t.Helper()
	log, err := os.OpenFile(d.log, os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	fixture.Check(d.t, err)
	defer log.Close()
	cmd.Env, cmd.Stdout, cmd.Stderr = d.env, log, log
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = new(syscall.SysProcAttr)
	}
	cmd.SysProcAttr.Pdeathsig = syscall.SIGKILL
	fixture.Check(d.t, cmd.Start())
	exited, gone := make(chan error, 1), make(chan struct{})
	go func() {
		exited <- cmd.Wait()
		close(gone)
	}()
	d.t.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM) // it may have ended
		select {
		case <-gone:
		case <-time.After(5 * time.Second):
			_ = cmd.Process.Kill()
		}
	})
	return exited
}

// launch starts the program, and gives it the keys once it has a case open.
func (d *desktop) launch(path string) {
	d.t.Helper()
	d.await(exec.Command(d.program, path))
}

func (d *desktop) await(program *exec.Cmd) {
	d.t.Helper()
	d.exited = d.spawn(program)
	var id string
	d.until("the window has the case's title", func() bool {
		out, err := d.try("search --onlyvisible --name ^Case")
		id = strings.TrimSpace(out)
		return err == nil
	})
	var ignored, x, y, w, h int
	_, err := fmt.Sscanf(d.do("getwindowgeometry --shell %s", id), "WINDOW=%d\nX=%d\nY=%d\nWIDTH=%d\nHEIGHT=%d", &ignored, &x, &y, &w, &h)
	fixture.Check(d.t, err)
	d.window = image.Rect(x, y, x+w, y+h)
	d.do("windowfocus --sync %s", id)
}

func (d *desktop) quit() {
	d.t.Helper()
	d.do("key ctrl+q")
	select {
	case err := <-d.exited:
		if err != nil {
			d.fail("the program ended with " + err.Error())
		}
	case <-time.After(patience):
		d.fail("the program did not quit")
	}
	if log := string(fixture.Contents(d.t, d.log)); strings.Contains(log, "fyne.Do") {
		d.t.Errorf("a widget was touched off the UI goroutine:\n%s", log)
	}
}

func (d *desktop) try(line string) (string, error) {
	cmd := exec.CommandContext(d.t.Context(), "xdotool", strings.Fields(line)...)
	cmd.Env = d.env
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// do runs xdotool. The program gets its events in order, however late.
func (d *desktop) do(format string, args ...any) string {
	d.t.Helper()
	out, err := d.try(fmt.Sprintf(format, args...))
	if err != nil {
		d.fail(fmt.Sprintf("xdotool %s: %v: %s", format, err, out))
	}
	return out
}

// within reports whether a condition comes to hold in some time.
func (d *desktop) within(limit time.Duration, holds func() bool) bool {
	d.t.Helper()
	for deadline := time.Now().Add(limit); !holds(); {
		if time.Now().After(deadline) {
			return false
		}
		select {
		case err := <-d.exited:
			d.fail(fmt.Sprint("the program ended by itself: ", err))
		case <-time.After(50 * time.Millisecond):
		}
	}
	return true
}

func (d *desktop) until(what string, holds func() bool) {
	d.t.Helper()
	if !d.within(patience, holds) {
		d.fail("gave up waiting until " + what)
	}
}

// repeat does something harmless again until it has its effect, as a person does
// when the screen was not ready for it.
func (d *desktop) repeat(what string, action func(), holds func() bool) {
	d.t.Helper()
	d.until(what, func() bool {
		action()
		return d.within(2*time.Second, holds)
	})
}

// screen reads the server's frame buffer, which is an XWD file of BGRX pixels.
func (d *desktop) screen(area image.Rectangle) *image.RGBA {
	d.t.Helper()
	data := fixture.Contents(d.t, filepath.Join(d.dir, "Xvfb_screen0"))
	field := func(i int) int { return int(binary.BigEndian.Uint32(data[4*i:])) }
	pixels, stride := data[field(0)+12*field(19):], field(12)
	img := image.NewRGBA(area.Intersect(image.Rect(0, 0, field(4), field(5))))
	for y := img.Rect.Min.Y; y < img.Rect.Max.Y; y++ {
		for x := img.Rect.Min.X; x < img.Rect.Max.X; x++ {
			from := pixels[y*stride+4*x:]
			copy(img.Pix[img.PixOffset(x, y):], []byte{from[2], from[1], from[0], 255})
		}
	}
	return img
}

// keep saves a picture where it outlasts the test, and returns its path.
func (d *desktop) keep(img image.Image) string {
	d.t.Helper()
	var data bytes.Buffer
	fixture.Check(d.t, png.Encode(&data, img))
	path := filepath.Join(os.TempDir(), fmt.Sprintf("ictus-screen-%d.png", time.Now().UnixNano()))
	fixture.Put(d.t, path, data.Bytes())
	return path
}

func (d *desktop) fail(message string) {
	d.t.Helper()
	d.t.Fatalf("%s\nThe screen is in %s. The log:\n%s", message, d.keep(d.screen(image.Rect(0, 0, 4000, 4000))), fixture.Contents(d.t, d.log))
}
