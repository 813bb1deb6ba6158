package ui

import (
	"image"
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
	"ictus/internal/phrase"
	"ictus/internal/study/onset"
	"ictus/viewer3d"
)

func TestDraggingTheFrequencyAxisSetsTheBand(t *testing.T) {
	u := marked(t)
	p, f := shown[figure.TimeFreq](u, "timefreq")
	l := f.Layout(p.Bounds())
	_, page := u.page()
	equal(t, "where the map has 30 s", l.X(30), page.X(30))
	u.drag(spotAt(p, l.Plot.X-10, l.Y(0, 40)), spotAt(p, l.Plot.X-10, l.Y(0, 15)))
	equal(t, "the band", u.State().Settings.Band, eeg.Band{Low: 15, High: 40})
	_, table := shown[figure.Ranking](u, "ranking")
	says(t, table.Caption(), "15–40 Hz")
	outside := u.result("A1-A2").Value(onset.T)
	u.press(control(fyne.KeyZ))
	equal(t, "the band after one undo", u.State().Settings.Band, casefile.DefaultSettings().Band)
	if inside := u.result("A1-A2").Value(onset.T); !(inside > 2*math.Abs(outside)) {
		t.Errorf("an 80 Hz discharge has t %g at 60-100 Hz and %g at 15-40 Hz", inside, outside)
	}
}

func TestHeadingsSortTheTable(t *testing.T) {
	u := marked(t)
	if !slices.IsSortedFunc(u.ranked(), func(a, b onset.Row) int { return int(math.Copysign(1, b.Value(onset.T)-a.Value(onset.T))) }) {
		t.Errorf("the table does not start sorted by t: %q", rowNames(u.ranked()))
	}
	order := []string{"A1-A2", "A2-A3", "A3-A4", "B1-B2", "B2-B3", "B3-B4"}
	u.tap(u.onTable("Channel", ""))
	equal(t, "the rows by channel", rowNames(u.ranked()), order)
	u.tap(u.onTable("Channel", ""))
	slices.Reverse(order)
	equal(t, "the rows reversed", rowNames(u.ranked()), order)
	u.tap(u.onTable("EI", ""))
	equal(t, "the first rows by EI", rowNames(u.ranked())[:2], []string{"A1-A2", "B1-B2"})
}

func TestDetectionsAreDraggedAndRemoved(t *testing.T) {
	u := marked(t)
	automatic := u.result("B1-B2")
	u.drag(u.onMap("ratio", 30+automatic.Score(onset.EI).Detail, "B1-B2"), u.onMap("ratio", 31, "B1-B2"))
	moved := u.result("B1-B2")
	near(t, "the dragged detection", moved.Score(onset.EI).Detail, 1, 0.15)
	if !moved.Score(onset.EI).Edited || moved.Value(onset.EI) == automatic.Value(onset.EI) {
		t.Errorf("the dragged row has EI %g as before, or is not flagged: %v", moved.Value(onset.EI), moved.Score(onset.EI).Edited)
	}
	u.press(control(fyne.KeyZ))
	equal(t, "the detection after one undo", u.result("B1-B2").Score(onset.EI).Detail, automatic.Score(onset.EI).Detail)

	u.rightClick(u.onMap("ratio", 40, "A1-A2"), "Remove its detection")
	if removed := u.result("A1-A2"); !math.IsNaN(removed.Score(onset.EI).Detail) || removed.Value(onset.EI) != 0 {
		t.Errorf("with its detection removed, A1-A2 has %g s and EI %g", removed.Score(onset.EI).Detail, removed.Value(onset.EI))
	}
	equal(t, "the EI of the one left", u.result("B1-B2").Value(onset.EI), 1)
	u.menu("Analysis", "Reset the edited detections")
	equal(t, "the EI after the reset", u.result("B1-B2").Value(onset.EI), automatic.Value(onset.EI))
}

func TestAHeatMapCellLeadsToItsSignal(t *testing.T) {
	u := marked(t)
	before := u.result("B1-B2").Score(onset.T).Detail
	u.turnTo(0, 10)
	cell := u.onMap("latencies", 3.5, "B1-B2") // the fourth latency, 6 s
	says(t, u.hover(cell), "B1-B2", "+6 to +9 s", "<0.001")
	u.tap(cell)
	equal(t, "the cursor", u.view().Cursor, 36)
	if f, _ := u.page(); !f.Page.Contains(36) || !f.Selected["B1-B2"] {
		t.Errorf("the traces show %v with %v selected", f.Page, f.Selected)
	}
	if after := u.result("B1-B2").Score(onset.T).Detail; !(before > 0.05 && after < 0.001) {
		t.Errorf("B1 starts at 4 s, but the table has p %g at 0 s and %g at 6 s", before, after)
	}
}

// implanted is marked with A on the left and B on the right, seen from above.
func implanted(t *testing.T) *user {
	t.Helper()
	u := marked(t)
	fixture.Put(t, u.path("contacts.tsv"), []byte("name\tx\ty\tz\n"+
		"A1\t-20\t0\t20\nA2\t-30\t0\t20\nA3\t-40\t0\t20\nA4\t-50\t0\t20\nB1\t20\t-40\t20\nB2\t30\t-40\t20\nB3\t40\t-40\t20\nB4\t50\t-40\t20\n"))
	u.dropContacts("contacts.tsv")
	u.clickIn(u.work.pane(brainPane).content, "View")
	u.click(viewer3d.Top.String())
	return u
}

