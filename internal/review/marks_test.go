package review_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
)

func TestMarksAreOrderedClampedAndChecked(t *testing.T) {
	s := marked(t)
	place(t, s, casefile.Bad, 99, 50.00004)
	place(t, s, casefile.Onset, 31, 40)
	place(t, s, casefile.End, 45, 45)
	check(t, s.DeleteMark(place(t, s, casefile.Note, 5, 5)))
	before := s.State()
	refused(t, s.PlaceMark(casefile.Mark{Kind: casefile.End, Span: span(20, 20)}), "end must come after its onset")
	refused(t, s.MoveMark(before.Seizure().Onset.ID, span(46, 46)), "end must come after its onset")
	refused(t, s.PlaceMark(casefile.Mark{Kind: casefile.Baseline, Span: span(3, 3)}), "needs a length")
	refused(t, s.PlaceMark(casefile.Mark{Kind: casefile.Note, Span: span(math.NaN(), 3)}), "must be numbers")
	refused(t, s.MoveMark(999, span(1, 1)), "no longer exists")
	refused(t, s.Configure("band", func(set *casefile.Settings) { set.Band.Low = 500 }), "band")
	if s.State() != before {
		t.Error("a refused edit changed the state")
	}
	var got []eeg.Span
	for _, m := range s.State().RecordingMarks() {
		got = append(got, m.Span)
	}
	if diff := cmp.Diff([]eeg.Span{span(2, 22), span(31, 31), span(45, 45), span(50, 60)}, got); diff != "" {
		t.Error(diff)
	}
}

func TestSeveralSeizuresAndRecordings(t *testing.T) {
	dir := t.TempDir()
	s := open(t, fixture.Seizures(240, 30, 200).Write(t, filepath.Join(dir, "a.edf")))
	place(t, s, casefile.Onset, 30, 30)
	place(t, s, casefile.Onset, 200, 200)
	place(t, s, casefile.Baseline, 170, 190)
	other := fixture.Seizures(60, 25).Write(t, filepath.Join(dir, "b.edf"))
	check(t, add(t, s, other))
	refused(t, add(t, s, other), "already in this case")
	place(t, s, casefile.Onset, 25, 25)
	seizures := s.State().Seizures
	if len(seizures) != 3 || len(s.State().RecordingMarks()) != 1 {
		t.Fatalf("the seizures are %+v", seizures)
	}
	for i, onset := range []float64{30, 200, 25} {
		s.ShowSeizure(seizures[i].ID)
		st := s.State()
		x, err := review.Await(s, index)
		check(t, err)
		if !st.View.Traces.Page().Contains(onset) || (st.Seizure().Baseline != nil) != (i == 1) || !(math.Abs(x.Detections[0]-onset) < 1) {
			t.Errorf("seizure %d shows %v, and is detected at %g s", i+1, st.View.Traces.Page(), x.Detections[0])
		}
	}
	refused(t, s.RenameSeizure(seizures[0].ID, "Seizure 2"), "name of its own")
	check(t, s.RemoveRecording(seizures[2].Recording))
	check(t, s.DeleteSeizure(seizures[0].ID))
	if st := s.State(); len(st.Marks) != 2 || st.Seizure().ID != seizures[1].ID || st.Seizure().Name != "Seizure 1" {
		t.Errorf("%q is selected, with the marks %+v", st.Seizure().Name, st.Marks)
	}
	refused(t, s.RemoveRecording(seizures[0].Recording), "at least one recording")
}

func TestAGestureIsOneStepOfTheHistory(t *testing.T) {
	s := marked(t)
	before := s.State().Content
	s.BeginGesture()
	for at := 31.0; at <= 35; at++ {
		check(t, s.MoveMark(s.State().Seizure().Onset.ID, span(at, at)))
	}
	s.EndGesture()
	after := s.State().Content
	s.GoTo(50)
	if name := s.Undo(); name != "move mark" || !cmp.Equal(before, s.State().Content) || s.State().View.Cursor != 50 {
		t.Errorf("undoing %q: %s", name, cmp.Diff(before, s.State().Content))
	}
	if undo, redo := s.History(); undo != "mark baseline" || redo != "move mark" {
		t.Errorf("the history is %q, %q", undo, redo)
	}
	if s.Redo(); !cmp.Equal(after, s.State().Content) || s.State().Seizure().Onset.From != 35 {
		t.Error(cmp.Diff(after, s.State().Content))
	}
	s.Undo()
	place(t, s, casefile.Note, 1, 1)
	if s.Redo() != "" {
		t.Error("an edit left something to redo")
	}
}

func TestSteppingThroughMarksAndAnnotations(t *testing.T) {
	r := fixture.Seizures(60)
	r.Annotations = []eeg.Annotation{{Onset: 40, Text: "button"}}
	s := open(t, r.Write(t, filepath.Join(t.TempDir(), "a.edf")))
	place(t, s, casefile.Note, 55, 55)
	place(t, s, casefile.Spike, 0, 0)
	var got []float64
	for _, forward := range []bool{true, false} {
		for s.StepEvent(forward) {
			got = append(got, s.State().View.Cursor)
		}
	}
	if diff := cmp.Diff([]float64{0, 40, 55, 40, 0}, got); diff != "" {
		t.Error(diff)
	}
}
