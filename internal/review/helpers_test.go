package review_test

import (
	"path/filepath"
	"slices"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/study/onset"
)

var check, refused = fixture.Check, fixture.Refused

func open(tb testing.TB, path string) *review.Session {
	tb.Helper()
	tb.Setenv("XDG_DATA_HOME", tb.TempDir())
	s, err := review.Open(tb.Context(), path)
	check(tb, err)
	tb.Cleanup(func() { check(tb, s.Close()) })
	return s
}

// marked opens a minute with a seizure at 30 s, and marks it.
func marked(t *testing.T) *review.Session {
	t.Helper()
	s := open(t, fixture.Seizures(60, 30).Write(t, filepath.Join(t.TempDir(), "a.edf")))
	place(t, s, casefile.Onset, 30, 30)
	place(t, s, casefile.Baseline, 2, 22)
	return s
}

func span(from, to float64) eeg.Span { return eeg.Span{From: from, To: to} }

// place puts a mark and returns its ID.
func place(tb testing.TB, s *review.Session, kind casefile.Kind, from, to float64) int {
	tb.Helper()
	check(tb, s.PlaceMark(casefile.Mark{Kind: kind, Span: span(from, to)}))
	return s.State().View.Mark
}

func await[T any](tb testing.TB, s *review.Session, get func(*review.State) engine.Result[T]) *T {
	tb.Helper()
	value, err := review.Await(s, get)
	check(tb, err)
	return value
}

func ranking(tb testing.TB, s *review.Session) onset.Ranking {
	tb.Helper()
	_, _ = s.State().Ranking() // starts the work
	s.Wait()
	r, err := s.State().Ranking()
	if check(tb, err); r.Stale {
		tb.Fatal("the ranking stays stale")
	}
	return r
}

func row(t *testing.T, s *review.Session, name string) onset.Row {
	t.Helper()
	rows := ranking(t, s).Rows()
	i := slices.IndexFunc(rows, func(r onset.Row) bool { return r.Trace.Name == name })
	if i < 0 {
		t.Fatalf("%s is not ranked", name)
	}
	return rows[i]
}

func add(t *testing.T, s *review.Session, path string) error {
	_, err := s.AddRecording(t.Context(), path)
	return err
}

// tooSlowToRace leaves a test out of the short run, which has the race detector.
func tooSlowToRace(tb testing.TB) {
	tb.Helper()
	if testing.Short() {
		tb.Skip("its arithmetic is too slow under the race detector")
	}
}
