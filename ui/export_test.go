package ui

import (
	"bytes"
	"image/png"
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/engine"
	"ictus/internal/figure"
	"ictus/internal/fixture"
	"ictus/internal/phrase"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

func (u *user) wantNoFile(name string) {
	u.t.Helper()
	if _, err := os.Stat(u.path(name)); err == nil {
		u.t.Errorf("%s was written", name)
	}
}

func TestExportPNGAtTheChosenSize(t *testing.T) {
	u := marked(t)
	u.press(control(fyne.KeyE))
	u.fill("Name", "figure")
	u.fill("Width, height", "100000", "600")
	u.refused("300 to 8000 pixels")
	u.fill("Width, height", "901", "603")
	u.fill("Folder", u.path("nowhere"))
	u.refused("does not exist")
	u.fill("Folder", u.dir)
	u.submit()
	says(t, u.status.said, "Exported", "figure.png")
	config, err := png.DecodeConfig(bytes.NewReader(fixture.Contents(t, u.path("figure.png"))))
	fixture.Check(t, err)
	equal(t, "the size", []int{config.Width, config.Height}, []int{901, 603})

	u.clickIn(u.work.pane(timeFreqPane).content, "Export this view")
	says(t, u.fields("Name")[0].Text, "timefreq.png")
}

func TestExportInTheFormatThatIsNamed(t *testing.T) {
	u := marked(t)
	for name, start := range map[string]string{"a.svg": "<?xml", "a.pdf": "%PDF-"} {
		u.press(control(fyne.KeyE))
		u.fill("Name", name)
		u.fill("Resolution", "10")
		u.refused("50 to 2400 dpi")
		u.fill("Resolution", "300")
		says(t, u.dialogText(), "163 × 91 mm")
		u.submit()
		equal(t, name, string(fixture.Contents(t, u.path(name))[:5]), start)
	}
	u.press(control(fyne.KeyE))
	u.fill("Name", "a.gif")
	u.refused("the propagation is animated")
	u.fill("Name", "a.png")
	u.submit()
	u.exportPropagation()
	says(t, u.fields("Name")[0].Text, "propagation.gif")
	u.refused(string(imaging.NeedContacts))
}

func TestExportTSVInTheOrderShown(t *testing.T) {
	u := marked(t)
	u.tap(u.onTable("EI", ""))
	u.menu("Export", "Table as TSV", "Ranking")
	u.fill("Name", "table.tsv")
	u.submit()
	var channels []string
	for line := range strings.Lines(string(fixture.Contents(t, u.path("table.tsv")))) {
		channels = append(channels, strings.Split(line, "\t")[0])
	}
	equal(t, "the first column", channels, append([]string{"channel"}, rowNames(u.ranked())...))
}

func TestExportRefusesWhatIsMissingOrStale(t *testing.T) {
	u := marked(t)
	onsetID := u.State().Seizure().Onset.ID
	for i, export := range [][]string{{"out.tsv", "Export", "Table as TSV", "Ranking"}, {"out.png", "Export", "One view", "Onset", "Ranking"}} {
		u.menu(export[1:]...)
		u.fill("Name", export[0])
		at := 29 - float64(i)
		fixture.Check(t, u.Session.MoveMark(onsetID, eeg.Span{From: at, To: at}))
		u.enter() // before the window has asked for the new result
		says(t, u.dialogText(), phrase.Sentence(engine.ErrStale))
		u.settle()
		u.wantNoFile(export[0])
		u.submit()
		fixture.Contents(t, u.path(export[0]))
	}
	u.must(u.Session.DeleteMark(onsetID))
	u.menu("Export", "One view", "Onset", "Latencies")
	u.refused(string(onset.NeedOnset))
}

func TestExportWarnsBeforeItReplaces(t *testing.T) {
	u := marked(t)
	for _, name := range []string{"one.tsv", "two.tsv"} {
		fixture.Put(t, u.path(name), []byte("mine"))
	}
	u.menu("Export", "Table as TSV", "Marks")
	for _, name := range []string{"one.tsv", "two.tsv"} { // a warning is for one file
		u.fill("Name", name)
		u.refused(name + " already exists")
		equal(t, name, string(fixture.Contents(t, u.path(name))), "mine")
	}
	u.submit()
	says(t, string(fixture.Contents(t, u.path("two.tsv"))), "baseline\t2\t20")
	equal(t, "one.tsv", string(fixture.Contents(t, u.path("one.tsv"))), "mine")
}

func TestExportNeverReplacesASource(t *testing.T) {
	u := start(t)
	// A recording is known by its content, so it may have any name.
	u.openFile(fixture.Seizures(20).Write(t, u.path("recording.tsv")))
	contacts := "name\tx\ty\tz\nA1\t-20\t0\t20\nA2\t-30\t0\t20\n"
	fixture.Put(t, u.path("contacts.tsv"), []byte(contacts))
	u.dropContacts("contacts.tsv")
	u.menu("Export", "Table as TSV", "Marks")
	for _, name := range []string{"recording.tsv", "contacts.tsv"} {
		before := fixture.Contents(t, u.path(name))
		u.fill("Name", name)
		u.refused("never written over")
		u.refused("never written over")
		if !bytes.Equal(fixture.Contents(t, u.path(name)), before) {
			t.Errorf("%s was changed", name)
		}
	}
}

func TestEveryViewIsInTheExportMenu(t *testing.T) {
	u := unmarked(t)
	var labels, want []string
	for _, item := range u.item(u.menuBar(), "Export", "One view").ChildMenu.Items {
		own := []*fyne.MenuItem{item}
		if item.ChildMenu != nil {
			own = item.ChildMenu.Items
		}
		for _, item := range own {
			labels = append(labels, item.Label)
		}
	}
	for _, view := range figure.Views()[1:] {
		want = append(want, view.Title+"…")
	}
	equal(t, "the views", slices.Sorted(slices.Values(labels)), slices.Sorted(slices.Values(want)))
}
