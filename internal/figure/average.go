package figure

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
)

// TypeAverage shows one type: its average over its single spikes, its condensed maps
// and its measures.
type TypeAverage struct{ Typed }

// ShowAverage returns the selected type.
func ShowAverage(st *review.State) Shown {
	return showTyped(st, func(t Typed) (Figure, error) { return TypeAverage{t}, nil })
}

// Caption implements Figure.
func (f TypeAverage) Caption() string {
	a := f.Featured()
	return sentences(fmt.Sprintf("%s: the average of %d spikes over the single ones, and each spike's amplitude and latency within ±20 ms on the largest channels. "+
		"“max” marks the dominant channel and “1st” the leader.", a.Title(), len(a.Times)), f.caption())
}

// AverageLayout says where the parts of a type's view are.
type AverageLayout struct {
	Wave, Amplitudes, Latencies paint.Rect
	// Channels indexes the traces that the maps have rows for.
	Channels []int
}

// Layout lays the view out in the bounds.
func (f TypeAverage) Layout(bounds paint.Rect) AverageLayout {
	a, area := f.Featured(), bounds.Inset(4, 46, 4, 15)
	l := AverageLayout{Wave: paint.Rect{X: area.X, Y: area.Y, W: 0.34 * area.W, H: area.H}}
	maps := area.Inset(l.Wave.W+nameWidth(a.Traces)+32, 12, 0, 0)
	l.Amplitudes = paint.Rect{X: maps.X, Y: maps.Y, W: max(1, maps.W/2-4), H: maps.H}
	l.Latencies = maps.Inset(maps.W/2+4, 0, 0, 0)
	size := func(i int) float64 {
		if i == a.Leader {
			return a.Amplitude
		}
		return peakOf(a.Average.Average[i], a.Rate())
	}
	for i := range a.Traces {
		l.Channels = append(l.Channels, i)
	}
	slices.SortStableFunc(l.Channels, func(i, k int) int { return cmp.Compare(size(k), size(i)) })
	l.Channels = slices.Sorted(slices.Values(l.Channels[:min(len(l.Channels), 16, max(2, int(maps.H/12)))]))
	return l
}

// At returns the time and the trace of the single spike under a point of either map.
func (f TypeAverage) At(l AverageLayout, at paint.Point) (time float64, trace int, ok bool) {
	for _, box := range []paint.Rect{l.Amplitudes, l.Latencies} {
		if times := f.Featured().Times; box.Contains(at) {
			return times[int((at.X-box.X)/box.W*float64(len(times)))], l.Channels[int((at.Y-box.Y)/box.H*float64(len(l.Channels)))], true
		}
	}
	return 0, 0, false
}

// Draw implements Figure.
func (f TypeAverage) Draw(_ context.Context, c paint.Canvas) error {
	a, l := f.Featured(), f.Layout(c.Bounds)
	ink, width := typeInk(c.Theme, a.ID), c.Bounds.W-12
	title := paint.Style{Bold: true, Ink: ink}
	c.Text(6, 10, title.Fit(fmt.Sprintf("%s on %s, led by %s", a.Title(), a.Traces[a.Dominant].Name, a.Traces[a.Leader].Name), width), title)
	measures := fmt.Sprintf("%s, %.0f ms, SNR %.0f dB (single %.0f), %s × background", voltage(a.Amplitude), 1000*a.Duration, a.SNR, a.SingleSNR, phrase.Number(a.SpikeToBackground, 2))
	if area := a.Area(f.Spikes.Get().Montaged, f.Implant.Get()); !math.IsNaN(area) {
		measures += ", " + phrase.Number(area, 2) + " cm²"
	}
	c.Text(6, 24, small.Fit(measures, width), small)
	c.Text(6, 37, small.Fit(f.place(a), width), muted(c, small))

	w := wave{box: l.Wave, reach: 0.3, rate: a.Rate()}
	w.fit(a.Amplitude, 0.33*w.box.H, f.PositiveUp)
	var lines []paint.Trace
	for i := 0; i < len(a.Singles); i += 1 + len(a.Singles)/40 {
		lines = append(lines, w.line(c, a.Singles[i], w.box.Center().Y, 0.6, c.Pick(0xc9ced6, 0x454c57)))
	}
	w.draw(c, append(lines, w.line(c, a.Average.Average[a.Dominant], w.box.Center().Y, 2, ink)))

	top := paint.Step(a.Amplitude)
	f.drawMap(c, l, l.Amplitudes, "Amplitude", a.Amplitudes, 1, paint.Scale{Ramp: paint.Weights, Low: -top, High: top, Unit: "µV"})
	f.drawMap(c, l, l.Latencies, "Latency", a.Latencies, 1000, paint.Scale{Ramp: paint.Power, Low: -20, High: 20, Unit: "ms"})
	height := l.Amplitudes.H / float64(len(l.Channels))
	for row, i := range l.Channels {
		name, style := a.Traces[i].Name, paint.Style{Size: min(11, height-1), Align: paint.Right, Bold: i == a.Dominant || i == a.Leader}
		if !a.Active[i] {
			style.Ink = c.Muted
		}
		tags := phrase.If(i == a.Dominant, "max ", "") + phrase.If(i == a.Leader, "1st", "")
		y := l.Amplitudes.Y + (float64(row)+0.5)*height
		c.Text(l.Amplitudes.X-3, y, name, style)
		if tags != "" {
			c.Text(l.Amplitudes.X-6-style.Width(name), y, strings.TrimSpace(tags), paint.Style{Size: 9, Align: paint.Right, Ink: ink})
		}
	}
	return nil
}

// drawMap draws a value for each spike, across, and each channel.
func (f TypeAverage) drawMap(c paint.Canvas, l AverageLayout, box paint.Rect, title string, values [][]float32, factor float64, scale paint.Scale) {
	c.Text(box.X, box.Y-7, small.Fit(title+", by spike", box.W), muted(c, small))
	blank := c.Panel
	c.Shade(box, func(v float64) func(float64) color.NRGBA {
		channel := l.Channels[int(v*float64(len(l.Channels)))]
		return func(u float64) color.NRGBA {
			if value := float64(values[int(u*float64(len(values)))][channel]); !math.IsNaN(value) {
				return scale.Color(factor * value)
			}
			return blank
		}
	})
	c.FlatBar(paint.Rect{X: box.X + 28, Y: box.Bottom() + 4, W: max(8, min(80, box.W-68)), H: 6}, scale)
}
