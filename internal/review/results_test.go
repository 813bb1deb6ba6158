package review_test

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/onset"
)

var tMap, index = (*review.State).Map, (*review.State).EI

func TestMarksAreTheCommand(t *testing.T) {
	s := open(t, fixture.Seizures(60, 30).Write(t, filepath.Join(t.TempDir(), "a.edf")))
	if err := s.State().Map().Err; !errors.Is(err, onset.NeedOnset) {
		t.Errorf("with no mark: %v", err)
	}
	onsetID := place(t, s, casefile.Onset, 30, 30)
	if err := s.State().Map().Err; !errors.Is(err, onset.NeedBaseline) {
		t.Errorf("with no baseline: %v", err)
	}
	place(t, s, casefile.Baseline, 2, 22)
	// B1 joins after 4 s, within the 3 s that are tested at the latency of 2 s.
	first, second, quiet := row(t, s, "A1-A2"), row(t, s, "B1-B2"), row(t, s, "A3-A4")
	if !(first.Score(onset.T).Detail < 1e-6 && first.Value(onset.EI) == 1 && first.Value(onset.Delay) == 0 && math.Abs(first.Score(onset.EI).Detail) < 1) ||
		!(second.Score(onset.T).Detail > 0.05 && second.Value(onset.EI) > 0 && second.Value(onset.EI) < 0.5 && second.Value(onset.Delay) == 2 && math.Abs(second.Score(onset.EI).Detail-4) < 1) ||
		!(quiet.Score(onset.T).Detail > 0.05 && quiet.Value(onset.EI) == 0 && math.IsNaN(quiet.Value(onset.Delay))) {
		t.Errorf("got\n%+v\n%+v\n%+v", first, second, quiet)
	}
	if s.ShowLatency(6); !(row(t, s, "B1-B2").Score(onset.T).Detail < 1e-6) {
		t.Error("the ranking does not follow the cursor")
	}
	for i, kind := range review.Tables()[:3] {
		check(t, s.MoveMark(onsetID, span(31+float64(i), 0)))
		if _, err := kind.Make(s.State()); !errors.Is(err, engine.ErrStale) {
			t.Errorf("the stale %s table gave %v", kind.Name, err)
		}
		ranking(t, s)
		if table, err := kind.Make(s.State()); err != nil || table.Rows[0][0] != "A1-A2" {
			t.Errorf("the %s table is %v, %v", kind.Name, table, err)
		}
	}
}

func TestBadAndRetypedChannelsAreLeftOut(t *testing.T) {
	s := marked(t)
	check(t, s.SetBad([]string{"A2"}, true))
	check(t, s.EditChannels(map[string]casefile.ChannelEdit{"B4": {Type: eeg.EMG}}))
	r := ranking(t, s)
	for _, traces := range [][]eeg.Derivation{r.Map.Traces, r.EI.Traces} {
		if got := strings.Join(signals.Names(traces), " "); got != "A3-A4 B1-B2 B2-B3" {
			t.Errorf("analysed %s", got)
		}
	}
}

func TestBadStretchesAreLeftOut(t *testing.T) {
	s := marked(t)
	place(t, s, casefile.Baseline, 2, 12)
	want := row(t, s, "A1-A2").Value(onset.T)
	place(t, s, casefile.Baseline, 2, 44)
	if r := ranking(t, s); !(row(t, s, "A1-A2").Value(onset.T) < want/2) || !strings.Contains(strings.Join(r.Warnings(), ""), "overlaps the seizure") {
		t.Errorf("a baseline in the seizure gives the warnings %q", r.Warnings())
	}
	place(t, s, casefile.Baseline, 2, 25)
	place(t, s, casefile.Bad, 12, 25)
	if got := row(t, s, "A1-A2").Value(onset.T); got != want {
		t.Errorf("t is %g, and %g with the baseline cut by hand", got, want)
	}
	if x := await(t, s, index); !math.IsNaN(x.Values[0][x.Window(25.25)]) || math.IsNaN(x.Values[0][x.Window(25.5)]) {
		t.Error("the index does not skip just the windows that touch the bad stretch")
	}
	place(t, s, casefile.Bad, 3, 12)
	_, err := review.Await(s, tMap)
	refused(t, err, "baseline holds 1.0 s of good signal")
}

