package figure

import (
	"math"
	"slices"

	"ictus/internal/figure/paint"
	"ictus/internal/study/sources"
)

// drawSignals draws the traces that show the source best, in the montage's order and at
// one gain, each over the source's own part of it.
func (f Simulation) drawSignals(c paint.Canvas, p *sources.Simulation) {
	const leastRow = 27
	body := c.Bounds.Inset(4, 20, 6, 16)
	traces := slices.Clone(p.Traces[:min(len(p.Traces), max(1, int(body.H/leastRow)))])
	slices.SortFunc(traces, func(a, b sources.SimulatedTrace) int { return a.Order - b.Order })
	label, gutter, top := paint.Style{Size: 9.5}, 0.0, 0.0
	if c.Bounds.W >= 300 {
		label.Size = 11
	}
	for _, t := range traces {
		gutter = min(max(gutter, label.Width(t.Name)+5), body.W/2)
		top = max(top, math.Abs(float64(slices.Max(t.Recorded))), math.Abs(float64(slices.Min(t.Recorded))))
	}
	w := wave{box: body.Inset(gutter, 0, 0, 0), reach: sources.SimulatedReachSeconds, rate: p.Rate}
	if w.box.W < 200 {
		w.reach *= 0.6
	}
	row := (w.box.H - 12) / float64(len(traces)) // the scale bar has the rest
	w.fit(top, 0.85*row, f.PositiveUp)
	var own, recorded []paint.Trace
	for i, t := range traces {
		y := w.box.Y + (float64(i)+0.5)*row
		style := label
		style.Bold = t.Name == p.Traces[0].Name
		c.Text(body.X, y, style.Fit(t.Name, gutter+2), style)
		own, recorded = append(own, w.line(c, t.Own, y, 1.6, paint.Over(c.Background, paint.Alpha(patchInk, 0.7)))), append(recorded, w.line(c, t.Recorded, y, 1, c.Ink))
	}
	w.draw(c, append(own, recorded...))
	title := paint.Style{Bold: true}
	c.Text(body.X, 11, title.Fit("Simulated signals", body.W), title)
	for _, note := range []string{"green: the source alone", "green: source"} {
		if title.Width("Simulated signals")+small.Width(note)+10 < body.W {
			c.Text(body.Right(), 11, note, muted(c, smallRight))
			break
		}
	}
}
