package ui

import (
	"testing"

	"ictus/internal/figure"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

func TestAClickAsksWhetherWeWouldSeeIt(t *testing.T) {
	u := onDemo(t)
	u.menu("Analysis", "Simulate a source", "Would we see it?")
	says(t, u.notice("probe"), string(sources.NeedPosition))
	p, f := shown[figure.Simulation](u, "probe")
	middle := f.Layout(p.Bounds()).Brain.Center()
	u.tap(spotAt(p, middle.X, middle.Y))
	_, f = shown[figure.Simulation](u, "probe")
	answer := f.Result.Get()
	if answer == nil {
		t.Fatal(u.notice("probe"))
	}
	equal(t, "the patch's seed", answer.Truth.Patch.Centre, u.view().Position.Vec())
	says(t, answer.Region, "Left") // the side that faces the camera
	says(t, f.Caption(), "A simulation, not the patient's signals")

	u.menu("Analysis", "Simulate a source", "Area", "20 cm²")
	_, f = shown[figure.Simulation](u, "probe")
	near(t, "the area", f.Result.Get().Truth.Source.AreaCM2, 20, 0.1)
	u.picture("probe")
}

func TestTheSimulatorAsksForContactsBeforeAPlace(t *testing.T) {
	says(t, unmarked(t).notice("probe"), string(imaging.NeedContacts), "Load contacts")
}
