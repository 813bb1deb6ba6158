package review_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
)

func dataFiles(t *testing.T, s *review.Session, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(casefile.DataDir(s.Path), pattern))
	check(t, err)
	return paths
}

func TestADamagedFileNeverBecomesThePreviousVersion(t *testing.T) {
	s := marked(t)
	check(t, s.Flush())
	refused(t, review.Restore(s.Path), "another Ictus window")
	previous := fixture.Contents(t, casefile.Previous(s.Path))
	fixture.Put(t, s.Path, []byte("{"))
	place(t, s, casefile.Note, 1, 1)
	check(t, s.Close())
	aside := dataFiles(t, s, "damaged-*")
	if !bytes.Equal(fixture.Contents(t, casefile.Previous(s.Path)), previous) || len(aside) != 1 || string(fixture.Contents(t, aside[0])) != "{" {
		t.Errorf("the previous version was replaced, or the damaged file is not in %v", aside)
	}
	refused(t, review.Restore(s.Path), "not damaged")

	fixture.Put(t, s.Path, nil)
	fixture.Put(t, casefile.Previous(s.Path), previous[:100])
	if damage, ok := errors.AsType[*casefile.DamagedError](errOf(review.Open(t.Context(), s.Path))); !ok || !damage.Previous.IsZero() {
		t.Errorf("with both versions damaged: %v", damage)
	}
	refused(t, review.Restore(s.Path), "cannot be read either")
}

func TestAViewThatCannotBeWrittenLosesNoMark(t *testing.T) {
	s := marked(t)
	s.UpdateView(func(v *casefile.View) { v.Position[0] = math.NaN() })
	check(t, s.Close())
	wantText(t, "the marks", marksText(open(t, s.Path)), marksText(s))
}

func TestDamagedStoredResultsAreComputedAgain(t *testing.T) {
	s := openNew(t, fixture.Spiking(60, 30))
	place(t, s, casefile.Onset, 30, 30)
	decompose(t, s, 2)
	check(t, s.Judge(interictal.Rejected, detectAll(t, s, casefile.Envelope).Events[3]))
	want := exports(s)
	check(t, s.Close())
	for _, path := range append(dataFiles(t, s, "ica-*"), dataFiles(t, s, "spikes-*")...) {
		fixture.Put(t, path, bytes.Replace(fixture.Contents(t, path), []byte("1"), []byte("2"), 1))
	}
	s = open(t, s.Path)
	refused(t, errOf(s.State().Components()), "damaged")
	refused(t, errOf(s.State().Spikes()), "detect them again")
	decompose(t, s)
	detectAll(t, s, casefile.Envelope)
	wantText(t, "the tables, with their ticks and verdicts", exports(s), fmt.Sprint(want))
}

func TestOpeningRemovesOnlyWhatIsSuperseded(t *testing.T) {
	s := openNew(t, fixture.Spiking(60))
	var files []string
	for seed := range uint64(3) {
		recipe := threeComponents()
		recipe.Seed, recipe.HighPass = seed, float64(1+seed)
		check(t, s.Decompose(t.Context(), s.State(), recipe, 0))
		check(t, s.Flush())
		files = append(files, s.State().Decomposition().File)
	}
	dir := casefile.DataDir(s.Path)
	doomed := []string{files[0], ".ictus-1.tmp", "head-0000000000000008.bin", "head-0000000000000009.bin"}
	for i := range 10 {
		fixture.Put(t, filepath.Join(dir, fmt.Sprintf("head-%016d.bin", i)), nil)
	}
	for _, name := range []string{".ictus-1.tmp", "notes.json", "../.ictus-2.tmp"} {
		fixture.Put(t, filepath.Join(dir, name), nil)
	}
	for i, path := range append(dataFiles(t, s, "*"), besideCase(s, ".ictus-2.tmp")) {
		check(t, os.Chtimes(path, time.Time{}, time.Now().AddDate(0, 0, -10-i)))
	}
	fixture.Put(t, filepath.Join(dir, "spikes-0123456789abcdef.json"), nil) // too young
	fixture.Put(t, besideCase(s, ".ictus-3.tmp"), nil)                      // another window may be writing it
	before := fixture.Listing(t, dir)
	check(t, open(t, s.Path).Close())
	wantText(t, "after a second window", fixture.Listing(t, dir), before)
	check(t, s.Close())
	open(t, s.Path)
	kept := slices.DeleteFunc(strings.Fields(before), func(name string) bool { return slices.Contains(doomed, name) })
	wantText(t, "the data folder", fixture.Listing(t, dir), strings.Join(kept, " "))
	wantText(t, "the case's folder", fixture.Listing(t, filepath.Dir(s.Path)), ".ictus-3.tmp a.edf a.ictus a.ictus-data")
}
