package review_test

import (
	"path/filepath"
	"testing"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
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
		s.UpdateView(func(v *casefile.View) { v.Traces.Start = at - 3 })
		s.State().TimeFreq()
		ranking(b, s)
	}
}

// BenchmarkSurfaceMap goes from the recording to all 11 latencies on a real cortex
// of 445,000 triangles, for 128 channels at 1024 Hz.
func BenchmarkSurfaceMap(b *testing.B) {
	dir := fixture.Shared(b, "ecog-anatomy")
	table := filepath.Join(dir, "contacts.tsv")
	r := fixture.Recording{Segments: []eeg.Span{{To: 70}}}
	for i, name := range namesIn(b, table)[:128] {
		r.Signals = append(r.Signals, fixture.Signal{Label: name, Rate: 1024, At: fixture.Background(uint64(i))})
	}
	s := open(b, r.Write(b, filepath.Join(b.TempDir(), "a.edf")))
	_, err := s.SetAnatomy(b.Context(), dir)
	check(b, err)
	loadContacts(b, s, table, anatomy.SurfaceRAS)
	check(b, s.SetAnalysisMontage(eeg.Recorded))
	onset := place(b, s, casefile.Onset, 40, 40)
	place(b, s, casefile.Baseline, 5, 25)
	if im := await(b, s, onSurface); len(im.T) != 11 || len(im.Map.Traces) != 128 {
		b.Fatalf("%d latencies of %d channels", len(im.T), len(im.Map.Traces))
	}
	for at := 40.001; b.Loop(); at += 0.001 {
		check(b, s.MoveMark(onset, span(at, at)))
		await(b, s, onSurface)
	}
}
