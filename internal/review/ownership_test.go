package review_test

import (
	"path/filepath"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

func longRecording(t *testing.T) *review.Session {
	r := fixture.Recording{Signals: fixture.Contacts(1, 2, 16), Segments: []eeg.Span{{To: 3 * 3600}}}
	return open(t, r.Write(t, filepath.Join(t.TempDir(), "a.edf")))
}

func TestABaselineFarOnStartsAnotherSeizure(t *testing.T) {
	s := longRecording(t)
	place(t, s, casefile.Onset, 300, 300)
	place(t, s, casefile.Baseline, 260, 280)
	place(t, s, casefile.Baseline, 2400, 2420)
	place(t, s, casefile.Onset, 2440, 2440)
	wantText(t, "the marks", marksText(s),
		"baseline 260-280 Seizure 1; onset 300-300 Seizure 1; baseline 2400-2420 Seizure 2; onset 2440-2440 Seizure 2")
	wantText(t, "a mark's title", s.State().RecordingMarks()[2].Title(), "Baseline, Sz 2")

	// With the second seizure selected, a baseline before the first is still the first's.
	place(t, s, casefile.Baseline, 250, 270)
	wantText(t, "the marks", marksText(s),
		"baseline 250-270 Seizure 1; onset 300-300 Seizure 1; baseline 2400-2420 Seizure 2; onset 2440-2440 Seizure 2")
}

func TestSeizuresAreNumberedByTimeUnlessNamed(t *testing.T) {
	s := longRecording(t)
	place(t, s, casefile.Onset, 5000, 5000)
	place(t, s, casefile.Onset, 3000, 3000)
	wantText(t, "the marks", marksText(s), "onset 3000-3000 Seizure 1; onset 5000-5000 Seizure 2")
	check(t, s.RenameSeizure(s.State().Seizures[0].ID, "Aura"))
	place(t, s, casefile.Onset, 1000, 1000)
	wantText(t, "the marks", marksText(s), "onset 1000-1000 Seizure 1; onset 3000-3000 Aura; onset 5000-5000 Seizure 3")
	s.Undo()
	wantText(t, "the marks after an undo", marksText(s), "onset 3000-3000 Aura; onset 5000-5000 Seizure 2")
}

func TestAMarkCanBeGivenToAnotherSeizure(t *testing.T) {
	s := longRecording(t)
	place(t, s, casefile.Onset, 3000, 3000)
	place(t, s, casefile.Baseline, 2960, 2980)
	first := s.State().View.Seizure
	check(t, s.GiveMark(place(t, s, casefile.Baseline, 600, 620), first))
	wantText(t, "the marks", marksText(s), "baseline 600-620 Seizure 1; onset 3000-3000 Seizure 1")
	if n := len(s.State().Seizures); n != 1 {
		t.Errorf("%d seizures are left", n)
	}
}

func TestDoubtfulBaselinesAreWarnedOf(t *testing.T) {
	s := longRecording(t)
	_, err := s.MarkSeizure(s.State().View.Recording, review.SeizureMarks{Onset: 2800, End: 2860})
	check(t, err)
	for baseline, words := range map[float64]string{
		3260: "", 100: "min before the onset", 3310: "overlaps the seizure", 3400: "may be post-ictal", 9000: "min after the onset",
		2830: "in another seizure", 2900: "after another seizure",
	} {
		id, err := s.MarkSeizure(s.State().View.Recording, review.SeizureMarks{Onset: 3300, Baseline: span(baseline, baseline+20)})
		check(t, err)
		got := strings.Join(s.State().BaselineWarnings(s.State().SeizureOf(id)), " ")
		if !strings.Contains(got, words) || (got == "") != (words == "") {
			t.Errorf("a baseline at %g s draws %q, want %q", baseline, got, words)
		}
	}
}
