package cli_test

import (
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

func TestTableIsTheWindowsAndLeavesTheCaseAlone(t *testing.T) {
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	t.Chdir(t.TempDir())
	plantSpikes(t, shafts, eeg.Bipolar, 1, 256, eeg.Span{To: 60})
	s, err := review.Open(t.Context(), "a.edf")
	fixture.Check(t, err)
	defer s.Close()
	fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Bad, Span: eeg.Span{From: 10, To: 20}}))
	fixture.Check(t, s.Flush())
	files := func() string { return fixture.Listing(t, "a.ictus-data") + string(fixture.Contents(t, "a.ictus")) }
	before := files()
	for args, words := range map[string]string{
		"a.ictus --name types":               "add --detect",
		"a.ictus --name ei":                  "open it in Ictus",
		"a.ictus --name types --recording 2": "the case has 1",
		"a.ictus --name types --seizure 1":   "the case has 0",
		"a.ictus --name nothing":             "choose ranking",
		"a.edf --name types":                 "is not a case",
	} {
		if code, _, log := execute(t.Context(), "table "+args); code == 0 || !strings.Contains(log, words) {
			t.Errorf("table %s exits %d with %q", args, code, log)
		}
	}
	unsaved := succeed(t, "table a.ictus --name types --recording 1 --detect")
	if files() != before {
		t.Error("--detect changed the case")
	}
	recipe := casefile.DefaultSpikeRecipe(60, s.State().Settings.Montage)
	fixture.Check(t, s.DetectSpikes(t.Context(), s.State(), recipe))
	fixture.Check(t, s.Flush())
	if stored := succeed(t, "table a.ictus --name types"); stored != unsaved || !strings.Contains(stored, "Type 2") {
		t.Errorf("the window's detection gives\n%s\nand --detect\n%s", stored, unsaved)
	}
	fixture.Put(t, "types.tsv", []byte(unsaved))
	if _, _, log := execute(t.Context(), "cohort types.tsv"); !strings.Contains(log, "for want of a scalp verdict") {
		t.Errorf("cohort says %q of a table with no scalp channels", log)
	}
}
