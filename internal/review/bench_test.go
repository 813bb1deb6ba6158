package review_test

import (
	"path/filepath"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/fixture"
	"ictus/internal/review/casefile"
)

// BenchmarkMovedOnset waits for the map, the index and the time-frequency map
// after each move of the onset, on 128 channels at 1024 Hz.
func BenchmarkMovedOnset(b *testing.B) {
	r := fixture.Recording{Signals: fixture.Contacts(8, 16, 1024), Segments: []eeg.Span{{To: 80}}}
	s := open(b, r.Write(b, filepath.Join(b.TempDir(), "a.edf")))
	onset := place(b, s, casefile.Onset, 40, 40)
	place(b, s, casefile.Baseline, 5, 25)
	s.SelectTrace("A1-A2")
	for at := 40.0; b.Loop(); at += 0.001 {
		check(b, s.MoveMark(onset, span(at, at)))
		s.Look(func(v *casefile.View) { v.Traces.Start = at - 3 })
		s.State().TimeFreq()
		ranking(b, s)
	}
}
