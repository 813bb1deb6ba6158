package ui

import (
	"math"
	"testing"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/fixture"
	"ictus/internal/study/interictal"
)

// spiking opens a minute with a spike on A2 every 4 s from 3 s, and one on B3 every
// 8 s from 5 s, and detects them from the Spikes tab.
func spiking(t *testing.T) *user {
	r := fixture.Seizures(60)
	for label, train := range map[string][2]float64{"A2": {3, 4}, "B3": {5, 8}} {
		for i, s := range r.Signals {
			if s.Label == label {
				r.Signals[i].At = func(at float64) float64 {
					x := math.Remainder(at-train[0], train[1]) / 0.012
					return s.At(at) - 700*math.Exp(-x*x/2)
				}
			}
		}
	}
	u := opened(t, r)
	u.menu("Spikes", "Views", "Rates")
	says(t, u.notice("rates"), "Detect the spikes")
	u.click("Detect spikes…")
	u.submit()
	return u
}

func (u *user) spikes() *interictal.Spikes {
	found, err := u.State().Spikes()
	fixture.Check(u.t, err)
	return found
}

func TestSpikeRatesLeadToTheSignal(t *testing.T) {
	u := spiking(t)
	p, f := shown[figure.Rates](u, "rates")
	top := f.Sorted()[0]
	says(t, top.Trace.Name, "A2")
	near(t, "spikes a minute", f.Spikes.Get().Rates[0].Scores[top.InMap].Value, 15, 0.01)
	u.tap(spotAt(p, 20, f.Layout(p.Bounds()).Box(0).Center().Y))
	equal(t, "selected trace", u.view().Trace, top.Trace.Name)
	near(t, "cursor", u.view().Cursor, 3, 0.01)
	if page, _ := u.page(); !page.Rates {
		t.Error("the rates are not beside the traces")
	}
}

func TestSpikesAreReviewedByKeyboard(t *testing.T) {
	u := spiking(t)
	u.press(char('J'))
	near(t, "first event", u.view().Cursor, 3, 0.01)
	u.press(char('Y'), char('R'))
	near(t, "after two verdicts", u.view().Cursor, 7, 0.01)
	events := u.spikes().Events
	equal(t, "verdicts", [3]interictal.Status{events[0].Status, events[1].Status, events[2].Status}, [3]interictal.Status{interictal.Accepted, interictal.Rejected, interictal.Unreviewed})
	u.press(char('K'))
	near(t, "previous event", u.view().Cursor, 5, 0.01)

	u.press(char('L'))
	_, f := shown[figure.Event](u, "event")
	equal(t, "spikes like the one on B3", len(f.Queue.Get().Events), 7)

	u.menu("Spikes", "Detect…")
	u.fill("Threshold", "4")
	u.refused("takes no threshold")
	u.fill("Threshold", "0")
	u.fill("From, to (s)", "0", "50")
	u.submit()
	equal(t, "verdict after a new detection", u.spikes().Events[1].Status, interictal.Rejected)
	u.restart()
	u.openFile(u.path("a.edf"))
	equal(t, "verdict after a restart", u.spikes().Events[0].Status, interictal.Accepted)
}

func TestTheRatesSayWhetherSeizuresCount(t *testing.T) {
	u := spiking(t)
	u.mark(casefile.Onset, 50, 50)
	says(t, u.notice("rates"), "The marked seizure is left out")
	equal(t, "events before the margin", len(u.spikes().Events), 15)
	u.rightClick(spotAt(u.plot("rates"), 100, 40), "Leave out marked seizures")
	says(t, u.notice("rates"), "The marked seizure is counted")
	equal(t, "events in all", len(u.spikes().Events), 22)

	u.must(u.Session.SetSpikeSensitivity(-3))
	says(t, words(u.work.pane(resultsPane).content), "Sensitivity −3")
	u.rightClick(spotAt(u.plot("rates"), 100, 40), "Default sensitivity")
	equal(t, "the sensitivity", u.spikes().Recipe.Sensitivity, 0)
}

func TestSSnapsToThePeak(t *testing.T) {
	u := spiking(t)
	u.tap(u.at(7.04, "A1-A2"))
	u.press(char('S'))
	marks := u.marks(casefile.Spike)
	equal(t, "spike marks", len(marks), 1)
	near(t, "the mark", marks[0].From, 7, 0.008)
	equal(t, "events", len(u.spikes().Events), 22)
}

func TestTypesAreNamedAndMerged(t *testing.T) {
	u := spiking(t)
	u.menu("Spikes", "Views", "Types")
	p, f := shown[figure.Types](u, "types")
	equal(t, "types", len(f.Averages.Get().All), 2)
	row := func(i int) spot { return spotAt(p, 120, f.Layout(p.Bounds()).Box(i).Center().Y) }
	u.rightClick(row(0), "Name Type 1…")
	u.fill("Name", "=mesial")
	u.submit()
	u.rightClick(row(1), "Merge it into", "=mesial")
	_, f = shown[figure.Types](u, "types")
	equal(t, "merged type", f.Averages.Get().All[0].Title(), "=mesial")
	equal(t, "its spikes", f.Averages.Get().All[0].Count, 22)

	u.rightClick(row(0), "Split it in two")
	u.menu("Spikes", "Views", "Average")
	_, average := shown[figure.TypeAverage](u, "average")
	equal(t, "spikes of the larger half", average.Featured().Count, 15)
	near(t, "amplitude", average.Featured().Amplitude, 700, 100)
	u.menu("Spikes", "Views", "Scalp")
	says(t, u.notice("scalp"), "No scalp EEG")
}

func TestTickedContactsAreResected(t *testing.T) {
	u := marked(t)
	u.menu("File", "Resection", "Tick the contacts concerned…")
	u.click("1", "OK")
	_, f := shown[figure.Ranking](u, "ranking")
	for _, row := range f.Sorted() {
		inside, known := f.Resection.Get().Includes(row.Trace)
		equal(t, row.Trace.Name+" is inside", inside && known, row.Trace.Name == "A1-A2")
	}
}
