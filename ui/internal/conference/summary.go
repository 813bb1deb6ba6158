// Package conference holds what is prepared for the case conference: the summary
// with its conclusion, and the tray of pinned figures.
package conference

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/summary"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// Summary is the table of all results. A click on a cell leads to its signal.
type Summary struct {
	host.Tab
	plot *plot.Plot
	host *host.Host
	rows *host.Button
}

var rowChoices = map[bool]string{false: "Rows that stand out", true: "All rows"}

// NewSummary returns the view.
func NewSummary(h *host.Host) *Summary {
	v := &Summary{host: h, plot: plot.New(h)}
	v.rows = h.NewChoice("", "Whether rows that no measure points to are listed", func() []*fyne.MenuItem {
		return host.Options([]bool{false, true}, h.State().View.Summary.All, host.Lookup(rowChoices),
			func(all bool) {
				h.UpdateView(func(view *casefile.View) { view.Summary = casefile.SummaryView{All: all} })
			})
	})
	v.Tab = host.NewTab("summary", "Summary", v.plot, v.rows, h.NewButton("Conclusion…", theme.DocumentCreateIcon(), "Write your conclusion, for the report", func() { EditConclusion(h) }),
		h.NewButton("Key", theme.HelpIcon(), "What the shading, the dots and the star mean", v.explain))
	v.plot.Scroll(func() figure.Rows { return v.layout().Rows }, func(view *casefile.View) *int { return &view.Summary.First })
	v.plot.OnTap, v.plot.OnHover = v.tap, v.hover
	return v
}

func (v *Summary) explain() {
	text := "A value is that of the row's best channel, as the median over seizures. A measure singles a row out where:\n"
	for _, m := range summary.Measures {
		text += "\n•  " + m.InSummary.Rule
	}
	v.host.Tell("Reading the summary", 520, host.Paragraph(text+"\n\nEach dot is a seizure, filled if it singles the row out, and a cell is shaded if half of them do. "+
		"“Agree” counts the shaded cells. The measures are not independent, so that is a guide and not a test."))
}

func (v *Summary) figure() figure.Summary { return v.plot.Figure().(figure.Summary) }

func (v *Summary) layout() figure.SummaryLayout { return v.figure().Layout(v.plot.Bounds()) }

// under returns the row at a point, and the evidence of the cell there, if any.
func (v *Summary) under(at paint.Point) (p summary.Row, cell summary.Cell, ok bool) {
	l := v.layout()
	i, ok := l.At(at.Y)
	if !ok {
		return p, cell, false
	}
	p = v.figure().Rows()[i]
	if m, ok := l.MeasureAt(at.X); ok {
		cell = p.Cells[m]
	}
	return p, cell, true
}

func (v *Summary) tap(at paint.Point, _ fyne.KeyModifier) {
	h := v.host
	switch p, cell, ok := v.under(at); {
	case v.layout().Foot.Contains(at):
		EditConclusion(h)
	case !ok:
	case at.X < figure.TickWidth:
		h.Try(h.Session.Propose(p.Name(), !slices.Contains(h.State().Conclusion.Zone, p.Name())))
	case cell.Evidence != nil:
		h.Session.ShowEvidence(cell.Best())
	default:
		h.Session.ShowEvidence(p.Lead())
	}
}

func (v *Summary) hover(at paint.Point) desktop.Cursor {
	p, cell, ok := v.under(at)
	if !ok {
		text, l := v.figure().Result.Get().Verdict(), v.layout()
		if m, ok := l.MeasureAt(at.X); ok && at.Y < l.Area.Y && at.Y > l.Area.Y-20 {
			text = m.FullHeading() + " is shaded where " + m.InSummary.Rule
		}
		v.host.Readout(text)
		return desktop.DefaultCursor
	}
	parts := []string{p.Name()}
	if at.X < figure.TickWidth {
		parts = append(parts, "Tick it as part of the proposed onset zone")
	}
	for _, e := range cell.Evidence {
		what := e.Text() + " on " + e.Trace.Name
		if e.OfSource() {
			what = fmt.Sprintf("%s, fit %d %%", e.Text(), int(100*e.Value))
		}
		if name := v.host.State().SeizureOf(e.Seizure).Name; name != "" {
			what = name + ": " + what
		}
		parts = append(parts, what)
	}
	v.host.Readout(strings.Join(parts, "    "))
	return desktop.PointerCursor
}

// EditConclusion asks for the conclusion. The ticked rows are listed, so that one
// which the results no longer have can still be unticked.
func EditConclusion(h *host.Host) {
	c := h.State().Conclusion
	form := h.NewForm()
	form.Width = 640
	form.Lines("Conclusion", &c.Text, 7)
	ticked := slices.Repeat([]bool{true}, len(c.Zone))
	if len(c.Zone) > 0 {
		form.Ticks("Proposed onset zone", c.Zone, ticked)
	} else {
		form.Note("Tick rows of the Summary to propose an onset zone.")
	}
	form.Show("Conclusion", "Keep", func() error {
		kept := casefile.Conclusion{Text: c.Text}
		for i, name := range c.Zone {
			if ticked[i] {
				kept.Zone = append(kept.Zone, name)
			}
		}
		return h.Session.Conclude(kept)
	})
}

// Update implements host.View.
func (v *Summary) Update(st *review.State) {
	v.rows.Label(rowChoices[st.View.Summary.All])
	warning := ""
	if s := st.Summary().Value; s != nil {
		warning = strings.Join(slices.Concat(s.Warnings, s.Notes), " ")
	}
	v.plot.Set(figure.ShowSummary(st), warning)
}
