package ui

import (
	"testing"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/fixture"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

func TestEveryKeyHasOneMenuItem(t *testing.T) {
	u := marked(t)
	labels := map[key]string{}
	for _, m := range u.menus() {
		for _, c := range m.commands {
			for _, k := range c.keys {
				if other, taken := labels[k]; taken {
					t.Errorf("%s gives both %q and %q", k, other, c.label)
				}
				labels[k] = c.label
				if item := u.item(u.menuBar(), m.title, c.label); item.Shortcut == nil && item.Label == c.label {
					t.Errorf("the item %q does not show its key", c.label)
				}
			}
		}
	}
	promised := []key{
		plain(fyne.KeyLeft), plain(fyne.KeyRight), shift(fyne.KeyLeft), shift(fyne.KeyRight), plain(fyne.KeyUp), plain(fyne.KeyDown),
		plain(fyne.KeyPageUp), plain(fyne.KeyPageDown), plain(fyne.KeyHome), plain(fyne.KeyEnd), plain(fyne.KeyDelete),
		control(fyne.KeyZ), control(fyne.KeyY), control(fyne.KeyG), control(fyne.KeyE),
	}
	for _, r := range "+-OBSN[]?" {
		promised = append(promised, char(r))
	}
	u.press(char('?'))
	list := u.dialogText()
	for _, k := range promised {
		if labels[k] == "" {
			t.Errorf("%s has no menu item", k)
		}
		says(t, list, k.String())
	}
	u.press(plain(fyne.KeyEscape))
	equal(t, "the dialog after Esc", u.dialogText(), "")
}

func TestPagingKeys(t *testing.T) {
	u := unmarked(t)
	for _, step := range []struct {
		key      key
		from, to float64
	}{
		{plain(fyne.KeyLeft), 0, 10}, {plain(fyne.KeyRight), 10, 20}, {shift(fyne.KeyRight), 11, 21}, {plain(fyne.KeyRight), 21, 31},
		{shift(fyne.KeyLeft), 20, 30}, {plain(fyne.KeyLeft), 10, 20}, {control(fyne.KeyDown), 10, 25}, {control(fyne.KeyUp), 10, 20},
		{plain(fyne.KeyEnd), 50, 60}, {plain(fyne.KeyRight), 50, 60}, {plain(fyne.KeyHome), 0, 10},
	} {
		u.press(step.key)
		f, _ := u.page()
		equal(t, "the page after "+step.key.String(), f.Page, eeg.Span{From: step.from, To: step.to})
	}
	u.menu("Go", "Next page")
	equal(t, "the start after the menu item", u.view().Traces.Start, 10)
}

func TestChannelKeysAndWheel(t *testing.T) {
	u := opened(t, fixture.Recording{Signals: fixture.Contacts(2, 11, 256), Segments: []eeg.Span{{To: 40}}})
	u.click("Channels 1", "8 channels")
	for _, step := range []struct {
		name  fyne.KeyName
		first int
	}{{fyne.KeyPageDown, 8}, {fyne.KeyPageDown, 12}, {fyne.KeyPageUp, 4}, {fyne.KeyPageUp, 0}} {
		u.press(plain(step.name))
		_, l := u.page()
		equal(t, "the first row after "+string(step.name), l.Rows.First, step.first)
	}
	pointer := u.at(4, "A3-A4")
	u.wheel(pointer, 1)
	if _, l := u.page(); l.Rows.First == 0 || l.Span.From != 0 {
		t.Errorf("the wheel led to row %d at %g s, want later rows of the same page", l.Rows.First, l.Span.From)
	}
	u.holding(fyne.KeyModifierShortcutDefault, func() { u.wheel(pointer, -2) })
	_, l := u.page()
	near(t, "the zoomed page's length", l.Span.Duration(), 6.4, 1e-6)
	near(t, "the time under the pointer", l.Time(pointer.X), 4, 1e-3)
}

func TestGainKeys(t *testing.T) {
	u := unmarked(t)
	u.look(func(v *casefile.View) { v.Traces.Gains = map[eeg.Type]float64{eeg.SEEG: 300} })
	gains := func() []float64 {
		f, _ := u.page()
		return []float64{f.View.Gain(f.Traces[0]), f.View.Gain(f.Traces[1])}
	}
	for _, step := range []struct {
		key  key
		gain float64
	}{{plain(fyne.KeyUp), 200}, {char('+'), 150}, {plain(fyne.KeyDown), 200}, {char('-'), 300}} {
		u.press(step.key)
		equal(t, "µV/cm after "+step.key.String(), gains(), []float64{step.gain, step.gain})
	}
	says(t, u.work.toolbar.gain.Text, "300 µV/cm")
	u.tap(u.at(1, "A2-A3"))
	u.press(shift(fyne.KeyUp))
	equal(t, "µV/cm with the second trace enlarged", gains(), []float64{300, 200})
}

func TestMarkKeys(t *testing.T) {
	u := unmarked(t)
	u.tap(u.at(2, "B1-B2"))
	u.press(char('s'))
	spike := u.marks(casefile.Spike)[0]
	near(t, "the spike, which snaps to the nearest peak,", spike.From, 2, 0.05)
	equal(t, "the spike's trace", spike.Trace, "B1-B2")

	u.tap(u.at(6, "A1-A2"))
	u.press(char('n'))
	u.refused("Type the note's text")
	u.press(char('o'), char('b'), char('s'), plain(fyne.KeyRight))
	u.submit()
	equal(t, "the note", u.wantMark(casefile.Note, 6, 6).Text, "obs")
	equal(t, "the marks after typing their keys in a form", len(u.State().Marks), 2)
	equal(t, "the page after an arrow in a form", u.view().Traces.Start, 0)

	u.press(plain(fyne.KeyEscape))
	u.hover(u.at(8, "A1-A2"))
	u.press(char('o'))
	u.wantMark(casefile.Onset, 8, 8)

	u.tap(u.at(0.5, "A1-A2"))
	for _, step := range []struct {
		key    rune
		cursor float64
	}{{']', spike.From}, {']', 6}, {']', 8}, {']', 8}, {'[', 6}} {
		u.press(char(step.key))
		near(t, "the cursor after "+string(step.key), u.view().Cursor, step.cursor, 0.002)
	}
	u.press(plain(fyne.KeyDelete))
	equal(t, "the notes after Delete", len(u.marks(casefile.Note)), 0)
	u.press(control(fyne.KeyZ))
	u.wantMark(casefile.Note, 6, 6)
	u.press(control(fyne.KeyY))
	equal(t, "the notes after redo", len(u.marks(casefile.Note)), 0)
}

func TestKeysOutlastOtherControls(t *testing.T) {
	u := marked(t)
	for name, use := range map[string]func(){
		"a choice":  func() { u.click("Bipolar", "Bipolar") },
		"the table": func() { u.tap(u.onTable("Channel", "")) },
		"a form":    func() { u.press(control(fyne.KeyG), plain(fyne.KeyEscape)) },
	} {
		use()
		before := u.view().Traces.Start
		u.press(shift(fyne.KeyRight))
		equal(t, "the page's start after "+name, u.view().Traces.Start, before+1)
	}
}

func TestGoToTime(t *testing.T) {
	u := unmarked(t) // it starts at 10:00:00
	u.press(control(fyne.KeyG))
	for text, reason := range map[string]string{
		"": "not a time", "soon": "not a time", "NaN": "not a time", "1:2:3:4": "not a time", "10:-1": "not a time",
		"61": "runs from 10:00:00 to 10:01:00", "09:59:59": "runs from", "1e300": "runs from", "+2": "none is marked",
	} {
		u.fill("Time", text)
		u.refused(reason)
	}
	u.click("Cancel")
	equal(t, "a cursor after refusals", u.view().HasCursor, false)

	u.mark(casefile.Onset, 30, 30)
	for text, want := range map[string]float64{
		"43.5": 43.5, "12,25": 12.25, "7 s": 7, "+2": 32, "-10": 20, "−1.5s": 28.5, "10:00:42": 42, "10:00:05.5": 5.5, "10:00": 0,
	} {
		u.press(control(fyne.KeyG))
		u.fill("Time", text)
		u.submit()
		near(t, "the cursor for "+text, u.view().Cursor, want, 1e-9)
		if f, _ := u.page(); !f.Page.Contains(want) {
			t.Errorf("%q led to the page %v", text, f.Page)
		}
	}
}

func TestDialogsTakeEnterAndEscapeWhereverTheFocusIs(t *testing.T) {
	u := marked(t)
	u.must(u.Session.AddSeizure())
	focus := func(o fyne.Focusable) { u.Window.Canvas().Focus(o) }
	for name, open := range map[string]func(){
		"no field":      func() { u.press(control(fyne.KeyG)); u.Unfocus() },
		"a list":        func() { u.press(control(fyne.KeyE)); focus(find[*host.List](u.dialog())[0]) },
		"a tick":        func() { u.menu("Analysis", "Choose the group"); focus(find[*host.Tick](u.dialog())[0]) },
		"a plot":        func() { u.press(control(fyne.KeyK)); focus(find[*plot.Plot](u.dialog())[0]) },
		"several lines": func() { u.menu("Edit", "Custom montage"); u.press(plain(fyne.KeyReturn)) },
		"a question": func() {
			u.Choose("Sure?", "", host.Answer{Text: "Yes", Action: func() { t.Error("Enter answered a question") }})
			u.press(plain(fyne.KeyReturn))
		},
	} {
		if open(); u.dialog() == nil {
			t.Fatalf("no dialog is open with %s", name)
		}
		u.press(plain(fyne.KeyEscape))
		equal(t, "the dialog after Esc in "+name, u.dialogText(), "")
	}
	u.press(control(fyne.KeyG))
	u.fill("Time", "12")
	u.Unfocus()
	u.press(plain(fyne.KeyReturn))
	equal(t, "the cursor after Enter in no field", u.view().Cursor, 12)
}
