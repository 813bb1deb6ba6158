package ui

import (
	"image"
	"os"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"ictus/internal/figure"
	"ictus/internal/fixture"
)

// playUntil runs events while the cursor plays, until a condition holds.
func (u *user) playUntil(what string, holds func() bool) {
	u.t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(time.Millisecond) {
		if u.pump(); time.Now().After(deadline) {
			u.t.Fatalf("playing never came to %s: the cursor is at %g s", what, u.view().Cursor)
		}
	}
}

func TestPlayingRunsTheCursorThePageAndTheMap(t *testing.T) {
	u := marked(t)
	u.menu("Go", "Speed", "4")
	started := time.Now()
	u.TypedRune(' ') // a window that plays does not come to rest
	equal(t, "where playing starts", u.view().Cursor, 30)
	u.playUntil("the next page", func() bool { return u.view().Traces.Start > 27 })
	u.press(char(' '))
	cursor := u.view().Cursor
	if most := 30 + 4*time.Since(started).Seconds(); cursor < 37 || cursor > most || u.view().Playing {
		t.Errorf("the cursor is at %g s, want it paused between 37 and %g", cursor, most)
	}
	if f, _ := u.page(); !f.Page.Contains(cursor) {
		t.Errorf("the page %v lost the cursor at %g s", f.Page, cursor)
	}
	if u.State().Latency() < 3 {
		t.Errorf("at %g s the map is at its latency %d", cursor, u.State().Latency())
	}

	u.press(plain(fyne.KeyEnd))
	u.tap(u.at(59.5, "A1-A2"))
	u.TypedRune(' ')
	u.playUntil("a stop at the end", func() bool { return !u.view().Playing })
	near(t, "where playing ends", u.view().Cursor, 60, 0.01)
}

// frameShown reads the number of the clock's frame in the video pane.
func (u *user) frameShown() int {
	u.t.Helper()
	shown[figure.Figure](u, "video")
	img := u.picture("video")
	width, height := img.Rect.Dx(), img.Rect.Dy()-16 // above the line that gives the time
	w := min(width, height*16/9)
	h := w * 9 / 16
	return fixture.ReadClock(img.SubImage(image.Rect(0, 0, w, h).Add(image.Pt((width-w)/2, (height-h)/2))))
}

func TestVideoFollowsTheCursorWithItsOffset(t *testing.T) {
	u := marked(t)
	fixture.Clock(t, u.path("clock.mp4"), 10, 10)
	u.dropFile("clock.mp4")
	u.menu("File", "Video", "Offset")
	u.fill("Video starts at", "25")
	u.submit()
	equal(t, "the frame at the page's start", u.frameShown(), 20)
	u.tap(u.at(31.25, "A1-A2"))
	equal(t, "the frame at 31.25 s", u.frameShown(), 62)
	u.click("+1 s")
	equal(t, "the frame with the video a second later", u.frameShown(), 52)
	u.press(control(fyne.KeyZ))
	equal(t, "the frame after an undo", u.frameShown(), 62)
	u.tap(u.at(28.05, "A1-A2"))
	equal(t, "the frame at 28.05 s", u.frameShown(), 30)
}

func TestWithoutFFmpegThePaneSaysHowToGetIt(t *testing.T) {
	u := marked(t)
	fixture.Clock(t, u.path("clock.mp4"), 3, 10)
	path := os.Getenv("PATH")
	t.Setenv("PATH", t.TempDir())
	u.turnTo(1, 10)
	u.dropFile("clock.mp4")
	says(t, u.notice("video"), "needs the free program ffmpeg", "open the video again")
	t.Setenv("PATH", path)
	u.dropFile("clock.mp4")
	equal(t, "the frame once ffmpeg is there", u.frameShown(), 10)
}
