package ui

import (
	"context"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
)

func TestANewCaseAsksForItsLabel(t *testing.T) {
	u := start(t)
	r := fixture.Seizures(60, 30)
	r.Annotations = []eeg.Annotation{{Onset: 30, Text: "sz onset #3"}}
	u.open(r.Write(t, u.path("Surname.edf")))
	u.settle()
	u.fill("Label", "P07")
	u.enter()
	u.settle()
	equal(t, "the title", u.Window.Title(), "P07 – Ictus")
	says(t, u.dialogText(), "Seizures in the notes", "sz onset #3")
	u.click("Mark them")
	u.wantMark(casefile.Onset, 30, 30)
}

func TestExportsGoToTheirOwnCasesFolder(t *testing.T) {
	u := marked(t)
	first, chosen := u.Session.Path, t.TempDir()
	u.menu("Export", "Table as TSV", "Marks")
	u.fill("Folder", chosen)
	u.submit()

	other := t.TempDir()
	u.openFile(fixture.Seizures(40, 20).Write(t, filepath.Join(other, "b.edf")))
	u.press(control(fyne.KeyR))
	equal(t, "the other patient's folder", u.fields("Folder")[0].Text, other)
	u.click("Cancel")
	u.openFile(first)
	u.press(control(fyne.KeyR))
	equal(t, "the first patient's folder", u.fields("Folder")[0].Text, chosen)
}

func TestARecordingLeadsToTheCaseThatHoldsIt(t *testing.T) {
	u := marked(t)
	path, second := u.Session.Path, fixture.Seizures(40, 20).Write(t, u.path("b.edf"))
	u.must(u.Session.SetLabel("P07", false))
	_, err := u.Session.AddRecording(t.Context(), second)
	u.must(err)
	u.Session.ShowRecording(u.State().Recordings[0].ID)
	u.press(control(fyne.KeyW))
	u.openFile(second)
	says(t, u.dialogText(), "already in a case", "P07")
	u.click("Open P07")
	equal(t, "the case", u.Session.Path, path)
	equal(t, "the recording", u.State().Recording().Path, second)
}

func TestACaseIsSavedElsewhere(t *testing.T) {
	u := marked(t)
	folder := t.TempDir()
	u.menu("File", "Save the case elsewhere")
	u.fill("Name", "a")
	u.refused("never written over")
	u.fill("Folder", folder)
	u.submit()
	equal(t, "the case", u.Session.Path, filepath.Join(folder, "a.ictus"))
	u.wantMark(casefile.Onset, 30, 30)
	equal(t, "the leader", u.ranked()[0].Trace.Name, "A1-A2")
}

func TestClosingAsksWhileWorkIsUnderWay(t *testing.T) {
	u := marked(t)
	release := make(chan struct{})
	u.Run("ICA", func(context.Context) error {
		<-release
		return nil
	}, func() {})
	u.quit()
	says(t, u.dialogText(), "Still under way: ICA")
	close(release)
	u.click("Cancel")
	equal(t, "closed", u.closed, false)
	u.press(control(fyne.KeyQ))
	equal(t, "closed once the work is done", u.closed, true)
}
