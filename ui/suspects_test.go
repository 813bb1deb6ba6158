package ui

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/fixture"
	"ictus/internal/study/onset"
)

// withMuscle opens a marked seizure that has broad noise on B4 from its onset.
func withMuscle(t *testing.T) *user {
	r, random := fixture.Seizures(60, 30), rand.New(rand.NewPCG(1, 2))
	u := opened(t, r.Alter(func(at, value float64) float64 {
		if at > 30 && at < 40 {
			value += 300 * random.NormFloat64()
		}
		return value
	}, 7))
	u.mark(casefile.Onset, 30, 30)
	u.mark(casefile.Baseline, 2, 22)
	return u
}

func TestAClickOnASuspectShowsItsEvidenceAndAKeySettlesIt(t *testing.T) {
	u := withMuscle(t)
	says(t, u.notice("ranking"), "Suspect, and not counted as findings: muscle on B3-B4")
	u.turnTo(0, 10)
	u.tap(u.onTable("t", "B3-B4"))
	f, _ := u.page()
	equal(t, "the page shows the artefact", f.Page.Overlaps(f.Suspects()["B3-B4"].Span), true)
	says(t, words(u.Window.Content()), "B3-B4 may be an artefact (muscle)", "Exclude B4 here (Q)")

	u.press(char('V'))
	equal(t, "its t stands out once kept", u.result("B3-B4").Score(onset.T).StandsOut, true)
	u.press(char('V'), char('Q'))
	equal(t, "it is ranked once excluded", slices.Contains(rowNames(u.ranked()), "B3-B4"), false)
	u.menu("Analysis", "Include again", "B4")
	equal(t, "its tag once included again", u.result("B3-B4").Suspect.Tag(), "muscle?")
	u.press(char('Z'))
	equal(t, "the bad channels", u.State().Recording().Bad, []string{"B4"})
}

func TestAClickOnATraceKeepsTheRankingAtTheOnset(t *testing.T) {
	u := marked(t)
	u.turnTo(28, 10)
	before := rowNames(u.ranked())
	u.tap(u.at(36.5, "B3-B4"))
	equal(t, "the ranking after a click", rowNames(u.ranked()), before)
	equal(t, "t of the spread at the onset stands out", u.result("B1-B2").Score(onset.T).StandsOut, false)
	u.press(char('>'), char('>'), char('>'))
	equal(t, "t of the spread 6 s later stands out", u.result("B1-B2").Score(onset.T).StandsOut, true)
}

func TestARecruitmentIsDraggedOnItsTrace(t *testing.T) {
	u := marked(t)
	u.turnTo(28, 10)
	automatic := u.result("B1-B2").Value(onset.Recruited)
	near(t, "the recruitment of the spread", automatic, 4, 0.25)
	f, l := u.page()
	triangle := u.at(30+automatic, "B1-B2")
	for _, found := f.RecruitmentAt(l, triangle.Point); !found && triangle.Y > 0; _, found = f.RecruitmentAt(l, triangle.Point) {
		triangle = triangle.moved(0, -1)
	}
	says(t, u.hover(triangle), "B1-B2 is recruited at", "fast activity")
	u.drag(triangle, u.at(29.05, "B1-B2"))
	_, order := shown[figure.Recruitment](u, "recruitment")
	first := order.Sorted()[0]
	if first.Trace.Name != "B1-B2" || math.Abs(first.Value(onset.Recruited)+1) > 1e-9 {
		t.Errorf("after the drag %s comes first, at %g s", first.Trace.Name, first.Value(onset.Recruited))
	}
	u.press(control(fyne.KeyZ))
	equal(t, "the recruitment after one undo", u.result("B1-B2").Value(onset.Recruited), automatic)
}
