//go:build linux

package main

import (
	"bufio"
	"encoding/json"
	"image"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"ictus/ui"
)

// probedVariable makes the tests' executable the program, opening the case that it names.
const probedVariable = "ICTUS_TEST_PROBED"

func TestMain(m *testing.M) {
	if path := os.Getenv(probedVariable); path != "" {
		go answer(os.NewFile(3, "questions"), os.NewFile(4, "answers"))
		os.Exit(ui.Main([]string{path}))
	}
	os.Exit(m.Run())
}

// sight is what the probe tells of the window, once it has taken its waiting events.
type sight struct {
	// Targets are the things that take a click, in the window's pixels.
	Targets []image.Rectangle
	// Covered is set under a dialog or a menu.
	Covered bool
	// These are measured only on request.
	HeapMB, Goroutines int
}

// answer writes a sight for each line that it reads.
func answer(questions, answers *os.File) {
	for lines := bufio.NewScanner(questions); lines.Scan(); {
		var s sight
		if lines.Text() == "measure" {
			runtime.GC()
			runtime.GC() // pools outlast one
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			s.HeapMB, s.Goroutines = int(memory.HeapAlloc>>20), runtime.NumGoroutine()
		}
		// Animations tick after the events are polled.
		polled := make(chan struct{})
		once := sync.OnceFunc(func() { close(polled) })
		fyne.Do(fyne.NewAnimation(time.Nanosecond, func(float32) { once() }).Start)
		<-polled
		fyne.DoAndWait(s.look)
		if json.NewEncoder(answers).Encode(s) != nil {
			return
		}
	}
}

// look also keeps the run on its case: it disarms the commands that would leave it.
func (s *sight) look() {
	w := fyne.CurrentApp().Driver().AllWindows()[0]
	for _, item := range w.MainMenu().Items[0].Items {
		if item.IsQuit || strings.HasSuffix(item.Label, "the demo") || item.Label == "Close the case" {
			item.Action = func() {}
		}
	}
	top := w.Canvas().Overlays().Top()
	if s.Covered = top != nil; top == nil {
		top = w.Content()
	}
	s.collect(top, fyne.Position{})
}

func (s *sight) collect(o fyne.CanvasObject, origin fyne.Position) {
	if !o.Visible() {
		return
	}
	at, size := origin.Add(o.Position()), o.Size()
	_, tappable := o.(fyne.Tappable)
	_, draggable := o.(fyne.Draggable)
	if r := image.Rect(int(at.X), int(at.Y), int(at.X+size.Width), int(at.Y+size.Height)); (tappable || draggable) && !r.Empty() {
		s.Targets = append(s.Targets, r)
	}
	var children []fyne.CanvasObject
	switch parent := o.(type) {
	case *fyne.Container:
		children = parent.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(parent).Objects()
	}
	for _, child := range children {
		s.collect(child, at)
	}
}
