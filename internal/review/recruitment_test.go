package review_test

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/review"
	"ictus/internal/signals/artefact/artefacttest"
	"ictus/internal/study/onset"
)

// slowThenFast has spikes at 2 Hz on MLT4 from the onset, and a fast discharge on ATT1 from 8 s
// later.
func slowThenFast(t *testing.T) *review.Session {
	z := artefacttest.Seizure{Rate: 512, Baseline: span(0, 18), Onset: 30}
	for i, name := range strings.Fields("ATT1 ATT2 ATT3 ATT4 MLT1 MLT2 MLT3 MLT4") {
		background, samples := fixture.Background(uint64(i)), make([]float32, 60*512)
		for k := range samples {
			samples[k] = float32(background(float64(k) / z.Rate))
		}
		z.Channels, z.Samples = append(z.Channels, eeg.Channel{Name: name}), append(z.Samples, samples)
	}
	z = z.Plant(artefacttest.Named("spikes at 2 Hz"), 150, span(30, 55), 1, z.Channel("MLT4"))
	return openSeizure(t, z.Plant(artefacttest.Named("chirp from 90 to 35 Hz"), 300, span(38, 55), 1, z.Channel("ATT1")))
}

func TestASlowOnsetComesBeforeAFasterSpread(t *testing.T) {
	s := slowThenFast(t)
	r := ranking(t, s)
	first := r.Sorted(onset.Recruited.Sort(), false)[0]
	if first.Trace.Name != "MLT3-MLT4" || math.Abs(first.Value(onset.Recruited)) > 0.5 || first.Suspect.Reason != "" {
		t.Fatalf("%s comes first, with %+v", first.Trace.Name, first.Score(onset.Recruited))
	}
	warnings := r.Warnings()
	for _, words := range []string{"The earliest and the fastest channels differ: MLT3-MLT4", "spikes", "ATT1-ATT2"} {
		if !strings.Contains(warnings[0], words) {
			t.Errorf("the first warning lacks %q: %s", words, warnings[0])
		}
	}
	if !slices.ContainsFunc(warnings, func(w string) bool { return strings.Contains(w, "s after the onset, so it may be spread") }) {
		t.Errorf("EI does not say that it is late: %q", warnings)
	}
	if summary := await(t, s, (*review.State).Summary); summary.Rows[0].Electrode != "MLT" {
		t.Errorf("the summary says: %s", summary.Verdict())
	}
}

func TestARecruitmentCanBeMovedAndRemoved(t *testing.T) {
	s := slowThenFast(t)
	check(t, s.SetRecruitment(casefile.EditedTime{Trace: "ATT1-ATT2", Time: 27.1}))
	if got := row(t, s, "ATT1-ATT2").Score(onset.Recruited); got.Value != -3 || got.Rank != 1 || !got.Edited {
		t.Errorf("moved to 27.1 s it has %+v", got)
	}
	check(t, s.SetRecruitment(casefile.EditedTime{Trace: "ATT1-ATT2", Removed: true}))
	if got := row(t, s, "ATT1-ATT2").Score(onset.Recruited); !got.Never || got.Rank != 0 {
		t.Errorf("removed it has %+v", got)
	}
	check(t, s.ResetRecruitments(""))
	if got := row(t, s, "ATT1-ATT2").Score(onset.Recruited); math.Abs(got.Value-8) > 0.5 || got.Edited {
		t.Errorf("reset it has %+v", got)
	}
}

func TestLatenciesBeforeTheOnsetAndAChosenWindow(t *testing.T) {
	s := open(t, fixture.Seizures(60, 30).Write(t, filepath.Join(t.TempDir(), "a.edf")))
	place(t, s, casefile.Onset, 34, 34) // 4 s late
	place(t, s, casefile.Baseline, 2, 22)
	check(t, s.Configure("", func(set *casefile.Settings) { set.FirstLatency, set.WindowSeconds = -7, 2 }))
	r := ranking(t, s)
	if latencies := r.Map.Inputs.Latencies; latencies[0] != -6 || latencies[r.Latency] != 0 || r.Map.Title(0) != "t at −6 to −4 s" {
		t.Errorf("the latencies are %v, the shown one is %d, and the first is %q", latencies, r.Latency, r.Map.Title(0))
	}
	if a, b := row(t, s, "A1-A2").Value(onset.Delay), row(t, s, "B1-B2").Value(onset.Delay); a != -4 || b != 0 {
		t.Errorf("the delays are %g and %g s", a, b)
	}
	fixture.Refused(t, s.Configure("", func(set *casefile.Settings) { set.WindowSeconds = 0.5 }), "2")
}

func TestConnectivityEIIsComputedOnlyWhenAskedFor(t *testing.T) {
	s := openSeizure(t, artefacttest.PT01(t))
	if ranking(t, s).Of(onset.CEI) != nil {
		t.Error("it is computed unasked")
	}
	s.UpdateView(func(v *casefile.View) { v.Results.Slow = true })
	for i, r := range ranking(t, s).Sorted(onset.CEI.Sort(), false) {
		if outside := strings.HasPrefix(r.Trace.Name, "MLT"); outside != (i >= 7) || (i == 0 && r.Value(onset.CEI) != 1) {
			t.Errorf("%s is number %d, with %g", r.Trace.Name, i+1, r.Value(onset.CEI))
		}
	}
}

func TestScalpChannelsAreNotRanked(t *testing.T) {
	s := open(t, fixture.SharedCopy(t, "scalp/seizure.edf"))
	place(t, s, casefile.Onset, 20, 20)
	place(t, s, casefile.Baseline, 150, 170)
	if r, err := s.State().Ranking(); !r.Empty() || !errors.Is(err, onset.NeedIntracranial) {
		t.Errorf("the ranking has %d rows, and the error %v", len(r.Rows()), err)
	}
}
