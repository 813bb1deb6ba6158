package figure

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
)

// readableRow is the least height of a trace's row where the user has not chosen
// how many to show.
const readableRow = 17

// Traces is a page of traces with its marks.
type Traces struct {
	Timeline
	Montaged Ref[signals.Montaged]
	View     casefile.TraceView
	Filter   dsp.FilterSpec
	Traces   []eeg.Derivation // those not hidden
	Selected map[string]bool
	Events   []review.Event
	// Mark is the selected mark's ID.
	Mark    int
	Results Results
	// Excluded names what the selected seizure leaves out.
	Excluded []string
	// Spikes is nil with no detection. Rates puts their rates beside the labels.
	Spikes            Ref[interictal.Spikes]
	HideSpikes, Rates bool
	// Ticked lists the ticked components, where the page has to do with them.
	Ticked []int
	// Implant gives the anatomical labels, and is nil where none are shown.
	Implant Ref[imaging.Implant]
}

// ShowTraces returns the page on screen.
func ShowTraces(st *review.State) Shown {
	montaged, err := st.Displayed()
	if err != nil {
		return Shown{Err: err}
	}
	f := Traces{
		Timeline: NewTimeline(st, montaged), Montaged: RefTo(montaged), View: st.View.Traces, Filter: st.Filter(), Traces: st.Visible(),
		Selected: casefile.With(st.View.Also, true, st.View.Trace), Mark: st.View.Mark, Excluded: st.Seizure().Excluded,
	}
	if len(montaged.Traces) == 0 {
		return Shown{Err: errors.New("this montage has no channel of this recording: choose another")}
	}
	if len(f.Traces) == 0 {
		return Shown{Err: errors.New("every channel is hidden: tick an electrode in the list on the left")}
	}
	f.Events = eventsIn(st.Events(), f.Page)
	if f.View.Signals != casefile.AsRecorded {
		f.Ticked = st.Ticked()
	}
	var ranking onset.Ranking
	switch f.View.Signals {
	case casefile.AllComponents:
		return Shown{Figure: f, Stale: st.Cards().Pending} // which gives their order
	case casefile.AsRecorded, casefile.TickedAbove:
		ranking, _ = st.Ranking() // the traces do without it
	}
	if found, err := st.Spikes(); err == nil {
		f.Spikes, f.HideSpikes, f.Rates = RefTo(found), st.View.Spikes.Hide, st.View.Spikes.Rates || ranking.Empty()
	}
	f.Results = results(ranking)
	if !labelled(st) {
		return Shown{Figure: f, Stale: ranking.Stale}
	}
	implant := st.Implant()
	f.Implant = RefTo(implant.Value)
	return Shown{Figure: f, Stale: ranking.Stale || implant.Pending}
}

// Caption implements Figure.
func (f Traces) Caption() string {
	text := fmt.Sprintf("Traces: %s montage, %s, %s.", f.Montaged.Get().Montage, FilterText(f.Filter), f.polarity())
	switch f.View.Signals {
	case casefile.AllComponents:
		text = fmt.Sprintf("Independent components in standard deviations: %s, %s.", FilterText(f.Filter), f.polarity())
	case casefile.OnlyTicked, casefile.WithoutTicked:
		text += " Shown " + f.projection() + "."
	}
	if f.Recruitments() != nil {
		text += " A triangle marks a channel's recruitment."
	}
	if implant := f.Implant.Get(); implant != nil && implant.Anatomy.Template {
		text += " Regions are the template's, not the patient's."
	}
	return text
}

// projection says how the ticked components have changed the traces, or is "".
func (f Traces) projection() string {
	names := make([]string, len(f.Ticked))
	for i, n := range f.Ticked {
		names[i] = components.ComponentName(n)
	}
	switch {
	case f.View.Signals == casefile.OnlyTicked:
		return "with only " + phrase.List(names)
	case f.View.Signals == casefile.WithoutTicked && len(names) > 0:
		return "without " + phrase.List(names)
	}
	return ""
}

// TickBox returns the box beside a component's trace.
func (f Traces) TickBox(l TraceLayout, row int) paint.Rect {
	side := min(12, l.Rows.Height-1)
	return paint.Rect{X: f.Gutter - barsWidth, Y: l.Rows.Box(row).Center().Y - side/2, W: side, H: side}
}

func (f Traces) polarity() string {
	if f.View.PositiveUp {
		return "positive up"
	}
	return "negative up"
}

// TraceLayout says where the parts of a page are.
type TraceLayout struct {
	Axis
	Rows Rows
}

// Layout lays the page out in the bounds.
func (f Traces) Layout(bounds paint.Rect) TraceLayout {
	axis := f.Axis(bounds, 16+flagHeight, 18)
	area := paint.Rect{Y: axis.Plot.Y + 2, W: bounds.W, H: max(1, axis.Plot.H-4)}
	least := float64(readableRow)
	if f.View.Rows > 0 {
		least = area.H / float64(f.View.Rows)
	}
	return TraceLayout{axis, FitRows(area, f.View.First, len(f.Traces), least, math.Inf(1))}
}

