package ui

import (
	"testing"

	"ictus/internal/figure"
	"ictus/internal/fixture"
)

func TestAScalpRhythmLeadsToTheSignal(t *testing.T) {
	u := start(t)
	u.openFile(fixture.SharedCopy(t, "scalp/seizure.edf"))
	u.click("Mark them")
	u.click("Show the scalp's rhythm")
	p, f := shown[figure.Rhythms](u, "rhythm")
	says(t, f.Result.Get().Findings()[0], "right-sided")
	says(t, u.notice("rhythm"), "no baseline")
	u.tap(spotAt(p, p.Bounds().W-20, p.Bounds().H/2))
	near(t, "the cursor", u.view().Cursor, 10, 1)
	says(t, u.view().Trace, "T10")
}
