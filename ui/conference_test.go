package ui

import (
	"strings"
	"testing"

	"ictus/internal/figure"
	"ictus/internal/study/onset"
)

func TestSummaryLeadsToTheSignalAndTakesTheConclusion(t *testing.T) {
	u := marked(t)
	p, f := shown[figure.Summary](u, "summary")
	l := f.Layout(p.Bounds())
	y := l.Box(0).Center().Y
	u.tap(spotAt(p, l.Columns[onset.EI].Center().X, y))
	equal(t, "the selected trace", u.view().Trace, "A1-A2")
	u.tap(spotAt(p, 10, y))
	equal(t, "the zone", u.State().Conclusion.Zone, []string{"A"})
	u.menu("Analysis", "Conclusion")
	u.fill("Conclusion", "Focal onset on A.\n=1+1")
	u.click("Keep")
	path := u.Session.Path
	u.restart()
	u.openFile(path)
	_, f = shown[figure.Summary](u, "summary")
	equal(t, "the conclusion", f.Conclusion.Text, "Focal onset on A.\n=1+1")
	equal(t, "the first row's tick", f.Ticked(f.Rows()[0]), true)
}

func TestAPinRestoresItsView(t *testing.T) {
	u := marked(t)
	u.turnTo(27, 5)
	u.hover(u.at(28, "A1-A2"))
	u.press(char('P'))
	p := u.plot("latencies")
	u.hover(spotAt(p, 100, 40))
	u.turnTo(10, 20)
	u.press(char('P'))
	names := func() (figures []string) {
		for _, pin := range u.State().Pins {
			figures = append(figures, pin.Figure)
		}
		return figures
	}
	equal(t, "the pins", names(), []string{"traces", "latencies"})

	u.plot("ranking")
	tray := u.plot("tray")
	first, second := spotAt(tray, 40, 30), spotAt(tray, 40, 30+0.75*tray.Bounds().W)
	u.tap(first)
	equal(t, "the page", u.view().Traces.Page().To, 32.0)
	u.tap(second)
	equal(t, "the page", u.view().Traces.Page().To, 30.0)
	equal(t, "the results' tab", u.view().Tabs[resultsPane], "latencies")
	u.drag(second, first)
	equal(t, "the pins after a drag", names(), []string{"latencies", "traces"})
	u.rightClick(first, "Caption")
	u.fill("Caption", "Spread")
	u.submit()
	u.rightClick(second, "Remove")
	path := u.Session.Path
	u.restart()
	u.openFile(path)
	equal(t, "the pins after a restart", names(), []string{"latencies"})
	says(t, u.hover(spotAt(u.plot("tray"), 40, 30)), "Spread")
}

func TestHelpExplainsEveryViewInTwoSentences(t *testing.T) {
	for _, view := range figure.Views()[1:] {
		if sentences := strings.Count(view.Help+" ", ". "); sentences != 2 {
			t.Errorf("%s is explained in %d sentences", view.Name, sentences)
		}
	}
	u := marked(t)
	u.menu("Help", "What each result means")
	says(t, u.dialogText(), "What each result means")
}