// Flags returns the labels of the marks.
func (f Traces) Flags(l TraceLayout) []Flag { return flags(l.Axis, f.Events) }

// UnitsPerValue is how far down a trace moves for one µV, or one of its own unit.
func (f Traces) UnitsPerValue(d eeg.Derivation) float64 {
	// A DC or trigger channel is a level, not a potential of the brain.
	if f.View.PositiveUp || d.Type == eeg.DC || d.Type == eeg.Trigger {
		return -paint.CM / f.View.Gain(d)
	}
	return paint.CM / f.View.Gain(d)
}

// Page is the signal that a page shows.
type Page struct {
	// Envelopes has one entry for each row shown.
	Envelopes []signals.Envelope
	key       string
}

// Draw implements Figure.
func (f Traces) Draw(ctx context.Context, c paint.Canvas) error {
	_, err := f.DrawPage(ctx, c, Page{})
	return err
}

// DrawPage draws the figure and returns its signal. It reads nothing where the
// last page drawn holds the same signal, as after a change of gain or of a mark.
func (f Traces) DrawPage(ctx context.Context, c paint.Canvas, last Page) (Page, error) {
	l := f.Layout(c.Bounds)
	montaged := f.Montaged.Get()
	reader := montaged.Reader(f.Traces[l.Rows.First:][:l.Rows.Count])
	reader.Filter = f.Filter
	columns := c.Columns(l.Plot)
	page := Page{last.Envelopes, fmt.Sprint(montaged.Key, signals.Names(reader.Traces), reader.Filter, f.Page, columns)}
	if page.key != last.key {
		var err error
		if page.Envelopes, err = reader.Page(ctx, f.Page, columns); err != nil {
			return Page{}, err
		}
	}

	for _, t := range f.drawRelative(c, l.Axis, 9) {
		c.VLine(l.X(t), l.Plot.Y, l.Plot.Bottom(), 1, c.Grid)
	}
	drawGaps(c, l.Axis, gapsIn(montaged, f.Page))
	drawStretches(c, l.Axis, f.Events)
	f.drawChannelArtefacts(c, l)
	lines := make([]paint.Trace, l.Rows.Count)
	for i, d := range reader.Traces {
		row, e := l.Rows.First+i, page.Envelopes[i]
		lines[i] = paint.Trace{
			Low: e.Low, High: e.High, Center: e.Center, Y: l.Rows.Box(row).Center().Y, Gain: f.UnitsPerValue(d),
			Width: 0.9, Ink: GroupColor(c.Theme, montaged, signals.GroupOf(d.Type, d.Electrode)),
		}
		if d.Bad {
			lines[i].Ink = c.Pick(0xc4c9d1, 0x474e59)
		}
		if n := components.ComponentOf(d.Name); n > 0 {
			ticked := slices.Contains(f.Ticked, n)
			if lines[i].Ink = c.Pick(0x3e4c63, 0xb4c2d8); ticked {
				lines[i].Ink = tickedInk(c.Theme)
			}
			drawTick(c, f.TickBox(l, row), ticked, tickedInk(c.Theme))
		}
		if f.Selected[d.Name] && c.Screen {
			l.Rows.DrawSelection(c, row)
		}
	}
	c.Traces(l.Plot, lines)
	f.drawSpikes(c.Clip(l.Plot), l)
	f.drawRecruitments(c.Clip(l.Plot), l)
	f.drawSuspects(c, l)
	c.Frame(l.Plot, 1, c.Grid)
	drawEdges(c, l.Axis, f.Events, f.selectedMark(c))
	drawFlags(c, f.Flags(l), f.selectedMark(c))
	f.drawClock(c, l.Axis)
	f.drawLabels(c, l, lines)
	if f.Rates {
		f.drawRateBars(c, l)
	} else {
		f.drawBars(c, l)
	}
	f.drawScales(c, l, reader.Traces)
	if l.Rows.DrawScrollBar(c); !c.Screen && l.Rows.Count < l.Rows.Total {
		c.Text(6, l.Plot.Bottom()+10, fmt.Sprintf("%d of %d traces", l.Rows.Count, l.Rows.Total), muted(c, small))
	}
	if text := f.projection(); text != "" {
		style := paint.Style{Size: 11, Bold: true, Ink: c.Warning}
		c.Tag(l.Plot.X+6, l.Plot.Bottom()-10, style.Fit("Not the recording: "+text, l.Plot.W-70), style, c.Background)
	}
	return page, nil
}

func (f Traces) selectedMark(c paint.Canvas) int {
	if c.Screen {
		return f.Mark
	}
	return 0
}
