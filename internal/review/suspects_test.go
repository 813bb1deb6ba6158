package review_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/review"
	"ictus/internal/signals/artefact"
	"ictus/internal/signals/artefact/artefacttest"
	"ictus/internal/study/onset"
)

// openSeizure opens a seizure that is held in memory, and marks it.
func openSeizure(t *testing.T, z artefacttest.Seizure) *review.Session {
	t.Helper()
	s := open(t, z.Write(t, filepath.Join(t.TempDir(), "seizure")))
	place(t, s, casefile.Onset, z.Onset, z.Onset)
	place(t, s, casefile.Baseline, z.Baseline.From, z.Baseline.To)
	return s
}

// dirtyPT01 has an artefact of some µV on MLT4, outside the onset zone, for 10 s from the onset.
func dirtyPT01(t *testing.T, planting string, microvolts float64) *review.Session {
	t.Helper()
	z := artefacttest.PT01(t)
	return openSeizure(t, z.Plant(artefacttest.Named(planting), microvolts, span(z.Onset, z.Onset+10), 1, z.Channel("MLT4")))
}

func warningsOf(t *testing.T, s *review.Session) string {
	t.Helper()
	return strings.Join(ranking(t, s).Warnings(), " ")
}

func TestMuscleIsNoFindingUntilItIsKept(t *testing.T) {
	s := dirtyPT01(t, "tonic muscle", 150)
	first := ranking(t, s).Sorted(onset.T.Sort(), false)[0]
	if first.Trace.Name != "MLT3-MLT4" || first.Suspect.Reason != artefact.Muscle || !first.Score(onset.T).Withheld {
		t.Fatalf("the first row is %s, with %+v", first.Trace.Name, first.Score(onset.T))
	}
	for _, m := range onset.Measures {
		if first.Score(m).StandsOut {
			t.Errorf("its %s stands out", m.Noun)
		}
	}
	if top := row(t, s, "PD2-PD3").Value(onset.EI); top != 1 {
		t.Errorf("the muscle lowers the highest true EI to %g", top)
	}
	if focus, warnings := s.State().Focus(), warningsOf(t, s); focus != "AD1-AD2" || !strings.Contains(warnings, "muscle on MLT3-MLT4") {
		t.Errorf("the focus is %s, and the warnings are %q", focus, warnings)
	}
	robustness := await(t, s, (*review.State).Robustness)
	if onTop, _ := robustness.Count(first.InMap, 0.05); onTop > 0 {
		t.Errorf("the muscle is on top in %d variants", onTop)
	}
	summary := await(t, s, (*review.State).Summary)
	if verdict := summary.Verdict(); strings.Contains(verdict, "MLT") || !strings.Contains(strings.Join(summary.Warnings, " "), "MLT3-MLT4 (muscle)") {
		t.Errorf("the summary says %q, with the notes %q", verdict, summary.Warnings)
	}

	check(t, s.KeepSuspect(review.Suspect{Trace: first.Trace, Suspicion: first.Suspect}, true))
	check(t, s.RenameChannels(map[string]string{"MLT3": "T3a3", "MLT4": "T3a4"}))
	if kept := row(t, s, "T3a3-T3a4"); !kept.Score(onset.T).StandsOut || kept.Suspect.Tag() != "muscle, kept" {
		t.Errorf("once kept and renamed it has %+v", kept.Score(onset.T))
	}
}

func TestAnExclusionHoldsForOneSeizureOrForGood(t *testing.T) {
	s := dirtyPT01(t, "irregular pops", 800)
	_ = ranking(t, s)
	s.SelectTrace("MLT3-MLT4")
	suspect, _ := s.State().SelectedSuspect()
	if suspect.Reason != artefact.Pop || suspect.AtFault() != "MLT4" || suspect.Evidence == "" || !suspect.Span.Overlaps(span(10, 13)) {
		t.Fatalf("the suspect is %+v", suspect)
	}
	isRanked := func() bool {
		return slices.ContainsFunc(ranking(t, s).Rows(), func(r onset.Row) bool { return r.Trace.Name == "MLT3-MLT4" })
	}
	check(t, s.Exclude(suspect.AtFault(), true))
	if isRanked() || len(s.State().Recording().Bad) > 0 || !strings.Contains(warningsOf(t, s), "Excluded from this seizure: MLT4.") {
		t.Errorf("after the exclusion the warnings are %q, and %v are bad", warningsOf(t, s), s.State().Recording().Bad)
	}
	check(t, s.Exclude("MLT4", false))
	if !isRanked() {
		t.Error("it is not included again")
	}
	check(t, s.ExcludeForGood(suspect.Contacts()))
	if isRanked() || !slices.Equal(s.State().Recording().Bad, []string{"MLT4"}) {
		t.Errorf("after an exclusion for good, %v are bad", s.State().Recording().Bad)
	}
}

