package review_test

import (
	"context"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/internal/measure"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/internal/study/summary"
)

var summaryOf = (*review.State).Summary

// threeSeizures opens and marks a recording whose seizures start on A1 and reach B1.
func threeSeizures(t *testing.T) *review.Session {
	t.Helper()
	onsets := []float64{30, 90, 150}
	s := open(t, fixture.Seizures(180, onsets...).Write(t, filepath.Join(t.TempDir(), "a.edf")))
	for _, onset := range onsets {
		check(t, s.AddSeizure())
		place(t, s, casefile.Onset, onset, onset)
		place(t, s, casefile.Baseline, onset-28, onset-8)
	}
	return s
}

func TestSummaryIsTheMedianOfWhatEachSeizureShows(t *testing.T) {
	s := threeSeizures(t)
	shown := await(t, s, (*review.State).Map)
	result := await(t, s, summaryOf)
	if now := s.State().Map(); now.Pending || now.Value != shown {
		t.Error("the summary disturbed the map on screen")
	}
	if want := []*measure.Measure{onset.T, onset.Recruited, onset.EI, onset.Delay}; result.Seizures != 3 || !slices.Equal(result.Computed, want) {
		t.Fatalf("it claims %v of %d seizures", result.Computed, result.Seizures)
	}
	var each []float64
	for _, z := range s.State().Seizures {
		s.ShowSeizure(z.ID)
		each = append(each, row(t, s, "A1-A2").Value(onset.T))
	}
	slices.Sort(each)
	a, b := result.Rows[0], result.Rows[1]
	if a.Name() != "A" || a.Channel() != "A1-A2" || a.Cells[onset.T].Value != each[1] || a.Agree != 4 || a.Of != 4 {
		t.Errorf("the first row is %s with t %g and %d of %d; the seizures have %v", a.Name(), a.Cells[onset.T].Value, a.Agree, a.Of, each)
	}
	if delay := b.Cells[onset.Delay]; delay.SinglesOut || delay.Value < 2 || delay.Value > 4 || b.Cells[onset.T].SinglesOut {
		t.Errorf("B follows 4 s later, and has the delay %g", delay.Value)
	}
	if !math.IsNaN(a.Cells[interictal.SpikeRate].Value) || strings.Contains(result.Verdict(), "spike") {
		t.Errorf("spikes were never sought: %s", result.Verdict())
	}
	check(t, s.Propose("A", true))
	if now := s.State().Summary(); now.Pending || now.Value != result {
		t.Error("a tick recomputed the summary")
	}
}

func TestSummarySaysWhatIsMissingAndFollowsEdits(t *testing.T) {
	s := threeSeizures(t)
	await(t, s, summaryOf)
	check(t, s.DeleteMark(s.State().Seizure().Baseline.ID))
	result := await(t, s, summaryOf)
	cells := result.Rows[0].Cells
	if len(cells[onset.T].Evidence) != 2 || len(cells[onset.EI].Evidence) != 3 || !strings.Contains(strings.Join(result.Notes, ""), "Seizure 3: no t or delay") {
		t.Errorf("with a baseline gone, t is of %d seizures and the notes are %q", len(cells[onset.T].Evidence), result.Notes)
	}
	check(t, s.SetBad([]string{"A1"}, true))
	if top := await(t, s, summaryOf).Rows[0]; top.Name() != "B" {
		t.Errorf("with A1 bad, %s leads on %s", top.Name(), top.Channel())
	}
	_, err := review.Await(open(t, fixture.Seizures(5).Write(t, filepath.Join(t.TempDir(), "b.edf"))), summaryOf)
	refused(t, err, "Mark the seizure's onset")
}

func TestPinsAreOrderedSavedAndRestored(t *testing.T) {
	s := threeSeizures(t)
	s.ShowSeizure(s.State().Seizures[0].ID)
	s.SelectTrace("B1-B2")
	pinned := s.State().View
	first, err := s.Pin("traces", 0)
	check(t, err)
	s.ShowSeizure(s.State().Seizures[2].ID)
	check(t, s.SetMontage(eeg.Average))
	second, err := s.Pin("ranking", 0)
	check(t, err)
	check(t, s.CaptionPin(first, " A′1 <&> é "))
	check(t, s.MovePin(second, -5))
	check(t, s.Close())

	s = open(t, s.Path)
	pins := s.State().Pins
	if len(pins) != 2 || pins[0].ID != second || pins[1].Caption != "A′1 <&> é" {
		t.Fatalf("the tray holds %v", pins)
	}
	check(t, s.ShowPin(pins[1]))
	if diff := cmp.Diff(pinned, s.State().View); diff != "" || s.State().Settings.Montage != eeg.Bipolar {
		t.Errorf("in the %s montage, the view differs: %s", s.State().Settings.Montage, diff)
	}
	check(t, s.DeleteSeizure(pins[0].View.Seizure))
	refused(t, s.ShowPin(pins[0]), "no longer in the case")
	check(t, s.RemovePin(first))
	if s.Undo(); len(s.State().Pins) != 2 {
		t.Error("undo did not bring the pin back")
	}
}

func TestAForkBorrowsResultsAndEndsWithItsContext(t *testing.T) {
	s := threeSeizures(t)
	shown := await(t, s, (*review.State).Map)
	ctx, cancel := context.WithCancel(t.Context())
	aside := s.State().ReadOnlyFork(ctx)
	if borrowed := aside.State().Map(); borrowed.Pending || borrowed.Value != shown {
		t.Error("a known map is computed again")
	}
	refused(t, aside.SetLabel("other", false), "only to be looked at")
	cancel()
	aside.ShowSeizure(s.State().Seizures[0].ID)
	_, err := review.Await(aside, (*review.State).Map)
	refused(t, err, "canceled")
	if s.State().View.Seizure == aside.State().View.Seizure {
		t.Error("the window's view followed")
	}
}

func (r *resting) testSummary(t *testing.T) {
	rows := await(t, r.Session, summaryOf).Rows
	i := slices.IndexFunc(rows, func(p summary.Row) bool { return p.Region == "Left hippocampus" })
	rate, sources := rows[i].Cells[interictal.SpikeRate], rows[i].Cells[summary.SpikeSources]
	if planted := float64(len(r.truth[mesial].Times)) / 4; math.Abs(rate.Value-planted) > 0.1*planted || !rate.SinglesOut || rows[i].Cells[onset.EI].SinglesOut {
		t.Errorf("the hippocampus has %g spikes a minute and no seizure; its row says %g", planted, rate.Value)
	}
	if !sources.SinglesOut || sources.Best().Item != r.typeOf(t, mesial) {
		t.Errorf("its sources are %s", rows[i].Text(summary.SpikeSources))
	}
}
