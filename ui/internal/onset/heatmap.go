package onset

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
)

// heatMap is t for each channel at each latency. A click on a cell shows that
// channel at that time.
type heatMap struct {
	list
	settings *mapControls
}

func newHeatMap(h *host.Host) *heatMap {
	v := &heatMap{settings: newMapControls(h)}
	v.init(h, func() ([]onset.Row, figure.Rows) {
		f := v.plot.Figure().(figure.HeatMap)
		rows := f.Sorted()
		return rows, f.Layout(v.plot.Bounds(), rows).Rows
	})
	v.Tab = host.NewTab("latencies", "Latencies", v.plot, v.settings.objects()...)
	v.plot.OnHover = func(at paint.Point) desktop.Cursor {
		text := ""
		if m, k, ok := v.latencyAt(at); ok {
			if row, ok := v.rowAt(at); ok && row.InMap >= 0 {
				text = fmt.Sprintf("%s    %s    t %s    p %s", row.Trace.Name, onset.LatencyText(m.Inputs.Latencies[k], m.Inputs.Seconds),
					phrase.Fixed(m.T[k][row.InMap], 1), phrase.PText(m.P[k][row.InMap]))
			}
		}
		h.Readout(text)
		return desktop.DefaultCursor
	}
	v.plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		v.tapRow(at)
		if m, k, ok := v.latencyAt(at); ok {
			h.Session.ShowLatency(m.Inputs.Latencies[k])
		}
	}
	return v
}

// Update implements host.View.
func (v *heatMap) Update(st *review.State) {
	v.settings.update(st)
	v.plot.Set(figure.ShowHeatMap(st), mapWarnings(st))
}

func (v *heatMap) latencyAt(at paint.Point) (m *onset.Map, index int, ok bool) {
	f := v.plot.Figure().(figure.HeatMap)
	l := f.Layout(v.plot.Bounds(), f.Sorted())
	return f.Ranking().Map, int(l.Time(at.X)), at.X >= l.Plot.X && at.X < l.Plot.Right()
}
