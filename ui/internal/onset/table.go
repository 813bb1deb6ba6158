package onset

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/ui/internal/host"
)

// Table is the sortable table of results.
type Table struct {
	list
	settings *MapControls
}

var columnHints = map[casefile.Column]string{
	casefile.ByOrder:     "The channels in the montage's order",
	casefile.ByT:         "t: how far the band's power at this latency stands above the baseline",
	casefile.ByP:         "p: one-sided, and corrected for the number of channels",
	casefile.ByDelay:     "Delay: the first latency that is significant twice running",
	casefile.ByIndex:     "EI: how early and how strong the fast discharge is, from 0 to 1",
	casefile.ByDetection: "EI time: when the index detected the fast discharge, from the onset",
}

// NewTable returns the view.
func NewTable(h *host.Host) *Table {
	v := &Table{settings: NewMapControls(h)}
	v.init(h, func() ([]review.Row, figure.Rows) {
		rows, shown, _ := v.layout()
		return rows, shown
	})
	v.controls = host.Strip(v.settings.Objects()...)
	v.Plot.OnHover = func(at paint.Point) desktop.Cursor {
		column := v.columnAt(at)
		if h.Readout(columnHints[column]); column == "" {
			return desktop.DefaultCursor
		}
		return desktop.PointerCursor
	}
	v.Plot.OnTap = v.tap
	return v
}

// Title implements host.View.
func (*Table) Title() string { return "Ranking" }

// Figure implements host.View.
func (*Table) Figure() string { return "ranking" }

// Update implements host.View.
func (v *Table) Update(st *review.State) {
	v.settings.Update(st)
	v.Plot.Set(figure.ShowRanking(st), mapWarnings(st))
}

func (v *Table) layout() ([]review.Row, figure.Rows, []figure.Heading) {
	f := v.Plot.Figure().(figure.Ranking)
	rows := f.Sorted()
	shown, headings := f.Layout(v.Plot.Bounds(), rows)
	return rows, shown, headings
}

func (v *Table) columnAt(at paint.Point) casefile.Column {
	_, _, headings := v.layout()
	for _, heading := range headings {
		if heading.Box.Contains(at) {
			return heading.Column
		}
	}
	return ""
}

func (v *Table) tap(at paint.Point, _ fyne.KeyModifier) {
	if column := v.columnAt(at); column != "" {
		v.host.Look(func(view *casefile.View) {
			r := &view.Results
			r.Sort, r.Reversed, r.First = column, r.Sort == column && !r.Reversed, 0
		})
		return
	}
	// A result leads back to its signal.
	if _, ok := v.tapRow(at); ok {
		st := v.host.State()
		if onset := st.Seizure().Onset; onset != nil {
			if latency := st.Latencies()[st.Latency()]; !st.View.Traces.Page().Contains(onset.From + latency) {
				v.host.Session.ShowLatency(latency)
			}
		}
	}
}
