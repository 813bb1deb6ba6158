// Package traces is the view of the signals, with the overview strip.
package traces

import (
	"context"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/ui/internal/timeline"
)

// View is the page of traces.
type View struct {
	host.Tab
	Plot *plot.Plot

	host          *host.Host
	timeline      *timeline.Timeline
	scroller      *plot.Scroller
	ruler         *ruler
	rows, signals *host.Button
	page          figure.Page // on screen
	revealed      string      // the selected trace when it was last scrolled to
}

// New returns the view.
func New(h *host.Host) *View {
	v := &View{host: h, Plot: plot.New(h), revealed: h.State().View.Trace}
	v.timeline, v.ruler = timeline.New(h, v.Plot), newRuler(h, v.Plot)
	v.scroller = v.Plot.Scroll(func() figure.Rows {
		_, l := v.shown()
		return l.Rows
	}, func(view *casefile.View) *int { return &view.Traces.First })
	var drawn figure.Page
	p := v.Plot
	p.OnPaint = func(ctx context.Context, f figure.Figure, c paint.Canvas) (func(), error) {
		page, err := f.(figure.Traces).DrawPage(ctx, c, drawn)
		drawn = page
		return func() { v.page = page }, err
	}
	p.Unveiled, p.OnShown, p.OnHover, p.OnTap, p.OnDrag, p.OnMenu, p.OnScroll = true, v.follow, v.hover, v.tap, v.drag, v.menu, v.scroll
	v.rows = h.NewChoice("", "How many channels a page shows", v.rowItems)
	v.signals = h.NewChoice("", "The recording, or its independent components", func() []*fyne.MenuItem { return SignalItems(h) })
	v.Tab = host.NewTab("traces", "Traces", v.Plot, v.rows, v.signals)
	return v
}

// Update implements host.View.
func (v *View) Update(st *review.State) {
	v.signals.Label(signalNames[st.View.Traces.Signals])
	if wanted := st.Decomposition().ID != 0 || st.View.Traces.Signals != casefile.AsRecorded; wanted != v.signals.Visible() {
		v.signals.Hidden = !wanted
		v.Controls().Refresh()
	}
	v.Plot.Set(figure.ShowTraces(st), "")
	v.follow()
}

func (v *View) shown() (figure.Traces, figure.TraceLayout) {
	f := v.Plot.Figure().(figure.Traces)
	return f, f.Layout(v.Plot.Bounds())
}

// follow brings what lies over the picture up to date with it.
func (v *View) follow() {
	if v.Plot.Figure() == nil {
		return
	}
	f, l := v.shown()
	v.timeline.PlaceCursor(l.Axis, v.host.Theme)
	v.ruler.keepWhile(f, l)
	what := "Channels"
	if v.host.State().View.Traces.Signals == casefile.AllComponents {
		what = "Components"
	}
	v.rows.Label(fmt.Sprintf("%s %d–%d of %d", what, l.Rows.First+1, l.Rows.First+l.Rows.Count, l.Rows.Total))
	if name := v.host.State().View.Trace; name != v.revealed && f.Selected[name] {
		v.revealed = name
		v.scroller.Reveal(slices.Index(signals.Names(f.Traces), name))
	}
}

// allRows is more rows than any recording has traces.
const allRows = 4096

func (v *View) rowItems() []*fyne.MenuItem {
	label := func(rows int) string {
		switch rows {
		case 0:
			return "As many as are readable"
		case allRows:
			return "All channels"
		}
		return fmt.Sprint(rows, " channels")
	}
	return host.Options([]int{0, 4, 8, 16, 24, 32, 48, 64, 128, allRows}, v.host.State().View.Traces.Rows, label, func(rows int) {
		v.host.UpdateView(func(view *casefile.View) { view.Traces.Rows = rows })
	})
}

// ScrollPages scrolls the channels by whole pages.
func (v *View) ScrollPages(pages int) {
	if v.Plot.Figure() != nil {
		_, l := v.shown()
		v.scroller.By(pages * l.Rows.Count)
	}
}

// ClearRuler removes the measurement.
func (v *View) ClearRuler() { v.ruler.clear() }

// grip returns the mark whose flag or line is under the pointer.
func grip(f figure.Traces, l figure.TraceLayout, at paint.Point) timeline.Grip {
	for _, flag := range f.Flags(l) {
		if flag.Box.Contains(at) {
			return timeline.Grip{Event: flag.Event}
		}
	}
	return timeline.GripAt(l.Axis, f.Events, at)
}

