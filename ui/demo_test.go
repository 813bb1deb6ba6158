package ui

import (
	"encoding/json"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/figure"
	"ictus/internal/fixture"
	"ictus/internal/simulation/demo"
	"ictus/internal/simulation/demo/demotest"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

// onDemo opens a copy of the demo that was simulated before.
func onDemo(t *testing.T) *user {
	t.Helper()
	u := beforeDemo(t)
	demotest.Install(t)
	u.click("Try the simulated demo")
	return u
}

func beforeDemo(t *testing.T) *user {
	t.Helper()
	if testing.Short() {
		t.Skip("the demo takes some seconds to simulate and analyse")
	}
	return start(t)
}

func TestTheDemoOpensWithResults(t *testing.T) {
	u := beforeDemo(t)
	u.click("Try the simulated demo")
	says(t, u.Window.Title(), figure.Simulated)
	says(t, words(u.work.toolbar.content), figure.Simulated)
	best := u.ranked()[0]
	if !(best.Score(onset.T).Detail < 0.05) {
		t.Errorf("the best channel, %s, has p %g", best.Trace.Name, best.Score(onset.T).Detail)
	}
	u.onBrain(best.Trace.Name) // fails unless it is to be seen
}

func TestTheSecondDemoOpensAsSimulated(t *testing.T) {
	u := beforeDemo(t)
	u.click("Try the simulated demo with artefacts")
	says(t, u.Window.Title(), "Demo 2")
	says(t, u.Window.Title(), figure.Simulated)
	u.menu("File", "Close the case")
	u.menu("File", "Open the demo with artefacts")
	says(t, u.Window.Title(), "Demo 2")
}

func TestTheLeaderLocalizesToTheUnsampledOperculum(t *testing.T) {
	u := onDemo(t)
	var truth demo.Truth
	fixture.Check(t, json.Unmarshal(fixture.Contents(t, filepath.Join(filepath.Dir(u.Session.Path), demo.TruthName)), &truth))
	u.press(char('I'))
	u.submit()

	// The ictal cards are those on which a discharge starts.
	_, cards := shown[figure.Cards](u, "cards")
	for _, n := range cards.Order {
		if math.IsNaN(cards.Result.Get().Descriptions[n-1].Start) {
			break
		}
		u.press(char('.'), char('T'))
	}
	equal(t, "the number of ticks", len(u.State().Ticked()), len(truth.Sources))
	u.press(control(fyne.KeyZ))
	equal(t, "the number after an undo", len(u.State().Ticked()), len(truth.Sources)-1)
	u.press(control(fyne.KeyY))

	u.clickIn(u.work.pane(resultsPane).content, "Fill the window")
	p, cards := shown[figure.Cards](u, "cards")
	if l := cards.Layout(p.Bounds()); !l.Rows.Shows(slices.Index(cards.Order, cards.Selected) / l.Columns) {
		t.Error("a wider pane lost the selected card")
	}
	u.press(plain(fyne.KeyEscape))

	_, graph := shown[figure.Graph](u, "graph")
	_, sources := shown[figure.Sources](u, "sources")
	leader, at := sources.Findings()[0], truth.Sources[0].Position
	equal(t, "the graph's verdict", graph.Verdict(), "Leader: "+components.ComponentName(leader.Component))
	for method, found := range map[string]r3.Vec{"the dipole": leader.Dipole.Position, "sLORETA's peak": leader.Map.Position} {
		miss := r3.Norm(r3.Sub(found, r3.Vec{X: at[0], Y: at[1], Z: at[2]}))
		t.Logf("%s is %.1f mm from the source", method, miss)
		near(t, method+"'s distance from the source", miss, 0, 10)
	}
	u.wantCrosshair("with the sources shown", leader.Dipole.Position)
}

func TestPlacingAnElectrodeOnTheDemosCT(t *testing.T) {
	u := onDemo(t)
	planted := u.electrode("OF'")
	u.menu("File", "Post-implantation scan", "Simulate a CT")
	says(t, u.notice("slices"), string(imaging.NeedCheck))
	u.click("It is right", "Remove it")
	equal(t, "the contacts once removed", len(u.electrode("OF'")), 0)
	// Clicks are a little off, and the metal gives them their depth.
	u.tap(u.onSlice(coronal, planted[0]).moved(1, -1))
	u.click("Tip is here")
	u.tap(u.onSlice(coronal, planted[len(planted)-1]).moved(-1, 1))
	u.click("Entry is here")
	says(t, words(u.Window.Content()), "10 of its 10 contacts on metal")
	placed := u.electrode("OF'")
	equal(t, "the number of contacts", len(placed), len(planted))
	for i, p := range placed {
		near(t, "a contact's distance from its true place", r3.Norm(r3.Sub(p, planted[i])), 0, 1)
	}
}
