package report_test

import (
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
)

// The notes put this seizure on the right, and there is much muscle behind the left ear.
func TestRealScalpSeizureIsReportedOnTheRight(t *testing.T) {
	s := open(t, fixture.SharedCopy(t, "scalp/seizure.edf"))
	fixture.Check(t, s.PlaceMark(casefile.Mark{Kind: casefile.Onset, Span: eeg.Span{}}))
	files, _ := both(t, s, "Scalp")
	for format, r := range files {
		text := r.page(t, "Seizure 1: rhythm on the scalp").text
		holds(t, format, text, true, "first on the right", "no baseline")
		holds(t, format, r.page(t, "Seizures").text, true, "right-sided", "Fp2")
		holds(t, format, text+r.page(t, "Seizures").text+r.pages[len(r.pages)-1].text, false, "left-sided", "P7-O1")
	}
}
