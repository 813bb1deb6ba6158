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

// Trust shows which channels stay on top under other onsets, bands and baselines.
type Trust struct {
	list
	settings *MapControls
}

// NewTrust returns the view.
func NewTrust(h *host.Host) *Trust {
	v := &Trust{settings: NewMapControls(h)}
	v.init(h, func() ([]review.Row, figure.Rows) {
		f := v.Plot.Figure().(figure.Trust)
		rows := f.Sorted()
		return rows, f.Layout(v.Plot.Bounds(), rows).Rows
	})
	v.controls = host.Strip(v.settings.Objects()...)
	v.Plot.OnTap = func(at paint.Point, _ fyne.KeyModifier) { v.tapRow(at) }
	v.Plot.OnHover = func(at paint.Point) desktop.Cursor {
		h.Readout(v.explain(at))
		return desktop.DefaultCursor
	}
	return v
}

func (v *Trust) explain(at paint.Point) string {
	f := v.Plot.Figure().(figure.Trust)
	l := f.Layout(v.Plot.Bounds(), f.Sorted())
	row, ok := v.rowAt(at)
	if !ok || !l.Plot.Contains(at) {
		return f.Verdict()
	}
	variant := f.Result.Get().Variants[int(l.Time(at.X))]
	text := fmt.Sprintf("%s    %s %s    ", row.Trace.Name, variant.Kind, variant.Choice)
	if variant.Err != nil {
		return text + host.Sentence(variant.Err)
	}
	return text + "t " + paint.Fixed(variant.T[row.InMap], 1) + "    p " + figure.PText(variant.P[row.InMap])
}

// Title implements host.View.
func (*Trust) Title() string { return "Can I trust it?" }

// Figure implements host.View.
func (*Trust) Figure() string { return "trust" }

// Update implements host.View.
func (v *Trust) Update(st *review.State) {
	v.settings.Update(st)
	v.Plot.Set(figure.ShowTrust(st), "")
}