func (v *View) hover(at paint.Point) desktop.Cursor {
	f, l := v.shown()
	if text := recruitmentText(f, l, at); text != "" && v.host.Tool == "" {
		v.host.Readout(text)
		return desktop.HResizeCursor
	}
	g := grip(f, l, at)
	time, text := l.Time(at.X), ""
	if l.Plot.Contains(at) {
		text = f.Clock(time, 3) + "    " + f.Relative(time) + "    "
	}
	if row, ok := l.Rows.At(at.Y); ok {
		d, e := f.Traces[row], v.page.Envelopes[row-l.Rows.First]
		text += d.Name
		if value, ok := e.Peak(int((at.X - l.Plot.X) / l.Plot.W * float64(len(e.Low)))); ok && l.Plot.Contains(at) {
			text += "    " + phrase.Number(float64(value), 3) + " " + figure.Unit(d)
		}
		if d.Bad {
			text += "    (bad)"
		}
	}
	if g.Event.Kind != "" {
		text += "    " + g.Event.Title() + ": " + timeline.Times(g.Event)
	}
	v.host.Readout(text)
	return v.timeline.Hover(l.Axis, at, g)
}

func (v *View) tap(at paint.Point, held fyne.KeyModifier) {
	f, l := v.shown()
	v.ruler.clear()
	g := grip(f, l, at)
	if row, ok := l.Rows.At(at.Y); ok && (v.host.Tool == "" || v.host.Tool == casefile.Spike) {
		if n := components.ComponentOf(f.Traces[row].Name); n == 0 {
			v.selectRow(f, row, held)
		} else if v.host.Session.SelectComponent(n, casefile.Topography); f.TickBox(l, row).Inset(-5, -3, -5, -3).Contains(at) {
			v.host.Try(v.host.Session.Tick(!slices.Contains(f.Ticked, n), n))
		}
	}
	if l.Plot.Contains(at) || g.Event.Kind != "" {
		v.timeline.Tap(l.Axis, at, g)
	}
}

// selectRow adds a trace to the selection with Ctrl, and a run of them with Shift.
func (v *View) selectRow(f figure.Traces, row int, held fyne.KeyModifier) {
	names := signals.Names(f.Traces)
	v.host.UpdateView(func(view *casefile.View) {
		anchor := slices.Index(names, view.Trace)
		switch {
		case anchor >= 0 && held&fyne.KeyModifierShift != 0:
			view.Also = casefile.With(nil, true, names[min(anchor, row):max(anchor, row)+1]...)
		case anchor >= 0 && held&fyne.KeyModifierShortcutDefault != 0:
			view.Also = casefile.With(view.Also, !view.Also[names[row]], names[row])
		default:
			view.Trace, view.Also = names[row], nil
		}
	})
}

func (v *View) drag(from paint.Point, _ fyne.KeyModifier) plot.Drag {
	f, l := v.shown()
	v.ruler.clear()
	if drag := v.dragRecruitment(f, l, from); drag != nil {
		return drag
	}
	if drag := v.timeline.Drag(l.Axis, from, grip(f, l, from)); drag != nil {
		return drag
	}
	row, ok := l.Rows.At(from.Y)
	if !ok || !l.Plot.Contains(from) {
		return nil
	}
	return v.ruler.measure(f, l, f.Traces[row], from)
}

func (v *View) scroll(at paint.Point, across, down float64, held fyne.KeyModifier) {
	_, l := v.shown()
	if across == 0 && held == 0 && l.Rows.Count < l.Rows.Total {
		v.scroller.Wheel(down)
		return
	}
	v.timeline.Scroll(l.Axis, at, across+down, held)
}

func (v *View) menu(at paint.Point) []*fyne.MenuItem {
	f, l := v.shown()
	h := v.host
	if g := grip(f, l, at); g.Event.Kind != "" {
		return timeline.EventItems(h, g.Event)
	}
	var items []*fyne.MenuItem
	if time := l.Time(at.X); l.Plot.Contains(at) {
		if v.ruler.span.Duration() > 0 {
			items = timeline.MarkItems(h, v.ruler.span)
		}
		items = append(items, timeline.MarkItems(h, eeg.Span{From: time, To: time})...)
		for _, e := range f.Events {
			if e.ID != 0 && e.Contains(time) {
				items = append(items, timeline.EventItems(h, e)...)
			}
		}
		items = append(items, fyne.NewMenuItemSeparator())
	}
	if row, ok := l.Rows.At(at.Y); ok {
		if !f.Selected[f.Traces[row].Name] {
			h.Session.SelectTrace(f.Traces[row].Name)
		}
		if own := v.recruitmentItems(f, row, l.Time(at.X)); own != nil && l.Plot.Contains(at) {
			items = append(items, host.Submenu("Recruitment", own...))
		}
		if suspect, _ := h.State().SelectedSuspect(); suspect.Reason != "" {
			items = append(items, SuspectItems(h)...)
		}
		items = append(items, ChannelItems(h, h.State().Selected())...)
	}
	return items
}
