package onset

import (
	"math"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// ratio is the energy-ratio map, on which detections are dragged.
type ratio struct {
	list
	bias, threshold         *host.Slider
	biasText, thresholdText *host.Caption
	// order keeps the rows in place during a drag, which changes their ranking.
	order []string
}

func newRatio(h *host.Host) *ratio {
	v := &ratio{biasText: host.NewCaption("", false), thresholdText: host.NewCaption("", false)}
	v.init(h, func() ([]onset.Row, figure.Rows) {
		_, rows, l := v.shown()
		return rows, l.Rows
	})
	v.bias = h.NewSlider(0, 5, 0.05, func(value float64) {
		h.Try(h.Session.Configure("change bias", func(s *casefile.Settings) { s.Detector.Bias = math.Round(100*value) / 100 }))
	})
	v.threshold = h.NewSlider(1, 100, 1, func(value float64) {
		h.Try(h.Session.Configure("change threshold", func(s *casefile.Settings) { s.Detector.Threshold = value }))
	})
	v.Tab = host.NewTab("ratio", "Energy ratio", v.plot,
		host.Sized(62, 0, v.biasText), host.Sized(92, 0, v.bias.Slider), host.Sized(88, 0, v.thresholdText), host.Sized(92, 0, v.threshold.Slider),
		h.NewButton("More…", nil, "The index's stretch, and exact values", func() { EditSettings(h) }),
	)
	v.plot.OnHover, v.plot.OnTap, v.plot.OnDrag, v.plot.OnMenu = v.hover, v.tap, v.drag, v.detectionItems
	return v
}

// Update implements host.View.
func (v *ratio) Update(st *review.State) {
	detector := st.Settings.Detector
	v.bias.Follow(detector.Bias)
	v.threshold.Follow(detector.Threshold)
	v.biasText.Set("Bias " + phrase.Number(detector.Bias, 3))
	v.thresholdText.Set("Threshold " + phrase.Number(detector.Threshold, 3))
	shown := figure.ShowRatioMap(st)
	if f, ok := shown.Figure.(figure.RatioMap); ok {
		f.Order = v.order
		shown.Figure = f
	}
	ranking, _ := st.Ranking() // the figure says what is missing
	var warnings []string
	if ranking.EI != nil {
		warnings = ranking.EI.AllWarnings()
	}
	v.plot.Set(shown, strings.TrimSpace(strings.Join(append(warnings, ranking.Cautions), " ")))
}

func (v *ratio) shown() (onset.Ranking, []onset.Row, figure.MapLayout) {
	f := v.plot.Figure().(figure.RatioMap)
	rows := f.Sorted()
	return f.Ranking(), rows, f.Layout(v.plot.Bounds(), rows)
}

// holds reports whether a drag from the point takes the row's detection. Anywhere
// on a row that has none will place one.
func (v *ratio) holds(at paint.Point) (onset.Row, bool) {
	r, _, l := v.shown()
	row, ok := v.rowAt(at)
	return row, ok && l.Plot.Contains(at) && !(math.Abs(l.X(r.Onset+row.Score(onset.EI).Detail)-at.X) > 8)
}

func (v *ratio) hover(at paint.Point) desktop.Cursor {
	r, _, l := v.shown()
	row, ok := v.rowAt(at)
	if !ok || !l.Plot.Contains(at) || row.InEI < 0 {
		v.host.Readout("")
		return desktop.DefaultCursor
	}
	time := l.Time(at.X)
	text := row.Trace.Name + "    " + phrase.Seconds(time-r.Onset, 2)
	if values, k := r.EI.Values[row.InEI], r.EI.Window(time); k >= 0 && k < len(values) && !math.IsNaN(values[k]) {
		text += "    ER " + phrase.Number(values[k], 3)
	}
	v.host.Readout(text + "    EI " + phrase.Fixed(row.Value(onset.EI), 2) + "    Drag a circle to move a detection; right-click to add or remove one")
	if _, held := v.holds(at); held && !math.IsNaN(row.Score(onset.EI).Detail) {
		return desktop.HResizeCursor
	}
	return desktop.DefaultCursor
}

func (v *ratio) tap(at paint.Point, _ fyne.KeyModifier) {
	if _, _, l := v.shown(); l.Plot.Contains(at) {
		v.host.Session.GoTo(l.Time(at.X))
	}
	v.tapRow(at)
}

// detect puts a row's detection at the centre of the window nearest to a time.
func (v *ratio) detect(x *onset.EIResult, row onset.Row, time float64) {
	if row.InEI < 0 {
		return
	}
	window := min(max(x.Window(time), 0), len(x.Values[row.InEI])-1)
	v.host.Try(v.host.Session.SetEIDetection(casefile.EditedTime{Trace: row.Trace.Name, Time: x.Time(window)}))
}

func (v *ratio) drag(from paint.Point, _ fyne.KeyModifier) plot.Drag {
	row, held := v.holds(from)
	if !held {
		return nil
	}
	r, rows, l := v.shown()
	v.host.Session.SelectTrace(row.Trace.Name)
	for _, each := range rows {
		v.order = append(v.order, each.Trace.Name)
	}
	return func(to paint.Point, done bool) {
		if done {
			v.order = nil
		}
		v.detect(r.EI, row, l.Time(to.X))
		v.host.Readout(row.Trace.Name + " detected at " + phrase.Seconds(r.EI.Time(r.EI.Window(l.Time(to.X)))-r.Onset, 2))
	}
}

func (v *ratio) detectionItems(at paint.Point) []*fyne.MenuItem {
	r, _, l := v.shown()
	row, ok := v.rowAt(at)
	if !ok {
		return nil
	}
	h, name := v.host, row.Trace.Name
	return append([]*fyne.MenuItem{
		fyne.NewMenuItem("Detect "+name+" here", func() { v.detect(r.EI, row, l.Time(at.X)) }),
		{Label: "Remove its detection", Disabled: math.IsNaN(row.Score(onset.EI).Detail), Action: func() {
			h.Try(h.Session.SetEIDetection(casefile.EditedTime{Trace: name, Removed: true}))
		}},
		{Label: "Detect it automatically", Disabled: !row.Score(onset.EI).Edited, Action: func() { h.Try(h.Session.ResetEIDetections(name)) }},
		fyne.NewMenuItem("Detect all automatically", func() { h.Try(h.Session.ResetEIDetections("")) }),
		fyne.NewMenuItemSeparator(),
	}, v.menu(at)...)
}
