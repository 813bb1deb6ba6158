// Package onset holds the views of the ranked results: the table, the order of recruitment,
// t by latency, the energy ratio with its detections, the regions, and how far to trust them.
package onset

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
	"ictus/ui/internal/traces"
)

// list is what the ranked views share: a row for each trace, which scrolls and
// follows the selection.
type list struct {
	host.Tab
	plot     *plot.Plot
	host     *host.Host
	scroller *plot.Scroller
	// rows returns those of the figure on screen.
	rows     func() ([]onset.Row, figure.Rows)
	revealed string
	// ranked tells one ranking from the next.
	ranked engine.Key
	// latency is the one that the rows were last sorted by.
	latency int
}

// Views returns the tabs in order.
func Views(h *host.Host) []host.View {
	return []host.View{newTable(h), newRecruitment(h), newHeatMap(h), newRatio(h), newRegions(h), newRobustness(h), newRhythms(h)}
}

func (l *list) init(h *host.Host, rows func() ([]onset.Row, figure.Rows)) {
	st := h.State()
	l.host, l.rows, l.plot = h, rows, plot.New(h)
	l.revealed, l.ranked, l.latency = st.AnalysedTrace(st.View.Trace), rankedOf(st), st.Latency()
	l.plot.OnShown, l.plot.OnMenu = l.reveal, l.menu
	l.scroller = l.plot.Scroll(func() figure.Rows {
		_, shown := rows()
		return shown
	}, func(v *casefile.View) *int { return &v.Results.First })
}

func rankedOf(st *review.State) engine.Key {
	z := st.Seizure()
	key := engine.KeyOf(z.ID, st.View.Group, st.Settings.Band)
	for _, m := range []*casefile.Mark{z.Onset, z.Baseline} {
		if m != nil {
			key = engine.KeyOf(key, m.Span)
		}
	}
	return key
}

// reveal scrolls to a newly selected trace, and keeps to it where another latency moves
// its row. A new ranking starts at its top, and not at whichever trace was clicked to
// set the mark; so does each latency while the cursor plays, and a cleared selection.
func (l *list) reveal() {
	st := l.host.State()
	name, ranked, latency := st.AnalysedTrace(st.View.Trace), rankedOf(st), st.Latency()
	switch {
	case ranked != l.ranked, latency != l.latency && st.View.Playing, name == "" && l.revealed != "":
		l.host.UpdateView(func(v *casefile.View) { v.Results.First = 0 })
	case name != l.revealed, latency != l.latency:
		rows, _ := l.rows()
		l.scroller.Reveal(slices.IndexFunc(rows, func(r onset.Row) bool { return r.Trace.Name == name }))
	}
	l.revealed, l.ranked, l.latency = name, ranked, latency
}

func (l *list) rowAt(at paint.Point) (onset.Row, bool) {
	rows, shown := l.rows()
	i, ok := shown.At(at.Y)
	if !ok || shown.Track().Contains(at) {
		return onset.Row{}, false
	}
	return rows[i], true
}

// tapRow selects the trace of the row under the pointer, and returns the row. For a suspect it
// pages to the artefact.
func (l *list) tapRow(at paint.Point) (onset.Row, bool) {
	row, ok := l.rowAt(at)
	if ok && row.Suspect.IsOpen() {
		l.host.Session.ShowSuspect(review.Suspect{Trace: row.Trace, Suspicion: row.Suspect})
	} else if ok {
		l.host.Session.SelectTrace(row.Trace.Name)
	}
	return row, ok
}

func (l *list) menu(at paint.Point) []*fyne.MenuItem {
	row, ok := l.tapRow(at)
	montaged, err := l.host.State().Montaged()
	if !ok || err != nil {
		return nil
	}
	d, ok := montaged.Trace(montaged.Counterpart(row.Trace))
	if !ok {
		return nil
	}
	return append(traces.SuspectItems(l.host), traces.ChannelItems(l.host, []eeg.Derivation{d})...)
}

func mapWarnings(st *review.State) string {
	ranking, _ := st.Ranking() // the figure says what is missing
	return strings.Join(ranking.Warnings(), " ")
}

// BroughtToFront implements host.FrontListener: the list starts at its top, since the tabs have other
// rows. The bars beside the traces are this pane's again, and so is a brain that another
// tab had taken over.
func (l *list) BroughtToFront() {
	others := []casefile.Layer{
		casefile.Topography, casefile.SourceMap, casefile.SpikeSource, casefile.SpikeMusic, casefile.ScalpMap, casefile.DepthPair,
	}
	for _, m := range interictal.Measures {
		others = append(others, m.Layer())
	}
	l.host.UpdateView(func(v *casefile.View) {
		v.Results.First, v.Spikes.Rates = 0, false
		if slices.Contains(others, v.Brain.Layer) {
			v.Brain.Layer = onset.T.Layer()
		}
		if slices.Contains(others, v.Slices.Layer) {
			v.Slices.Layer = casefile.MapT
		}
	})
}