func TestAMarkedArtefactClearsItsSuspect(t *testing.T) {
	z := artefacttest.PT01(t)
	s := openSeizure(t, z.Plant(artefacttest.Named("irregular pops"), 800, span(1, 2), 1, z.Channel("AD1")))
	if !row(t, s, "AD1-AD2").Suspect.IsOpen() {
		t.Fatal("pops in the baseline are not named")
	}
	place(t, s, casefile.Bad, 0.5, 3)
	if r := row(t, s, "AD1-AD2"); r.Suspect.Reason != "" || !r.Score(onset.T).StandsOut {
		t.Errorf("once they are marked it has %+v", r.Score(onset.T))
	}
}

func TestLineNoiseIsRemoved(t *testing.T) {
	clean, s := openSeizure(t, artefacttest.PT01(t)), dirtyPT01(t, "60 Hz", 200)
	for _, want := range ranking(t, clean).Rows() {
		got := row(t, s, want.Trace.Name)
		if math.Abs(got.Value(onset.T)-want.Value(onset.T)) > 0.5 || math.Abs(got.Value(onset.EI)-want.Value(onset.EI)) > 0.05 {
			t.Errorf("%s has t %g and EI %g, and without the noise %g and %g",
				want.Trace.Name, got.Value(onset.T), got.Value(onset.EI), want.Value(onset.T), want.Value(onset.EI))
		}
	}
	if warnings := warningsOf(t, s); !strings.Contains(warnings, "Removed before the analysis: line noise on MLT3-MLT4") {
		t.Errorf("the warnings are %q", warnings)
	}
}

func TestRealLeadersAreRarelyAccused(t *testing.T) {
	tooSlowToRace(t)
	leaders, accused := 0, 0
	for _, z := range append(artefacttest.Kramer(t), artefacttest.PT01(t)) {
		for _, r := range ranking(t, openSeizure(t, z)).Sorted(onset.T.Sort(), false)[:10] {
			leaders++
			if r.Suspect.IsOpen() {
				accused++
				t.Logf("%s, %s: %s", z.Name, r.Trace.Name, r.Suspect.Evidence)
			}
		}
	}
	t.Logf("%d of %d leading channels are accused", accused, leaders)
	if 100*accused > 5*leaders {
		t.Error("that is over 5 %")
	}
}

func TestLookingChangesNoResult(t *testing.T) {
	s := openSeizure(t, artefacttest.PT01(t))
	before := ranking(t, s)
	check(t, s.SetMontage(eeg.Recorded))
	s.GoTo(17)
	s.SelectTrace("AD2-AD3")
	after := ranking(t, s)
	if after.Map != before.Map || after.EI != before.EI || after.Recruitments != before.Recruitments || after.Latency != 0 {
		t.Errorf("another montage and a click give other results, at the latency %d", after.Latency)
	}
	if shown := s.State().View.Trace; shown != "AD2" || s.State().AnalysedTrace(shown) != "AD2-AD3" {
		t.Errorf("the row AD2-AD3 selects %q", shown)
	}
	s.StepLatency(2)
	if r := ranking(t, s); r.Map.Inputs.Latencies[r.Latency] != 4 || s.State().View.Cursor != 14 {
		t.Errorf("two steps lead to the latency %d, and the cursor to %g s", r.Latency, s.State().View.Cursor)
	}
	check(t, s.SetAnalysisMontage(eeg.Average))
	if montage := ranking(t, s).Montage(); montage != eeg.Average {
		t.Errorf("the results are in the %s montage", montage)
	}
}
