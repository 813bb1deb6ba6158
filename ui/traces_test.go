package ui

import (
	"image"
	"image/color"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/signals"
	"ictus/internal/study/onset"
)

// sine opens a recording whose one bipolar trace, A1-A2, is a sinusoid of 100 µV,
// shown unfiltered at 100 µV/cm on a page from 4 to 6 s.
func sine(t *testing.T, hz float64) *user {
	t.Helper()
	u := opened(t, fixture.Recording{
		Signals:  []fixture.Signal{{Label: "A1", Rate: 1024, At: fixture.Sine(hz, 150)}, {Label: "A2", Rate: 1024, At: fixture.Sine(hz, 50)}},
		Segments: []eeg.Span{{To: 12}},
	})
	u.look(func(v *casefile.View) {
		v.Traces = casefile.TraceView{Start: 4, Seconds: 2, Gains: map[eeg.Type]float64{eeg.SEEG: 100}}
	})
	return u
}

// inked returns the highest and lowest point of the first electrode's ink between
// two times.
func (u *user) inked(from, to float64) (top, bottom float64) {
	u.t.Helper()
	f, l := u.page()
	img, ink := u.picture("traces"), color.RGBA(figure.GroupColor(u.Theme, f.Montaged.Get(), "A"))
	var box image.Rectangle
	for x := int(l.X(from)); x <= int(l.X(to)); x++ {
		for y := int(l.Plot.Y); y < int(l.Plot.Bottom()); y++ {
			c := img.RGBAAt(x, y)
			if max(c.R, ink.R)-min(c.R, ink.R) < 90 && max(c.B, ink.B)-min(c.B, ink.B) < 90 {
				box = box.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	if box.Empty() {
		u.t.Fatalf("nothing is drawn from %g to %g s", from, to)
	}
	return float64(box.Min.Y), float64(box.Max.Y)
}

func TestRulerMeasuresAKnownSignal(t *testing.T) {
	u := sine(t, 4)
	const crest = 5 + 1.0/16
	says(t, u.hover(u.at(crest, "A1-A2")), "10:00:05.06", "A1-A2", " 100 µV")
	top, bottom := u.inked(4.5, 5.5)
	near(t, "the height of 200 µV", bottom-top, 2*paint.CM, 2)

	from, to := u.at(crest, "A1-A2").moved(0, paint.CM), u.at(crest+0.25, "A1-A2").moved(0, -paint.CM)
	u.drag(from, to)
	equal(t, "the ruler", u.notice("traces"), "250 ms 200 µV 4 Hz")
	u.press(plain(fyne.KeyUp))
	equal(t, "the ruler after a change of gain", u.notice("traces"), "")
	u.drag(to, from)
	equal(t, "the ruler at 70 µV/cm", u.notice("traces"), "250 ms 140 µV 4 Hz")
	u.rightClick(from.moved(20, 0), "Mark the measured stretch as bad")
	u.wantMark(casefile.Bad, crest, crest+0.25)
}

func TestPolarityAndGainChangeThePicture(t *testing.T) {
	u := sine(t, 1)
	crest := func() float64 { // how far below its row's middle +100 µV lies
		top, bottom := u.inked(5.22, 5.28)
		return (top+bottom)/2 - u.at(5, "A1-A2").Y
	}
	near(t, "the crest with negative up", crest(), paint.CM, 1.5)
	u.menu("View", "Negative up")
	near(t, "the crest with positive up", crest(), -paint.CM, 1.5)
	u.rightClick(u.at(5, "A1-A2"), "Gain of A1-A2", "50 µV/cm")
	near(t, "the crest at 50 µV/cm", crest(), -2*paint.CM, 1.5)
}

func TestFilters(t *testing.T) {
	u := sine(t, 20)
	height := func(highPass, lowPass string) float64 {
		u.menu("View", "Filters")
		u.fill("High-pass", highPass)
		u.fill("Low-pass", lowPass)
		u.submit()
		top, bottom := u.inked(4.5, 5.5)
		return (bottom - top) / paint.CM
	}
	near(t, "cm of 20 Hz within 1-120 Hz", height("1", "120"), 2, 0.08)
	says(t, u.work.toolbar.filter.Text, "1–120 Hz")
	near(t, "cm of 20 Hz below 3 Hz", height("0", "3"), 0, 0.1)
	near(t, "cm of 20 Hz above 150 Hz", height("150", "0"), 0, 0.1)

	u.menu("View", "Filters")
	u.fill("Low-pass", "30")
	u.refused("must lie below the low-pass")
	u.click("Cancel")
	equal(t, "the low-pass after a refusal", u.view().Traces.LowPass, 0)
}

func TestAMontageChangesTheResultsOnlyWhenAsked(t *testing.T) {
	u := marked(t)
	equal(t, "the bipolar traces", u.traceNames(), []string{"A1-A2", "A2-A3", "A3-A4", "B1-B2", "B2-B3", "B3-B4", "ECG"})
	u.click("Bipolar", "As recorded")
	equal(t, "the recorded traces", u.traceNames(), []string{"A1", "A2", "A3", "A4", "B1", "B2", "B3", "B4", "ECG"})
	equal(t, "the best channel", u.ranked()[0].Trace.Name, "A1-A2")
	u.menu("View", "Montage", "Compute the results in this montage")
	equal(t, "the best recorded channel", u.ranked()[0].Trace.Name, "A1")
	for label, montage := range map[string]eeg.Montage{"Average": eeg.Average, "Laplacian": eeg.Laplacian} {
		u.menu("View", "Montage", label)
		f, _ := u.page()
		equal(t, "the traces' montage", f.Montaged.Get().Montage, montage)
		equal(t, "the index's montage", f.Results.Ranking().EI.Montage, eeg.Recorded)
		equal(t, "the tick of "+label, u.item(u.menuBar(), "View", "Montage", label).Checked, true)
	}
}

func TestHiddenChannelsAreStillAnalysed(t *testing.T) {
	u := marked(t)
	u.tap(u.at(28, "A1-A2"))
	u.holding(fyne.KeyModifierShift, func() { u.tap(u.at(28, "A3-A4")) })
	u.holding(fyne.KeyModifierShortcutDefault, func() { u.tap(u.at(28, "B2-B3")) })
	equal(t, "the selection", signals.Names(u.State().Selected()), []string{"A1-A2", "A2-A3", "A3-A4", "B2-B3"})
	u.press(char('h'))
	equal(t, "the traces left", u.traceNames(), []string{"B1-B2", "B3-B4", "ECG"})
	equal(t, "the best channel", u.ranked()[0].Trace.Name, "A1-A2")
	u.clickIn(u.work.pane(casePane).content, "None")
	says(t, u.notice("traces"), "Every channel is hidden")
	u.press(plain(fyne.KeyPageDown), char('a'))
	equal(t, "the traces after A", len(u.traceNames()), 7)
}

func TestABadChannelLeavesTheResults(t *testing.T) {
	u := marked(t)
	u.rightClick(u.at(28, "A1-A2"), "Mark A1 bad")
	equal(t, "the bad channels", u.State().Recording().Bad, []string{"A1"})
	if names := rowNames(u.ranked()); slices.Contains(names, "A1-A2") {
		t.Errorf("the ranking is still %q", names)
	}
	equal(t, "the EI of the next channel to start", u.result("B1-B2").Value(onset.EI), 1)
	u.press(control(fyne.KeyZ))
	equal(t, "the best channel after undo", u.ranked()[0].Trace.Name, "A1-A2")
	u.tap(u.at(28, "B3-B4"))
	u.press(char('d'))
	equal(t, "the bad channels after D", u.State().Recording().Bad, []string{"B3", "B4"})
}

func TestOverviewTurnsThePage(t *testing.T) {
	u := unmarked(t)
	u.tap(u.onOverview(40))
	near(t, "the page's start after a click", u.view().Traces.Start, 35, 0.01)
	u.drag(u.onOverview(40), u.onOverview(20))
	near(t, "the page's start after a drag", u.view().Traces.Start, 15, 0.01)
}
