package review_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

func TestEditsAreSavedWithinASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := marked(t)
		onset := s.State().Seizure().Onset.ID
		for tenth := range 30 { // a long drag must not put the save off
			check(t, s.MoveMark(onset, span(float64(tenth), float64(tenth))))
			time.Sleep(100 * time.Millisecond)
		}
		c, err := casefile.Load(s.Path)
		if check(t, err); len(c.Marks) != 2 || c.Marks[1].From < 20 {
			t.Errorf("during a drag the file holds %+v", c.Marks)
		}
		time.Sleep(900 * time.Millisecond)
		c, err = casefile.Load(s.Path)
		check(t, err)
		if saved, err := s.Saved(); !saved || err != nil || !cmp.Equal(c, s.State().Case) {
			t.Errorf("saved: %v, %v\n%s", saved, err, cmp.Diff(c, s.State().Case))
		}
	})
}

func TestReopenedAsItWasLeft(t *testing.T) {
	s := marked(t)
	recording := s.State().Recording().Path
	source := fixture.Contents(t, recording)
	check(t, s.SetBad([]string{"B4"}, true))
	check(t, s.SetMontage(eeg.Laplacian))
	check(t, s.SetEIDetection(casefile.EditedTime{Trace: "A1", Time: 28}))
	s.SelectTrace("B1")
	s.GoTo(33)
	want, table := s.State().Case, await(t, s, index).Table()
	check(t, s.Close())
	for _, path := range []string{recording, s.Path} {
		again := open(t, path)
		if diff := cmp.Diff(want, again.State().Case) + cmp.Diff(table, await(t, again, index).Table()); diff != "" || again.ReadOnly != nil {
			t.Error(again.ReadOnly, diff)
		}
		if !again.UsesFile(recording) || !again.UsesFile(s.Path) || again.UsesFile(recording+".png") {
			t.Error("the case does not know its own files")
		}
		check(t, again.Close())
	}
	if !bytes.Equal(source, fixture.Contents(t, recording)) {
		t.Error("the recording was written")
	}
}

func TestSecondInstanceIsReadOnly(t *testing.T) {
	first := marked(t)
	check(t, first.Flush())
	before := fixture.Contents(t, first.Path)
	second := open(t, first.Path)
	refused(t, second.PlaceMark(casefile.Mark{Kind: casefile.Note}), "another Ictus window")
	check(t, second.SetAnalysisMontage(eeg.Average))
	second.GoTo(50)
	if name := ranking(t, second).Sorted(onset.EI.Sort(), false)[0].Trace.Name; name != "A1" {
		t.Errorf("%s is ranked first", name)
	}
	if check(t, second.Close()); !bytes.Equal(before, fixture.Contents(t, first.Path)) {
		t.Error("the second instance wrote the case")
	}
	place(t, first, casefile.Note, 1, 1)
}

func TestMissingRecordingIsFoundAgain(t *testing.T) {
	s := marked(t)
	entry, want := s.State().Recording(), await(t, s, tMap).Table()
	check(t, s.Close())
	moved := filepath.Join(t.TempDir(), "renamed.edf")
	check(t, os.Rename(entry.Path, moved))
	s = open(t, s.Path)
	if err := s.State().Map().Err; !errors.As(err, new(*review.MissingError)) || len(s.State().Marks) != 2 {
		t.Fatalf("with the file missing: %v", err)
	}
	other := fixture.Recording{Signals: fixture.Contacts(1, 3, 256), Segments: []eeg.Span{{To: 60}}}
	refused(t, s.Relocate(entry.ID, other.Write(t, filepath.Join(t.TempDir(), "a.edf"))), "not the recording that was marked")
	check(t, s.Relocate(entry.ID, moved))
	if diff := cmp.Diff(want, await(t, s, tMap).Table()); diff != "" {
		t.Error(diff)
	}
}

func TestRecordingPutBackAfterAWrongOne(t *testing.T) {
	s := marked(t)
	entry := s.State().Recording()
	check(t, s.Close())
	check(t, os.Rename(entry.Path, entry.Path+".away"))
	fixture.Recording{Signals: fixture.Contacts(1, 3, 256), Segments: []eeg.Span{{To: 60}}}.Write(t, entry.Path)
	s = open(t, s.Path)
	refused(t, s.State().Map().Err, "not the recording that was marked")
	check(t, os.Rename(entry.Path+".away", entry.Path))
	check(t, s.Relocate(entry.ID, entry.Path))
	await(t, s, tMap)
}

func TestUnreadableFileLeavesTheCaseUnharmed(t *testing.T) {
	s := marked(t)
	before, dir := s.State(), t.TempDir()
	junk := filepath.Join(dir, "junk.edf")
	fixture.Put(t, junk, fixture.Contents(t, before.Recording().Path)[:300])
	refused(t, add(t, s, junk), "cannot open junk.edf")
	refused(t, s.Relocate(before.Recording().ID, junk), "cannot open junk.edf")
	_, err := imaging.ReadContacts(t.Context(), await(t, s, (*review.State).Anatomy), junk)
	refused(t, err, "junk.edf")
	_, err = s.SetAnatomy(t.Context(), junk)
	refused(t, err, "junk.edf")
	_, err = review.Open(t.Context(), junk)
	refused(t, err, "cannot open junk.edf")
	if s.State() != before || fixture.Listing(t, dir) != "junk.edf" {
		t.Error("an unreadable file left a trace")
	}
}
