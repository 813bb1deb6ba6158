package onset

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/ui/internal/host"
)

// HeatMap is t for each channel at each latency. A click on a cell shows that
// channel at that time.
type HeatMap struct {
	list
	settings *MapControls
}

// NewHeatMap returns the view.
func NewHeatMap(h *host.Host) *HeatMap {
	v := &HeatMap{settings: NewMapControls(h)}
	v.init(h, func() ([]review.Row, figure.Rows) {
		f := v.Plot.Figure().(figure.HeatMap)
		rows := f.Sorted()
		return rows, f.Layout(v.Plot.Bounds(), rows).Rows
	})
	v.controls = host.Strip(v.settings.Objects()...)
	v.Plot.OnHover = func(at paint.Point) desktop.Cursor {
		text := ""
		if m, k, ok := v.latencyAt(at); ok {
			if row, ok := v.rowAt(at); ok && row.InMap >= 0 {
				text = fmt.Sprintf("%s    %s    t %s    p %s", row.Trace.Name, figure.LatencyText(m.Inputs.Latencies[k]),
					paint.Fixed(m.T[k][row.InMap], 1), figure.PText(m.P[k][row.InMap]))
			}
		}
		h.Readout(text)
		return desktop.DefaultCursor
	}
	v.Plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) {
		v.tapRow(at)
		if m, k, ok := v.latencyAt(at); ok {
			h.Session.ShowLatency(m.Inputs.Latencies[k])
		}
	}
	return v
}

// Title implements host.View.
func (*HeatMap) Title() string { return "Latencies" }

// Figure implements host.View.
func (*HeatMap) Figure() string { return "latencies" }

// Update implements host.View.
func (v *HeatMap) Update(st *review.State) {
	v.settings.Update(st)
	v.Plot.Set(figure.ShowHeatMap(st), mapWarnings(st))
}

func (v *HeatMap) latencyAt(at paint.Point) (m *review.Map, index int, ok bool) {
	f := v.Plot.Figure().(figure.HeatMap)
	l := f.Layout(v.Plot.Bounds(), f.Sorted())
	return f.Ranking().Map, int(l.Time(at.X)), at.X >= l.Plot.X && at.X < l.Plot.Right()
}
