package ui

import (
	"bytes"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/version"
)

func TestPackagingMetadataMatchesTheProgram(t *testing.T) {
	says(t, string(fixture.Contents(t, "../cmd/ictus/FyneApp.toml")), `ID = "`+appID+`"`, `Version = "`+version.Number+`"`, "fyneDo = true")
}

func TestAnUnreadableFileLeavesTheCaseAlone(t *testing.T) {
	u := marked(t)
	session, before := u.Session, u.State().Case
	fixture.Put(t, u.path("empty.edf"), nil)
	fixture.Put(t, u.path("letter.edf"), bytes.Repeat([]byte("Dear colleague, "), 100))
	fixture.Put(t, u.path("cut.edf"), fixture.Contents(t, u.path("a.edf"))[:400])
	fixture.Put(t, u.path("newer.ictus"), []byte(`{"format": 999}`))
	for name, cause := range map[string]string{
		"empty.edf": "is empty", "letter.edf": "not an EDF or BDF file", "cut.edf": "header", "newer.ictus": "a newer Ictus", "absent.edf": "does not exist",
	} {
		u.openFile(u.path(name))
		says(t, u.dialogText(), "Cannot open "+name, cause)
		u.click("Close")
		if u.Session != session {
			t.Fatalf("%s closed the case", name)
		}
		equal(t, "the case after "+name, u.State().Case, before)
	}
	u.wantNoFile("letter.ictus")
	u.press(plain(fyne.KeyRight))
	f, _ := u.page()
	equal(t, "the next page's start", f.Page.From, 37)
}

// onScreen lists the panes that are in the window's content.
func (u *user) onScreen() []string {
	var ids []string
	all := find[fyne.CanvasObject](u.Window.Content())
	for _, p := range u.work.panes {
		if slices.Contains(all, p.content) {
			ids = append(ids, p.id)
		}
	}
	return ids
}

func TestPanesCollapseMaximizeAndAreRemembered(t *testing.T) {
	u := marked(t)
	all, width := u.onScreen(), u.plot("ranking").Bounds().W
	u.clickIn(u.work.pane(resultsPane).content, "Fill the window")
	equal(t, "the panes with one maximized", u.onScreen(), []string{resultsPane})
	near(t, "the maximized table's width", u.plot("ranking").Bounds().W, float64(u.Window.Canvas().Size().Width), 1)
	u.press(plain(fyne.KeyEscape))
	equal(t, "the panes after Esc", u.onScreen(), all)
	equal(t, "the table's width after Esc", u.plot("ranking").Bounds().W, width)

	u.clickIn(u.work.pane(brainPane).content, "Collapse")
	u.menu("View", "Panes", "Case")
	u.work.splits["columns"].SetOffset(0.5)
	u.Window.Resize(fyne.NewSize(1200, 660))
	u.settle()
	left := u.plot("traces").Bounds()
	u.restart()
	u.openFile(u.path("a.edf"))
	equal(t, "the panes after a restart", u.onScreen(), []string{tracesPane, timeFreqPane, resultsPane})
	equal(t, "the traces' size after a restart", u.plot("traces").Bounds(), left)
	u.menu("View", "Panes", "Reset the layout")
	equal(t, "the panes after a reset", u.onScreen(), all)
}

func TestQuitAndReopen(t *testing.T) {
	u := implanted(t)
	source := fixture.Contents(t, u.path("a.edf"))
	u.menu("View", "Theme", "Dark")
	u.rightClick(u.at(28, "B3-B4"), "Mark B4 bad")
	u.rightClick(u.at(28, "ECG"), "Hide ECG")
	u.rightClick(u.onMap("ratio", 32, "B1-B2"), "Detect B1-B2 here")
	u.mark(casefile.End, 45, 45)
	u.tap(u.at(33, "A2-A3"))
	u.press(plain(fyne.KeyUp), shift(fyne.KeyRight))
	u.wheel(u.onBrain("A1-A2"), -1)
	before, pictures := u.State().Case, map[string][]byte{}
	views := []string{"traces", "timefreq", "overview", "brain", "ratio"}
	for _, name := range views {
		pictures[name] = u.picture(name).Pix
	}

	u.restart()
	says(t, words(u.Window.Content()), "Recent cases")
	u.click("a –")
	equal(t, "the case", u.State().Case, before)
	equal(t, "the tab in front", u.work.pane(resultsPane).current.Name(), "ratio")
	equal(t, "the dark theme", u.Theme.Dark, true)
	for _, name := range views {
		if !bytes.Equal(u.picture(name).Pix, pictures[name]) {
			t.Errorf("the view %q is not as it was left", name)
		}
	}
	if !bytes.Equal(fixture.Contents(t, u.path("a.edf")), source) {
		t.Error("the recording was changed")
	}
}
