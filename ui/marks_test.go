package ui

import (
	"math"
	"testing"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/fixture"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

func TestMarkingBringsTheResults(t *testing.T) {
	u := unmarked(t)
	u.press(plain(fyne.KeyRight), plain(fyne.KeyRight), shift(fyne.KeyRight))
	u.tap(u.at(30, "A1-A2"))
	u.press(char('o'))
	u.wantMark(casefile.Onset, 30, 30)
	u.press(plain(fyne.KeyHome), char('b'))
	says(t, u.status.message.Text(), "Drag across the baseline")
	u.drag(u.at(0.5, "A2-A3"), u.at(9.5, "B1-B2"))
	u.wantMark(casefile.Baseline, 0.5, 9.5)

	rows := u.ranked()
	if best := rows[0]; best.Trace.Name != "A1-A2" || !(best.Score(onset.T).Detail < 0.001) || best.Value(onset.EI) != 1 {
		t.Errorf("%s leads with p %g and EI %g, want A1-A2, significant, with 1", best.Trace.Name, best.Score(onset.T).Detail, best.Value(onset.EI))
	}
	near(t, "the lead of A1 over B1", u.result("B1-B2").Score(onset.EI).Detail-rows[0].Score(onset.EI).Detail, 4, 0.5)
	_, tf := shown[figure.TimeFreq](u, "timefreq")
	says(t, tf.Caption(), "A1-A2", "against the baseline")
	if f, _ := u.page(); f.Results.Ranking().Map == nil {
		t.Error("the traces have no bars of t")
	}
	equal(t, "the tool", u.Tool, "")
}

func TestEmptyViewsSayWhatTheyNeed(t *testing.T) {
	u := unmarked(t)
	says(t, u.notice("brain"), string(imaging.NeedContacts))
	for _, name := range []string{"ratio", "latencies", "ranking"} {
		says(t, u.notice(name), string(onset.NeedOnset))
	}
	u.turnTo(25, 10)
	u.clickIn(u.plot("ranking"), "Mark onset")
	u.tap(u.at(30, "A1-A2"))
	u.wantMark(casefile.Onset, 30, 30)

	says(t, u.notice("ranking"), string(onset.NeedBaseline))
	says(t, u.notice("latencies"), string(onset.NeedBaseline))
	u.clickIn(u.plot("latencies"), "Mark baseline")
	u.drag(u.onOverview(2), u.onOverview(22))
	u.wantMark(casefile.Baseline, 2, 22)
	for _, name := range []string{"ratio", "latencies", "ranking"} {
		equal(t, "the notice of "+name, u.notice(name), "")
	}

	u.clickIn(u.plot("brain"), "Load contacts")
	says(t, u.dialogText(), "Load contact positions")
}

func TestEscapePutsTheToolAway(t *testing.T) {
	u := unmarked(t)
	u.press(char('b'), plain(fyne.KeyEscape))
	u.drag(u.at(1, "A1-A2"), u.at(9, "A1-A2"))
	equal(t, "the marks", len(u.State().Marks), 0)
}

func TestADragIsOneStepOfTheHistory(t *testing.T) {
	u := marked(t)
	before := u.result("A1-A2").Value(onset.T)
	u.drag(u.at(30, "A2-A3"), u.at(28, "B1-B2"))
	u.wantMark(casefile.Onset, 28, 28)
	after := u.result("A1-A2").Value(onset.T)
	if math.Abs(after-before) < 0.5 {
		t.Errorf("t was %g, and is %g with the onset 2 s early", before, after)
	}
	u.press(control(fyne.KeyZ))
	u.wantMark(casefile.Onset, 30, 30)
	u.wantMark(casefile.Baseline, 2, 22)
	equal(t, "t after undo", u.result("A1-A2").Value(onset.T), before)
	u.press(control(fyne.KeyY))
	u.wantMark(casefile.Onset, 28, 28)
	equal(t, "t after redo", u.result("A1-A2").Value(onset.T), after)
}

func TestAStretchMovesByItsEndsOrItsFlag(t *testing.T) {
	u := marked(t)
	u.turnTo(0, 30)
	u.drag(u.at(22, "A1-A2"), u.at(18, "A1-A2"))
	u.wantMark(casefile.Baseline, 2, 18)
	u.drag(u.at(2, "A1-A2"), u.at(4, "A1-A2"))
	u.wantMark(casefile.Baseline, 4, 18)
	f, l := u.page()
	for _, flag := range f.Flags(l) {
		if flag.Event.Kind == casefile.Baseline {
			from := spot{u.plot("traces"), flag.Box.Center()}
			u.drag(from, from.moved(l.X(3)-l.X(0), 0))
		}
	}
	u.wantMark(casefile.Baseline, 7, 21)

	u.rightClick(u.at(7, "A1-A2"), "Edit baseline")
	u.fill("From, to", "1", "soon")
	u.refused("not a number")
	u.fill("From, to", "1", "20,5")
	u.submit()
	u.wantMark(casefile.Baseline, 1, 20.5)
}

func TestAnAnnotationBecomesAMark(t *testing.T) {
	r := fixture.Seizures(60, 30)
	r.Annotations = []eeg.Annotation{{Onset: 3, Duration: 15, Text: "rest"}, {Onset: 30.25, Text: "EEG change"}}
	u := opened(t, r)
	u.rightClick(u.at(3, "A1-A2"), "Turn into baseline")
	u.wantMark(casefile.Baseline, 3, 18)
	u.clickIn(u.work.pane(casePane).content, "EEG change")
	equal(t, "the cursor", u.view().Cursor, 30.25)
	u.drag(u.at(30.25, "A1-A2"), u.at(32, "A1-A2")) // the file's own cannot be moved
	u.rightClick(u.at(30.25, "A1-A2"), "Turn into onset")
	u.wantMark(casefile.Onset, 30.25, 30.25)
	equal(t, "the best channel", u.ranked()[0].Trace.Name, "A1-A2")

	f, _ := u.page()
	equal(t, "the events on the page", len(f.Events), 2)
	u.menu("View", "The file's own annotations")
	f, _ = u.page()
	equal(t, "the events without annotations", len(f.Events), 1)
}

func TestANewRankingStartsAtItsTop(t *testing.T) {
	u := opened(t, fixture.Recording{Signals: fixture.Contacts(2, 12, 256), Segments: fixture.Seizures(60).Segments})
	u.mark(casefile.Onset, 30, 30)
	u.mark(casefile.Baseline, 2, 22)
	u.wheel(u.onTable("p", u.ranked()[0].Trace.Name), 3)
	if u.view().Results.First == 0 {
		t.Fatal("the table did not scroll")
	}
	u.mark(casefile.Onset, 31, 31)
	equal(t, "the table's first row with a new onset", u.view().Results.First, 0)
}
