package ui

import (
	"math"
	"path/filepath"
	"runtime/pprof"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"github.com/google/go-cmp/cmp"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
)

// The harness is in three files: this one starts a window and runs its events,
// harness_widgets_test.go works its keys, menus and dialogs, and
// harness_plots_test.go points at its figures.

// user sits at a window of Fyne's test driver. The test's goroutine is the UI
// goroutine, and each action returns once the window has come to rest.
type user struct {
	*window
	t *testing.T
	// dir holds the recording, and so the case and the exports.
	dir      string
	keyboard *keyboard
	closed   bool

	mu    sync.Mutex
	queue []func()
}

// keyboard gives the test driver the modifier keys of a desktop.
type keyboard struct {
	fyne.Driver
	held fyne.KeyModifier
}

var _ desktop.Driver = (*keyboard)(nil)

func (k *keyboard) CurrentKeyModifiers() fyne.KeyModifier { return k.held }
func (k *keyboard) CreateSplashWindow() fyne.Window       { return k.CreateWindow("") }

type desktopApp struct {
	fyne.App
	keyboard *keyboard
}

func (a *desktopApp) Driver() fyne.Driver { return a.keyboard }

// start shows the welcome page to a new user.
func start(t *testing.T) *user {
	t.Helper()
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	base := test.NewApp()
	u := &user{t: t, dir: t.TempDir(), keyboard: &keyboard{Driver: base.Driver()}}
	a := &desktopApp{base, u.keyboard}
	fyne.SetCurrentApp(a)
	u.launch(a)
	t.Cleanup(func() {
		u.settle()
		fixture.Check(t, u.closeCase())
	})
	return u
}

func (u *user) launch(a fyne.App) {
	u.window, u.closed = newWindow(a, u.post), false
	u.Window.SetOnClosed(func() { u.closed = true })
	u.settle()
}

// opened opens a recording, which it writes as a.edf.
func opened(t *testing.T, r fixture.Recording) *user {
	t.Helper()
	u := start(t)
	u.openFile(r.Write(t, u.path("a.edf")))
	if u.Session == nil {
		t.Fatalf("the recording did not open: %s", u.dialogText())
	}
	return u
}

// unmarked opens a minute in which a seizure starts on A1 at 30 s and reaches B1
// at 34 s.
func unmarked(t *testing.T) *user {
	t.Helper()
	return opened(t, fixture.Seizures(60, 30))
}

// marked is unmarked with its onset, a baseline from 2 to 22 s, and the page from
// 27 to 37 s.
func marked(t *testing.T) *user {
	t.Helper()
	u := unmarked(t)
	u.mark(casefile.Onset, 30, 30)
	u.mark(casefile.Baseline, 2, 22)
	u.turnTo(27, 10)
	return u
}

func (u *user) path(name string) string { return filepath.Join(u.dir, name) }

// openFile opens a file, and accepts the label that a new case is offered.
func (u *user) openFile(path string) {
	u.open(path)
	u.settle()
	u.acceptLabel()
}

func (u *user) acceptLabel() {
	if u.dialog() != nil && strings.Contains(u.dialogText(), "what is it called?") {
		u.enter()
		u.settle()
	}
}

// restart quits, and starts the program again with the same preferences.
func (u *user) restart() {
	u.t.Helper()
	u.press(control(fyne.KeyQ))
	if !u.closed {
		u.t.Fatalf("the window did not close: %s", u.dialogText())
	}
	fixture.Check(u.t, u.closeCase())
	u.launch(u.app)
}

func (u *user) post(f func()) {
	u.mu.Lock()
	defer u.mu.Unlock()
	u.queue = append(u.queue, f)
}

// pump runs what was posted, and reports whether there was anything.
func (u *user) pump() bool {
	u.mu.Lock()
	queue := u.queue
	u.queue = nil
	u.mu.Unlock()
	for _, f := range queue {
		f()
	}
	return len(queue) > 0
}

// settle runs events until nothing is being computed, drawn or waited for.
func (u *user) settle() {
	u.t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); {
		busy := u.Working() || (u.Session != nil && u.Session.Busy()) || announcing()
		if u.pump() {
			continue
		}
		if !busy {
			return
		}
		time.Sleep(time.Millisecond)
	}
	u.t.Fatal("the window never came to rest")
}

// announcing reports whether one of the engine's goroutines is alive. A job is no
// longer busy a moment before it tells the window.
func announcing() bool {
	var stacks strings.Builder
	_ = pprof.Lookup("goroutine").WriteTo(&stacks, 2) // a Builder never fails
	return strings.Contains(stacks.String(), "created by ictus/internal/engine.")
}

// must checks an edit that sets a test up, and lets the window follow it.
func (u *user) must(err error) {
	u.t.Helper()
	fixture.Check(u.t, err)
	u.settle()
}

func (u *user) mark(kind casefile.Kind, from, to float64) {
	u.t.Helper()
	u.must(u.Session.PlaceMark(casefile.Mark{Kind: kind, Span: eeg.Span{From: from, To: to}}))
}

func (u *user) look(change func(*casefile.View)) {
	u.UpdateView(change)
	u.settle()
}

func (u *user) turnTo(start, seconds float64) {
	u.look(func(v *casefile.View) { v.Traces.Start, v.Traces.Seconds = start, seconds })
}

func (u *user) view() casefile.View { return u.State().View }

// marks returns the marks of one kind.
func (u *user) marks(kind casefile.Kind) []casefile.Mark {
	return slices.DeleteFunc(slices.Clone(u.State().RecordingMarks()), func(m casefile.Mark) bool { return m.Kind != kind })
}

// wantMark expects exactly one mark of the kind, at these times.
func (u *user) wantMark(kind casefile.Kind, from, to float64) casefile.Mark {
	u.t.Helper()
	marks := u.marks(kind)
	if len(marks) != 1 {
		u.t.Fatalf("there are %d marks of the kind %s, want 1; the status line says %q", len(marks), kind, u.status.said)
	}
	near(u.t, string(kind)+" from", marks[0].From, from, 0.002)
	near(u.t, string(kind)+" to", marks[0].To, to, 0.002)
	return marks[0]
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}

func says(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q does not say %q", text, word)
		}
	}
}
