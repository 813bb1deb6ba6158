package traces

import (
	"fmt"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"ictus/analysis/eeg"
	"ictus/internal/figure"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/ui/internal/host"
	"ictus/ui/internal/plot"
)

// ruler is the measuring drag. It stays on screen until the page under it changes.
type ruler struct {
	host       *host.Host
	box, plate *canvas.Rectangle
	text       *canvas.Text
	// span is the measured stretch, empty where there is none.
	span  eeg.Span
	trace eeg.Derivation
	under scale
}

// scale is what a measurement depends on.
type scale struct {
	layout figure.TraceLayout
	gain   float64
}

func newRuler(h *host.Host, p *plot.Plot) *ruler {
	r := &ruler{
		host: h, box: &canvas.Rectangle{StrokeWidth: 1}, plate: &canvas.Rectangle{CornerRadius: 3},
		text: &canvas.Text{TextSize: 12, Alignment: fyne.TextAlignCenter, TextStyle: fyne.TextStyle{Bold: true}},
	}
	r.clear()
	p.Overlay = append(p.Overlay, r.box, r.plate, r.text)
	return r
}

func (r *ruler) show(visible bool) {
	for _, o := range []fyne.CanvasObject{r.box, r.plate, r.text} {
		host.Visible(o, visible)
	}
}

func (r *ruler) clear() {
	r.span = eeg.Span{}
	r.show(false)
}

func (r *ruler) keepWhile(f figure.Traces, l figure.TraceLayout) {
	if r.under != (scale{l, f.UnitsPerValue(r.trace)}) {
		r.clear()
	}
}

// measure returns the drag that measures at the gain of one trace.
func (r *ruler) measure(f figure.Traces, l figure.TraceLayout, d eeg.Derivation, from paint.Point) plot.Drag {
	theme := r.host.Theme
	r.trace, r.under = d, scale{l, f.UnitsPerValue(d)}
	r.box.FillColor, r.box.StrokeColor = paint.Alpha(theme.Accent, 0.12), theme.Accent
	r.plate.FillColor, r.text.Color = theme.Accent, theme.Background
	return func(to paint.Point, _ bool) {
		to.Y = min(max(to.Y, l.Plot.Y), l.Plot.Bottom())
		r.span = eeg.Span{From: l.Time(min(from.X, to.X)), To: l.Time(max(from.X, to.X))}
		box := l.Over(r.span)
		box.Y, box.H = min(from.Y, to.Y), math.Abs(to.Y-from.Y)
		seconds := r.span.Duration()
		r.text.Text = fmt.Sprintf("%s ms    %s %s", phrase.Number(1000*seconds, 3), phrase.Number(box.H/math.Abs(r.under.gain), 3), figure.Unit(d))
		if seconds > 0 {
			r.text.Text += "    " + phrase.Number(1/seconds, 3) + " Hz"
		}
		r.host.Readout(d.Name + "    " + r.text.Text)
		label := paint.Rect{W: paint.Style{Bold: true}.Width(r.text.Text) + 14, H: 20, Y: box.Y - 23}
		label.X = max(l.Plot.X, min(box.Center().X-label.W/2, l.Plot.Right()-label.W))
		box.W, box.H = max(box.W, 2), max(box.H, 2)
		plot.Place(r.box, box)
		plot.Place(r.plate, label)
		plot.Place(r.text, label)
		r.show(true)
		r.text.Refresh()
	}
}
