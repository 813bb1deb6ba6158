//go:build linux

package main

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
)

// story is a clinician at the real window. It knows only what they could: the
// screen, and the files that the program writes.
type story struct {
	*desktop
	folder string
	// left is the x of the page's start, and y lies on a trace.
	left, pixelsPerSecond float64
	y                     int
}

// recording returns 30 s with an onset at 10 s, and the contacts of its onset zone.
func recording(t *testing.T) (path string, zone []string) {
	t.Helper()
	if _, err := os.Stat(fixture.SharedPath("pt01/seizure.edf")); err == nil || fixture.UnderCI() {
		return fixture.SharedCopy(t, "pt01/seizure.edf"), strings.Fields("ATT1 ATT2 AD1 AD2 AD3 AD4 PD1 PD2 PD3 PD4")
	}
	t.Log("the public recording is not beside the project, so a generated one stands in")
	return fixture.Seizures(30, 10).Write(t, filepath.Join(t.TempDir(), "seizure.edf")), []string{"A1"}
}

func TestReviewASeizureInTheRealWindow(t *testing.T) {
	t.Parallel()
	d := newDesktop(t, plainWindow)
	path, zone := recording(t)
	source := fixture.Contents(t, path)
	s := &story{desktop: d, folder: filepath.Dir(path)}
	s.launch(path)
	s.acceptLabel()
	s.calibrate()

	s.turn("Right", 10)
	s.turn("shift+Left shift+Left shift+Left", 7)
	s.click(10)
	s.do("key o")
	s.awaitMark(casefile.Onset, 10, 10)
	s.until("the index is on screen", func() bool { return s.heat() > 0 })

	s.turn("Home", 0)
	s.click(4)
	indexAlone := heat(s.still())
	s.do("key b")
	s.drag(0.3, 8)
	s.awaitMark(casefile.Baseline, 0.3, 8)
	s.until("t joins the index, with no further click", func() bool { return s.heat() > indexAlone })

	s.turn("shift+Right shift+Right shift+Right shift+Right shift+Right", 5)
	figure, table := s.export("first")
	checkFigure(t, figure)
	checkTable(t, table, zone)
	screen := s.still()
	s.quit()
	left := s.saved()

	s.launch(path)
	s.park()
	if !s.within(patience, func() bool { return bytes.Equal(s.screen(screen.Rect).Pix, screen.Pix) }) {
		s.fail("the window is not as it was left, which is in " + s.keep(screen))
	}
	if figureAgain, tableAgain := s.export("second"); !bytes.Equal(figureAgain, figure) || tableAgain != table {
		t.Errorf("the exports differ after reopening; the tables:\n%s", cmp.Diff(table, tableAgain))
	}
	s.quit()
	if diff := cmp.Diff(left, s.saved()); diff != "" {
		t.Errorf("reopening changed the case:\n%s", diff)
	}
	if !bytes.Equal(fixture.Contents(t, path), source) {
		t.Error("the recording was changed")
	}
}

// saved is the case file as it is now, and empty until there is one.
func (s *story) saved() casefile.Case {
	c, _ := casefile.Load(filepath.Join(s.folder, "seizure"+casefile.Extension))
	return c
}

// acceptLabel waits for the question that a new case starts with, and takes the label that it proposes.
func (s *story) acceptLabel() {
	s.t.Helper()
	s.until("a new case asks for its label", s.isCovered)
	s.repeat("the label is accepted", func() { s.do("key Return") }, func() bool { return !s.isCovered() })
}

// isCovered reports whether a dialog is open, which dims the menu bar and is itself bright.
func (s *story) isCovered() bool {
	menus := s.window
	menus.Max.Y = menus.Min.Y + 20
	return 3*brightest(s.screen(menus)) < 2*brightest(s.screen(s.window))
}

func brightest(img *image.RGBA) (level int) {
	for i := 0; i < len(img.Pix); i += 4 {
		level = max(level, int(img.Pix[i])+int(img.Pix[i+1])+int(img.Pix[i+2]))
	}
	return level
}

// calibrate finds the time axis from the cursors that two clicks leave.
func (s *story) calibrate() {
	s.t.Helper()
	s.y = s.window.Min.Y + s.window.Dy()*3/10
	xs := [2]int{s.window.Min.X + s.window.Dx()*38/100, s.window.Min.X + s.window.Dx()*56/100}
	var times [2]float64
	for i, x := range xs {
		s.repeat("a click sets the cursor", func() { s.do("mousemove %d %d click 1", x, s.y) }, func() bool {
			times[i] = s.saved().View.Cursor
			return times[i] > 0 && (i == 0 || times[1] > times[0])
		})
	}
	s.pixelsPerSecond = float64(xs[1]-xs[0]) / (times[1] - times[0])
	s.left = float64(xs[0]) - times[0]*s.pixelsPerSecond
}

func (s *story) x(seconds float64) int {
	return int(math.Round(s.left + (seconds-s.saved().View.Traces.Start)*s.pixelsPerSecond))
}

