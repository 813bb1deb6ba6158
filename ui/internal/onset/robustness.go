package onset

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/onset"
	"ictus/ui/internal/host"
)

// robustness shows which channels stay on top under other onsets, bands and baselines.
type robustness struct {
	list
	settings *mapControls
}

func newRobustness(h *host.Host) *robustness {
	v := &robustness{settings: newMapControls(h)}
	v.init(h, func() ([]onset.Row, figure.Rows) {
		f := v.plot.Figure().(figure.Robustness)
		rows := f.Sorted()
		return rows, f.Layout(v.plot.Bounds(), rows).Rows
	})
	v.Tab = host.NewTab("trust", "Robustness", v.plot, v.settings.objects()...)
	v.plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) { v.tapRow(at) }
	v.plot.OnHover = func(at paint.Point) desktop.Cursor {
		h.Readout(v.explain(at))
		return desktop.DefaultCursor
	}
	return v
}

func (v *robustness) explain(at paint.Point) string {
	f := v.plot.Figure().(figure.Robustness)
	l := f.Layout(v.plot.Bounds(), f.Sorted())
	row, ok := v.rowAt(at)
	if !ok || !l.Plot.Contains(at) {
		return f.Verdict()
	}
	variant := f.Result.Get().Variants[int(l.Time(at.X))]
	text := fmt.Sprintf("%s    %s %s    ", row.Trace.Name, variant.Kind, variant.Choice)
	if variant.Err != nil {
		return text + phrase.Sentence(variant.Err)
	}
	return text + "t " + phrase.Fixed(variant.T[row.InMap], 1) + "    p " + phrase.PText(variant.P[row.InMap])
}

// Update implements host.View.
func (v *robustness) Update(st *review.State) {
	v.settings.update(st)
	shown, warnings := figure.ShowRobustness(st), ""
	if f, ok := shown.Figure.(figure.Robustness); ok {
		warnings = strings.Join(f.Result.Get().Map.WarningsAt(), " ")
	}
	v.plot.Set(shown, warnings)
}
