package onset

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
)

// rankingTable is the sortable table of results.
type rankingTable struct {
	list
	settings *mapControls
}

func newTable(h *host.Host) *rankingTable {
	v := &rankingTable{settings: newMapControls(h)}
	v.init(h, func() ([]onset.Row, figure.Rows) {
		rows, shown, _ := v.layout()
		return rows, shown
	})
	v.Tab = host.NewTab("ranking", "Ranking", v.plot, v.settings.objects()...)
	v.plot.OnHover = func(at paint.Point) desktop.Cursor {
		heading, ok := v.headingAt(at)
		row, onRow := v.rowAt(at)
		switch {
		case onRow && row.Suspect.Reason != "":
			h.Readout(row.Trace.Name + "    " + row.Suspect.Evidence)
			return desktop.PointerCursor
		case !ok:
			h.Readout("")
			return desktop.DefaultCursor
		case heading.Measure == nil:
			h.Readout("The channels in the montage's order")
		default:
			h.Readout(heading.Help())
		}
		return desktop.PointerCursor
	}
	v.plot.OnTap = v.tap
	return v
}

// ToggleSlow adds the measures that take some seconds to the ranking, and shows it, or takes them out.
func ToggleSlow(h *host.Host) {
	h.UpdateView(func(v *casefile.View) { v.Results.Slow = !v.Results.Slow })
	if h.State().View.Results.Slow {
		h.Show("ranking", false)
	}
}

// Update implements host.View.
func (v *rankingTable) Update(st *review.State) {
	v.settings.update(st)
	v.plot.Set(figure.ShowRanking(st), mapWarnings(st))
}

func (v *rankingTable) layout() ([]onset.Row, figure.Rows, []figure.Heading) {
	f := v.plot.Figure().(figure.Ranking)
	rows := f.Sorted()
	shown, headings := f.Layout(v.plot.Bounds(), rows)
	return rows, shown, headings
}

func (v *rankingTable) headingAt(at paint.Point) (figure.Heading, bool) {
	_, _, headings := v.layout()
	for _, heading := range headings {
		if heading.Box.Contains(at) {
			return heading, true
		}
	}
	return figure.Heading{}, false
}

func (v *rankingTable) tap(at paint.Point, _ fyne.KeyModifier) {
	if heading, ok := v.headingAt(at); ok {
		column := heading.Sort()
		v.host.UpdateView(func(view *casefile.View) {
			r := &view.Results
			r.Sort, r.Reversed, r.First = column, r.Sort == column && !r.Reversed, 0
		})
		return
	}
	// A result leads back to its signal.
	if row, ok := v.tapRow(at); ok && !row.Suspect.IsOpen() {
		st := v.host.State()
		if onset := st.Seizure().Onset; onset != nil {
			if latency := st.Latencies()[st.Latency()]; !st.View.Traces.Page().Contains(onset.From + latency) {
				v.host.Session.ShowLatency(latency)
			}
		}
	}
}
