package figure

import (
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/envelope"
	"ictus/analysis/inverse"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/study/depth"
	"ictus/internal/study/sources"
)

// longestPair, in s, is the most of a page in which single waves can still be seen.
const longestPair = 20

// Pair overlays a signal of the surface and a depth contact, beside their cross-correlation.
type Pair struct {
	Result          Ref[depth.Correlations]
	Signal, Contact int
	// Span is the start of the page of traces, and PositiveUp its polarity.
	Span       eeg.Span
	PositiveUp bool
}

// ShowPair returns the selected pair, or else the strongest.
func ShowPair(st *review.State) Shown {
	result := st.Correlations()
	shown := awaiting(result)
	if c := result.Value; c != nil {
		f := Pair{Result: RefTo(c), Span: st.View.Traces.Page(), PositiveUp: st.View.Traces.PositiveUp}
		f.Span.To = min(f.Span.To, f.Span.From+longestPair)
		f.Signal, f.Contact = c.Selected(st.View.Depth)
		shown.Figure = f
	}
	return shown
}

func pairTitle(c *depth.Correlations, signal, contact int) string {
	name := c.Signals[signal].Name
	if pattern := c.Inputs.Surface.Pattern(signal + 1); pattern != "" {
		name += " (" + pattern + ")"
	}
	return name + " and " + c.Inputs.Contacts[contact].Name
}

func verdict(p envelope.Pair) string {
	switch {
	case math.IsNaN(p.R):
		return "not tested"
	case p.Significant:
		return "significant at zero lag"
	case p.Discovery && p.Lag > 0:
		return "the surface follows"
	case p.Discovery:
		return "the surface leads"
	}
	return "not significant"
}

func pairText(p envelope.Pair) string {
	if math.IsNaN(p.R) {
		return verdict(p)
	}
	return fmt.Sprintf("r %s, lag %s ms, p %s, %s", phrase.Fixed(p.R, 2), phrase.Signed(phrase.Fixed(1e3*p.Lag, 0)), phrase.PText(p.P), verdict(p))
}

func fitText(f *sources.Finding) string {
	text := "Dipole's fit " + percent(f.Dipole.Fit)
	if f.Dipole.Fit < inverse.ConclusiveFit {
		return text + " (inconclusive)"
	}
	return text
}

// Describe gives the names and the numbers of any pair of the result.
func (f Pair) Describe(signal, contact int) string {
	c := f.Result.Get()
	return pairTitle(c, signal, contact) + ": " + pairText(c.Pairs[signal][contact])
}

// Caption implements Figure.
func (f Pair) Caption() string {
	return sentences(f.Describe(f.Signal, f.Contact)+".", "Waves and their envelopes are in the band, each scaled to its own RMS. The contact has the traces' polarity, and the surface's sign is chosen to match.",
		CorrelationCaption(f.Result.Get()))
}

// Layout returns the axes of the time courses and of the cross-correlation: side by
// side, or one over the other where there is height for it.
func (f Pair) Layout(bounds paint.Rect) (courses, lags Axis) {
	area := bounds.Inset(6, 20, 14, 15)
	courses, lags = Axis{f.Span, area}, Axis{eeg.Span{From: -1, To: 1}, area}
	if bounds.H >= 210 && bounds.H > bounds.W/3 {
		courses.Plot.H = 0.52*area.H - 10
		lags.Plot = area.Inset(30, courses.Plot.H+26, 0, 0)
	} else {
		courses.Plot.W = 0.66 * area.W
		lags.Plot = area.Inset(courses.Plot.W+34, 0, 0, 0)
	}
	return courses, lags
}

func surfaceInk(t paint.Theme) color.NRGBA { return t.Pick(0xc85a00, 0xffb26b) }

func depthInk(t paint.Theme) color.NRGBA { return t.Pick(0x14499c, 0x7db4ff) }

// Draw implements Figure.
func (f Pair) Draw(ctx context.Context, c paint.Canvas) error {
	result := f.Result.Get()
	pair, x := result.Pairs[f.Signal][f.Contact], 6.0
	for _, part := range []struct {
		text  string
		style paint.Style
	}{
		{result.Signals[f.Signal].Name, paint.Style{Size: 11, Bold: true, Ink: surfaceInk(c.Theme)}},
		{result.Inputs.Surface.Pattern(f.Signal + 1), paint.Style{Size: 11, Ink: surfaceInk(c.Theme)}},
		{result.Inputs.Contacts[f.Contact].Name, paint.Style{Size: 11, Bold: true, Ink: depthInk(c.Theme)}},
		{pairText(pair), paint.Style{Size: 11}},
	} {
		if c.Text(x, 10, part.style.Fit(part.text, c.Bounds.W-x), part.style); part.text != "" {
			x += part.style.Width(part.text) + 7
		}
	}
	courses, lags := f.Layout(c.Bounds)
	drawCrossCorrelation(c, lags, result.Result, pair)
	return f.drawCourses(ctx, c, courses)
}

func drawCrossCorrelation(c paint.Canvas, a Axis, result *envelope.Result, pair envelope.Pair) {
	top := max(0.2, math.Ceil(10*float64(slices.Max(pair.Curve)))/10)
	bottom := min(-0.15*top, float64(slices.Min(pair.Curve)))
	y := func(r float64) float64 { return a.Plot.Y + a.Plot.H*(top-r)/(top-bottom) }
	c.Fill(a.Plot, c.Panel)
	tolerance := result.Options.ToleranceSeconds
	c.Fill(a.Over(eeg.Span{From: -tolerance, To: tolerance}), paint.Alpha(c.Pick(0x0b7a3b, 0x7fdb92), 0.25))
	c.HLine(a.Plot.X, a.Plot.Right(), y(0), 1, paint.Alpha(c.Muted, 0.5))
	c.Text(a.Plot.X-3, y(0), "0", smallRight)
	c.Text(a.Plot.X-3, y(top)+4, phrase.Number(top, 2), smallRight)
	if a.Plot.H > 40 {
		c.Text(a.Plot.X-3, y(top/2)+2, "r", muted(c, smallRight))
	}
	line := make([]paint.Point, len(pair.Curve))
	for k, r := range pair.Curve {
		line[k] = paint.Point{X: a.X(result.Lags[k]), Y: y(float64(r))}
	}
	if !math.IsNaN(pair.Lag) {
		drawPolyline(c, line, 1.4, c.Ink)
		c.Disc(paint.Point{X: a.X(pair.Lag), Y: y(float64(slices.Max(pair.Curve)))}, 2.4, c.Ink)
	}
	step, labels := 1.0, a.Plot.Bottom()+8
	if a.Plot.W > 260 {
		step = 0.5
		c.Text(a.Plot.X+5, a.Plot.Y+8, "surface leads", muted(c, small))
		c.Text(a.Plot.Right()-5, a.Plot.Y+8, "surface follows", muted(c, smallRight))
	}
	for _, lag := range paint.Ticks(-1, 1, step) {
		text := phrase.Signed(phrase.Plain(lag))
		switch lag {
		case 0:
			text = "lag 0"
		case 1:
			text += " s"
		}
		c.Text(a.X(lag), labels, text, smallMid)
	}
}

func drawPolyline(c paint.Canvas, points []paint.Point, width float64, ink color.NRGBA) {
	for i := 1; i < len(points); i++ {
		c.Line(points[i-1], points[i], width, ink)
	}
}