// dropContacts drops a table on the window, and accepts its positions.
func (u *user) dropContacts(name string) {
	u.t.Helper()
	u.dropFile(name)
	u.click("Use these positions")
}

// onBrain is where a trace's ball is drawn.
func (u *user) onBrain(trace string) spot {
	u.t.Helper()
	p, f := shown[figure.Brain](u, "brain")
	c := paint.New(image.NewRGBA(image.Rect(0, 0, int(p.Bounds().W), int(p.Bounds().H))), 1, u.Theme)
	for _, m := range f.Render(c, new(viewer3d.Renderer), viewer3d.Draft).Markers {
		if m.Trace == trace {
			return spot{p, m.At}
		}
	}
	u.t.Fatalf("%s is not to be seen in the brain", trace)
	return spot{}
}

func TestOneSelectionIsShared(t *testing.T) {
	u := implanted(t)
	for trace, place := range map[string]func(string) spot{
		"A2-A3": func(name string) spot { return u.at(28, name) },
		"B1-B2": func(name string) spot { return u.onTable("p", name) },
		"A3-A4": func(name string) spot { return u.onMap("ratio", 33, name) },
		"B3-B4": u.onBrain,
	} {
		u.tap(place(trace))
		page, _ := u.page()
		_, tf := shown[figure.TimeFreq](u, "timefreq")
		_, table := shown[figure.Ranking](u, "ranking")
		_, brain := shown[figure.Brain](u, "brain")
		equal(t, "the traces' selection", page.Selected, map[string]bool{trace: true})
		equal(t, "that of map, table and brain", []string{tf.Result.Get().Inputs.Title, table.Selected, brain.Selected}, []string{trace, trace, trace})
	}
}

func TestTheBrainTurnsAndZoomsUnderThePointer(t *testing.T) {
	u := implanted(t)
	left, right := u.onBrain("A1-A2"), u.onBrain("B1-B2")
	says(t, u.hover(left), "A1-A2", "t "+phrase.Fixed(u.result("A1-A2").Value(onset.T), 1))
	u.wheel(left, -3)
	zoomed := u.onBrain("A1-A2")
	near(t, "how far the ball under the pointer moved", math.Hypot(zoomed.X-left.X, zoomed.Y-left.Y), 0, 1.5)
	near(t, "the magnification", (u.onBrain("B1-B2").X-zoomed.X)/(right.X-left.X), 1.15*1.15*1.15, 0.01)

	u.rightClick(left, viewer3d.Left.String())
	nearest := u.onBrain("A3-A4")
	u.drag(nearest, nearest.moved(60, 0))
	turned := u.onBrain("A3-A4")
	if turned.X < nearest.X+5 {
		t.Errorf("a drag to the right took the near side from x = %g to %g", nearest.X, turned.X)
	}
	equal(t, "the selection after a drag", u.view().Trace, "")
	u.tap(turned)
	equal(t, "the ball picked after the turn", u.view().Trace, "A3-A4")
}

func TestTheRankingScrollsWithTheLatency(t *testing.T) {
	r := fixture.Seizures(60, 30)
	r.Signals = append(r.Signals, fixture.Contacts(4, 8, 256)[16:]...)
	u := opened(t, r)
	u.mark(casefile.Onset, 30, 30)
	u.mark(casefile.Baseline, 2, 22)
	place := func(trace string) (figure.Rows, int) {
		p, f := shown[figure.Ranking](u, "ranking")
		rows, _ := f.Layout(p.Bounds(), f.Sorted())
		return rows, slices.Index(rowNames(f.Sorted()), trace)
	}
	names := rowNames(u.ranked())
	last := names[len(names)-1]
	u.look(func(v *casefile.View) { v.Trace = last })
	if rows, row := place(last); rows.First == 0 || !rows.Shows(row) {
		t.Fatalf("the last row, %d, is not scrolled to: %+v", row, rows)
	}
	u.look(func(v *casefile.View) { v.Trace = "B1-B2" })
	u.look(func(v *casefile.View) { v.Results.First, v.Results.Latency, v.HasCursor = len(names), 6, true })
	if rows, row := place("B1-B2"); !rows.Shows(row) {
		t.Errorf("the selected row, now %d, was left behind: %+v", row, rows)
	}
	for name, act := range map[string]func(){
		"while playing":     func() { u.look(func(v *casefile.View) { v.Cursor, v.Playing = 30.5, true }) },
		"with no selection": func() { u.look(func(v *casefile.View) { v.Trace = "" }) },
		"on another tab":    func() { u.menu("Analysis", "Onset", "Latencies") },
	} {
		u.look(func(v *casefile.View) { v.Trace, v.Results.Latency, v.Playing = last, 6, false })
		u.look(func(v *casefile.View) { v.Results.First = 9 })
		act()
		equal(t, "the top row "+name, u.view().Results.First, 0)
		u.plot("ranking")
	}
}