func TestDetectionsCanBeMovedAndRemoved(t *testing.T) {
	s := marked(t)
	automatic := row(t, s, "B1-B2")
	check(t, s.SetEIDetection(casefile.EditedTime{Trace: "B1-B2", Time: 36}))
	if !s.State().EI().Ready() {
		t.Error("a moved detection makes the index stale")
	}
	if got := row(t, s, "B1-B2"); got.Score(onset.EI).Detail != 6 || !got.Score(onset.EI).Edited || !(got.Value(onset.EI) < automatic.Value(onset.EI)) {
		t.Errorf("moved later: %+v", got)
	}
	check(t, s.SetEIDetection(casefile.EditedTime{Trace: "A1-A2", Removed: true}))
	if row(t, s, "A1-A2").Value(onset.EI) != 0 || row(t, s, "B1-B2").Value(onset.EI) != 1 {
		t.Error("a removed detection still counts")
	}
	check(t, s.ResetEIDetections(""))
	if got := row(t, s, "B1-B2"); got.Value(onset.EI) != automatic.Value(onset.EI) || got.Score(onset.EI).Edited {
		t.Errorf("reset: %+v", got)
	}
}

func TestTimeFrequencyMapShowsTheDischarge(t *testing.T) {
	s := marked(t)
	s.UpdateView(func(v *casefile.View) { v.Traces.Start, v.Trace = 25, "A1-A2" })
	tf := await(t, s, (*review.State).TimeFreq)
	at := slices.IndexFunc(tf.Frequencies, func(hz float64) bool { return hz >= 79 })
	dB := tf.Maps[0][at*tf.Columns:][:tf.Columns]
	if middle := tf.Columns / 2; !(slices.Max(dB[:middle-4]) < 12 && slices.Min(dB[middle+4:]) > 20) {
		t.Errorf("at most %g dB before the onset, and at least %g after", slices.Max(dB[:middle-4]), slices.Min(dB[middle+4:]))
	}
}

func TestGapsAreRespected(t *testing.T) {
	r := fixture.Seizures(0, 40)
	r.Segments = []eeg.Span{span(0, 20), span(35, 60)}
	s := open(t, r.Write(t, filepath.Join(t.TempDir(), "a.edf")))
	place(t, s, casefile.Baseline, 5, 38)
	place(t, s, casefile.Onset, 30, 30)
	for _, err := range []error{errOf(review.Await(s, tMap)), errOf(review.Await(s, index))} {
		refused(t, err, "in a gap")
	}
	place(t, s, casefile.Onset, 40, 40)
	if got := row(t, s, "A1-A2"); !(got.Score(onset.T).Detail < 1e-6 && math.Abs(got.Score(onset.EI).Detail) < 1) || await(t, s, index).Span != span(35, 60) {
		t.Errorf("after a gap: %+v", got)
	}
}

func errOf[T any](_ T, err error) error { return err }

func TestADetectionLongBeforeTheOnsetIsPointedOut(t *testing.T) {
	s := marked(t)
	check(t, s.Configure("strict", func(set *casefile.Settings) { set.Detector.Threshold = 100 }))
	if warnings := ranking(t, s).Warnings(); len(warnings) > 0 {
		t.Errorf("a well marked seizure has the warnings %q", warnings)
	}
	place(t, s, casefile.Onset, 35, 35)
	if warnings := fmt.Sprint(ranking(t, s).Warnings()); !strings.Contains(warnings, "before the onset on A1-A2, which") {
		t.Errorf("with the onset 5 s late, the warnings are %s", warnings)
	}
}