// near allows two pixels.
func (s *story) near(got, want float64) bool { return math.Abs(got-want)*s.pixelsPerSecond <= 2 }

func (s *story) turn(keys string, start float64) {
	s.t.Helper()
	s.do("key %s", keys)
	s.until(keys+" turns the page", func() bool { return s.saved().View.Traces.Start == start })
}

// click puts the cursor at a time, which also shows that its page is on screen.
func (s *story) click(seconds float64) {
	s.t.Helper()
	s.repeat("the cursor is where the click was", func() { s.do("mousemove %d %d click 1", s.x(seconds), s.y) },
		func() bool { return s.near(s.saved().View.Cursor, seconds) })
}

func (s *story) drag(from, to float64) {
	s.t.Helper()
	s.do("mousemove %d %d mousedown 1", s.x(from), s.y)
	for _, share := range []float64{0.2, 0.6, 1} {
		s.do("mousemove %d %d", s.x(from+share*(to-from)), s.y)
	}
	s.do("mouseup 1")
}

func (s *story) awaitMark(kind casefile.Kind, from, to float64) {
	s.t.Helper()
	s.until("the "+string(kind)+" is saved at its time", func() bool {
		return slices.ContainsFunc(s.saved().Marks, func(m casefile.Mark) bool { return m.Kind == kind && s.near(m.From, from) && s.near(m.To, to) })
	})
}

// heat counts the pixels in the colours of results. A dialog or a stale result's
// veil dims them all.
func heat(img image.Image) int {
	ramp, count := map[color.Color]bool{}, 0
	for _, ink := range paint.Heat {
		ramp[color.RGBA(ink)] = true
	}
	for y := img.Bounds().Min.Y; y < img.Bounds().Max.Y; y++ {
		for x := img.Bounds().Min.X; x < img.Bounds().Max.X; x++ {
			if ramp[color.RGBAModel.Convert(img.At(x, y))] {
				count++
			}
		}
	}
	return count
}

func (s *story) heat() int { return heat(s.screen(s.window)) }

// park puts the pointer on the status line, where it lights nothing up.
func (s *story) park() { s.do("mousemove %d %d", s.window.Min.X+s.window.Dx()/2, s.window.Max.Y-4) }

// still returns the window above its status line, once it shows results and has
// stopped changing.
func (s *story) still() *image.RGBA {
	s.t.Helper()
	s.park()
	area := s.window
	area.Max.Y -= 24
	last, since := s.screen(area), time.Now()
	s.until("the window is still", func() bool {
		if now := s.screen(area); !bytes.Equal(now.Pix, last.Pix) {
			last, since = now, time.Now()
		}
		return time.Since(since) > time.Second && heat(last) > 0
	})
	return last
}

// export exports the figure and the ranked table under a name.
func (s *story) export(name string) (figure []byte, table string) {
	s.t.Helper()
	through := func(keys, file string) []byte {
		path := filepath.Join(s.folder, file)
		s.until("the results are on screen", func() bool { return s.heat() > 0 })
		s.do("key %s", keys)
		s.until("a form covers the window", func() bool { return s.heat() == 0 })
		s.do("type %s", name)
		s.repeat(file+" is written", func() { s.do("key Return") }, func() bool { // the form refuses while a result is stale
			_, err := os.Stat(path)
			return err == nil
		})
		return fixture.Contents(s.t, path)
	}
	// Alt opens the menu bar. Export is its last menu but one, the tables are its
	// third item, and the ranked table is the first of them.
	return through("ctrl+e", name+".png"), string(through("Alt_L Left Left Down Down Down Right Return", name+".tsv"))
}

func checkFigure(t *testing.T, data []byte) {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(data))
	fixture.Check(t, err)
	if size := img.Bounds().Size(); size != image.Pt(1920, 1080) || heat(img) < 100 {
		t.Errorf("the figure is %v, with %d pixels of results", size, heat(img))
	}
}

// checkTable expects a significant channel of the onset zone first, and the top of
// the index in the zone too.
func checkTable(t *testing.T, table string, zone []string) {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(table), "\n")
	header := strings.Split(lines[0], "\t")
	cell := func(line, column string) string {
		i := slices.Index(header, column)
		if i < 0 {
			t.Fatalf("the table has no column %q:\n%s", column, table)
		}
		return strings.Split(line, "\t")[i]
	}
	inZone := func(line string) bool { return slices.Contains(zone, strings.Split(cell(line, "channel"), "-")[0]) }
	if p, err := strconv.ParseFloat(cell(lines[1], "p"), 64); err != nil || p >= 0.05 || !inZone(lines[1]) {
		t.Errorf("the first row is not a significant one of the onset zone:\n%s", table)
	}
	if !slices.ContainsFunc(lines[1:], func(line string) bool { return cell(line, "ei") == "1" && inZone(line) }) {
		t.Errorf("the highest EI is not in the onset zone:\n%s", table)
	}
}
