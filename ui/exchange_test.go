package ui

import (
	"os"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/signals"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

func (u *user) montage() []string { return signals.Names(u.State().Visible()) }

func TestChannelEditor(t *testing.T) {
	r := fixture.Seizures(10)
	r.Signals[6].At = func(float64) float64 { return 0 }
	r.Signals[1].Label, r.Signals[3].Label = "A4", "A2"
	u := opened(t, r)
	u.menu("Edit", "Channels…")
	table := find[*plot.Plot](u.dialog())[0]
	table.OnTap(paint.Point{X: 0.4 * table.Bounds().W, Y: 30}, 0) // A1's electrode
	u.settle()
	u.click("Rename…")
	u.fill("Electrode", "A'")
	u.enter()
	u.settle()
	u.click("Unit…")
	find[*host.List](u.dialog())[0].SetSelected("1 mV")
	u.click("OK")
	equal(t, "units", u.State().Recording().Microvolts, map[string]float64{"A1": 1e3, "A2": 1e3, "A3": 1e3, "A4": 1e3})
	u.click("Undo", "Type, electrode")
	find[*host.List](u.dialog())[0].SetSelectedIndex(1)
	u.fill("Contacts in a grid", "2")
	u.fill("Renumber", "1")
	u.click("OK", "Suggest bad", "Bad or good", "Close")
	equal(t, "traces", u.montage()[:3], []string{"A'1-A'2", "A'3-A'4", "B1-B2"})
	equal(t, "bad channels", u.State().Recording().Bad, []string{"B3"})
}

func TestCustomMontage(t *testing.T) {
	u := opened(t, fixture.Seizures(10))
	fixture.Put(t, u.path("m.mtg"), []byte(`<Montage><Channel name="B1"><reference>A4</reference></Channel><Channel name="Z1"/></Montage>`))
	u.dropFile("m.mtg")
	says(t, u.dialogText(), "cannot give Z1")
	u.click("Close")
	u.menu("Edit", "Custom montage…")
	text := find[*host.Entry](u.dialog())[0]
	loaded := text.Text
	text.SetText(loaded + "\nA1 - Ref")
	u.click("Show it")
	says(t, u.dialogText(), "Line 3")
	text.SetText(loaded + "\na1 - avg\nA2–B2\nECG")
	u.click("Show it")
	equal(t, "traces", u.montage(), []string{"B1-A4", "A1-AVG", "A2-B2", "ECG"})

	other := fixture.Recording{Signals: []fixture.Signal{{Label: "Cz", Rate: 256, At: fixture.Background(1)}}, Segments: []eeg.Span{{To: 10}}}
	_, err := u.Session.AddRecording(t.Context(), other.Write(t, u.path("b.edf")))
	u.must(err)
	equal(t, "traces of a recording with none of the channels", len(u.montage()), 0)
}

func TestExportsForOtherToolsComeBack(t *testing.T) {
	u := opened(t, fixture.Seizures(10))
	u.mark(casefile.Onset, 4, 4)
	u.must(u.Session.SetBad([]string{"A2"}, true))
	for _, item := range []string{"Marks as BIDS", "Marks as AnyWave", "Bad channels", "A stretch"} {
		u.menu("Export", "For other tools", item)
		u.submit()
	}
	u.menu("Export", "For other tools", "A stretch")
	u.refused("is a recording")
	u.fill("Name", "a.edf")
	u.refused("never written over")
	u.click("Cancel")
	for _, name := range []string{"a_events.tsv", "a.edf.mrk", "a.edf.bad"} {
		for u.Session.Undo() != "" {
			u.settle()
		}
		u.dropFile(name)
		if u.click("Close"); name != "a.edf.bad" {
			u.wantMark(casefile.Onset, 4, 4)
		}
	}
	equal(t, "bad channels", u.State().Recording().Bad, []string{"A2"})
}

func TestFolderOfConsecutiveFiles(t *testing.T) {
	u := start(t)
	for name, clock := range map[string]string{"a.edf": "10.00.00", "b.edf": "10.00.10"} {
		raw := fixture.Contents(t, fixture.Seizures(10).Write(t, u.path(name)))
		copy(raw[176:], clock)
		fixture.Put(t, u.path(name), raw)
	}
	u.openFile(u.dir)
	u.click("Yes")
	u.acceptLabel()
	u.mark(casefile.Spike, 3, 3)
	u.menu("File", "Join")
	u.click("Join")
	u.wantMark(casefile.Spike, 13, 13)
	u.press(control(fyne.KeyZ))
	equal(t, "recordings", len(u.State().Recordings), 2)
}

func TestSubjectOfADataset(t *testing.T) {
	u := start(t)
	for _, subject := range []string{"sub-01", "sub-02"} {
		fixture.Seizures(10).Write(t, u.path(subject+"/ieeg/"+subject+"_task-ictal_ieeg.edf"))
	}
	fixture.Put(t, u.path("sub-02/ieeg/sub-02_task-ictal_events.tsv"), []byte("onset\tduration\ttrial_type\n4\t0\tsz onset\n"))
	u.openFile(u.dir)
	find[*host.List](u.dialog())[0].SetSelectedIndex(1)
	u.click("Open")
	equal(t, "label", u.State().Label, "sub-02")
	u.wantMark(casefile.Onset, 4, 4)
}

func TestRecordingThatComesBack(t *testing.T) {
	u := opened(t, fixture.Seizures(30))
	u.mark(casefile.Spike, 25, 25)
	whole := fixture.Contents(t, u.path("a.edf"))
	fixture.Check(t, os.Truncate(u.path("a.edf"), 9000))
	time.Sleep(120 * time.Millisecond) // readers look at the file ten times a second
	u.turnTo(20, 10)
	says(t, u.notice("traces"), "become shorter")
	fixture.Put(t, u.path("a.edf"), whole)
	u.clickIn(u.plot("traces"), "Try again")
	equal(t, "notice", u.notice("traces"), "")
	u.wantMark(casefile.Spike, 25, 25)
}
