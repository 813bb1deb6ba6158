package review_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/signals"
)

// ramp writes some seconds of a signal that rises by 1 µV a second from a level.
func ramp(t *testing.T, path, clock string, seconds, level float64) string {
	t.Helper()
	r := fixture.Recording{Signals: fixture.Contacts(1, 2, 100), Segments: []eeg.Span{{To: seconds}}}
	r.Signals[0].At = func(t float64) float64 { return level + t }
	raw := fixture.Contents(t, r.Write(t, path))
	copy(raw[176:], clock)
	fixture.Put(t, path, raw)
	return path
}

func sampleAt(t *testing.T, montaged *signals.Montaged, at float64) (float64, error) {
	rows, err := signals.Load(t.Context(), montaged.Reader(montaged.Traces[:1]), []eeg.Span{span(at, at+0.02)})
	if err != nil || len(rows[0]) == 0 {
		return math.NaN(), err
	}
	return math.Round(float64(rows[0][0])*100) / 100, nil
}

func underMarks(t *testing.T, s *review.Session) (values []float64) {
	t.Helper()
	for _, m := range s.State().Marks {
		montaged, err := s.State().MontagedOf(m.Recording)
		check(t, err)
		v, err := sampleAt(t, montaged, m.From)
		check(t, err)
		values = append(values, v)
	}
	slices.Sort(values)
	return values
}

func TestMarksKeepTheirPlacesThroughJoins(t *testing.T) {
	dir := t.TempDir()
	s := open(t, ramp(t, filepath.Join(dir, "c.edf"), "10.00.20", 10, 300))
	check(t, s.SetMontage(eeg.Recorded))
	place(t, s, casefile.Onset, 3.25, 3.25)
	check(t, add(t, s, ramp(t, filepath.Join(dir, "a.edf"), "10.00.00", 10, 100)))
	place(t, s, casefile.Baseline, 1, 9)
	// This one fills the gap but for half a second, which moves the last file.
	check(t, add(t, s, ramp(t, filepath.Join(dir, "b.edf"), "10.00.10", 9.5, 200)))
	place(t, s, casefile.Spike, 2, 2)
	check(t, s.SetBad([]string{"A2"}, true))
	c, a, b := s.State().Recordings[0].ID, s.State().Recordings[1].ID, s.State().Recordings[2].ID
	const want = "[101 202 303.25]"
	check(t, s.JoinRecordings([]int{c, a}))
	wantText(t, "with a gap", underMarks(t, s), want)
	check(t, s.SetUnit([]string{"A1"}, 1000))
	refused(t, s.JoinRecordings([]int{a, b}), "different units")
	s.Undo()
	check(t, s.JoinRecordings([]int{a, b}))
	wantText(t, "with the gap filled", underMarks(t, s), want)
	wantText(t, "segments", onScreen(t, s).Header().Segments, "[{0 29.5}]")
	wantText(t, "bad", s.State().Recording().Bad, "[A2]")

	importMarks(t, s, "c.edf.mrk", "spike\t-1\t7\t0\n")
	wantText(t, "with a part's own marks", underMarks(t, s), "[101 202 303.25 307]")
	check(t, s.Flush())
	wantText(t, "opened again", underMarks(t, open(t, s.Path)), "[101 202 303.25 307]")
	s.Undo()
	for _, recordings := range []string{"2", "3"} {
		s.Undo()
		wantText(t, "recordings", len(s.State().Recordings), recordings)
		wantText(t, "undone", underMarks(t, s), want)
	}
	check(t, add(t, s, ramp(t, filepath.Join(dir, "d.edf"), "10.00.25", 10, 400)))
	refused(t, s.JoinRecordings([]int{c, s.State().View.Recording}), "overlap")
	paths, err := review.RecordingsIn(t.Context(), dir)
	check(t, err)
	wantText(t, "recordings in the folder", len(paths), "4")
}

func TestVanishedFileLosesNoMark(t *testing.T) {
	for name, damage := range map[string]func(string) error{"vanished": os.Remove, "shrunk": func(path string) error { return os.Truncate(path, 2000) }} {
		path := ramp(t, filepath.Join(t.TempDir(), "a.edf"), "10.00.00", 60, 100)
		whole, s := fixture.Contents(t, path), open(t, path)
		check(t, s.SetMontage(eeg.Recorded))
		place(t, s, casefile.Onset, 50, 50)
		if damage(path) != nil {
			continue // Windows keeps an open file
		}
		time.Sleep(120 * time.Millisecond) // readers look at the file ten times a second
		_, err := sampleAt(t, onScreen(t, s), 50)
		refused(t, err, "restore it")
		place(t, s, casefile.Spike, 55, 55)
		s.Reconnect()
		check(t, s.Flush())
		saved, err := casefile.Load(s.Path)
		check(t, err)
		wantText(t, name, len(saved.Marks), "2")
		fixture.Put(t, path, whole)
		s.Reconnect()
		wantText(t, name, underMarks(t, s), "[150 155]")
	}
}

func TestPinsAndStretchesKeepTheirPlacesThroughAJoin(t *testing.T) {
	dir := t.TempDir()
	s := open(t, ramp(t, filepath.Join(dir, "a.edf"), "10.00.00", 30, 100))
	check(t, add(t, s, ramp(t, filepath.Join(dir, "b.edf"), "10.00.30", 30, 200)))
	a, b := s.State().Recordings[0].ID, s.State().Recordings[1].ID
	s.GoTo(15)
	_, err := s.Pin("traces", 0)
	check(t, err)
	check(t, s.ConfigureDepth(func(d *casefile.DepthStudy) { d.Stretches = map[int]eeg.Span{b: span(5, 25)} }))
	check(t, s.JoinRecordings([]int{a, b}))
	s.GoTo(0)
	check(t, s.ShowPin(s.State().Pins[0]))
	st := s.State()
	wantText(t, "cursor, page and stretch", fmt.Sprint(st.View.Cursor, st.View.Traces.Start, st.DepthStretch(a)), "45 42 {35 55}")
	s.Undo()
	wantText(t, "the pin's cursor after an undo", s.State().Pins[0].View.Cursor, "15")
}
