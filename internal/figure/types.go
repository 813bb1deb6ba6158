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
	"ictus/internal/review"
)

// Typed is what the views of spike types share.
type Typed struct {
	Families Same[review.Families]
	Spikes   Same[review.Spikes]
	// Implant, Zone and Resection may each be nil.
	Implant   Same[review.Implant]
	Zone      Same[review.Zone]
	Resection Same[review.Resection]
	// Selected is a type's ID.
	Selected, First int
	PositiveUp      bool
}

func showTyped(st *review.State, build func(Typed) (Figure, error)) Shown {
	families := st.Families()
	if families.Value == nil {
		return Shown{Stale: families.Pending, Err: families.Err}
	}
	found, _ := st.Spikes() // there are some, since they have types
	implant, zone, resection := st.Implant(), st.OnsetZone(), st.Resection()
	shown := Shown{Stale: families.Pending || implant.Pending || zone.Pending || resection.Pending}
	shown.Figure, shown.Err = build(Typed{
		Refer(families.Value), Refer(found), Refer(implant.Value), Refer(zone.Value), Refer(resection.Value),
		families.Value.Featured(st.View.Spikes.Type).ID, st.View.Spikes.First, st.View.Traces.PositiveUp,
	})
	return shown
}

func (t Typed) featured() review.Family { return t.Families.Get().Featured(t.Selected) }

// place says which cortex a type involves, and whether it lies in the onset zone and
// in the resection, as far as each is known.
func (t Typed) place(a review.Family) string {
	dominant := a.Traces[a.Dominant]
	parts := []string{string(a.Class(t.Implant.Get()))}
	if zone := t.Zone.Get(); zone != nil {
		parts = append(parts, map[bool]string{false: "outside the onset zone", true: "in the onset zone"}[zone.Holds(dominant)])
	}
	if r := t.Resection.Get(); r != nil {
		if inside, known := r.Holds(dominant); known {
			parts = append(parts, map[bool]string{false: "not resected", true: "resected"}[inside])
		}
	}
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", ")
}

func (t Typed) caption() string {
	parts := []string{"Polyspikes are not averaged.", spikeCaption(t.Spikes.Get())}
	if t.Zone.Get() != nil {
		parts = append(parts, "The onset zone is where EI is 0.3 or more in any seizure.")
	}
	if implant := t.Implant.Get(); implant != nil && implant.Intracranial() {
		parts = append(parts, anatomyCaption(implant.Anatomy))
	}
	return sentences(parts...)
}

// Types lists the types of spike, each with its average.
type Types struct{ Typed }

// ShowTypes returns the list.
func ShowTypes(st *review.State) Shown {
	return showTyped(st, func(t Typed) (Figure, error) { return Types{t}, nil })
}

// Caption implements Figure.
func (f Types) Caption() string {
	return sentences("Each type's average on its dominant channel, over ±250 ms and scaled to fit.", f.caption())
}

// Layout returns the rows that fit.
func (f Types) Layout(bounds paint.Rect) Rows {
	return FitRows(bounds, f.First, len(f.Families.Get().All), 50, 64)
}

// Draw implements Figure.
func (f Types) Draw(_ context.Context, c paint.Canvas) error {
	const left = 92
	families, rows := f.Families.Get(), f.Layout(c.Bounds)
	width := c.Bounds.W - left - scrollWidth - 4
	for i := rows.First; rows.Shows(i); i++ {
		a, box := families.All[i], rows.Box(i)
		if a.ID == f.Selected && c.Screen {
			rows.DrawSelection(c, i)
		}
		c.HLine(0, c.Bounds.W, box.Bottom(), 1, c.Grid)
		w := wave{box: paint.Rect{X: 6, Y: box.Y + 2, W: left - 14, H: box.H - 4}, reach: 0.25, rate: a.Rate()}
		w.fit(a.Amplitude, 0.46*w.box.H, f.PositiveUp)
		c.Traces(w.box, []paint.Trace{w.line(c, a.Average.Average[a.Dominant], w.box.Center().Y, 1.4, typeInk(c.Theme, a.ID))})
		count := fmt.Sprintf("%d spikes, %s/min", a.Count, paint.Number(float64(a.Count)/families.Minutes, 2))
		title := paint.Style{Bold: true, Ink: typeInk(c.Theme, a.ID)}
		c.Text(left, box.Y+11, title.Fit(a.Title()+" on "+a.Traces[a.Dominant].Name, width-small.Width(count)-8), title)
		c.Text(left+width, box.Y+11, count, smallRight)
		measures := fmt.Sprintf("%s, %.0f ms, led by %s", Voltage(a.Amplitude), 1000*a.Duration, a.Traces[a.Leader].Name)
		if a.Scalp != nil {
			measures += "; scalp: " + strings.Replace(string(a.Scalp.Verdict), "detectable ", "", 1)
		}
		c.Text(left, box.Y+26, small.Fit(measures, width), small)
		c.Text(left, box.Y+40, small.Fit(f.place(a), width), muted(c, small))
	}
	rows.DrawScrollBar(c)
	return nil
}

// TypeAverage shows one type: its average over its single spikes, its condensed maps
// and its measures.
type TypeAverage struct{ Typed }

// ShowAverage returns the selected type.
func ShowAverage(st *review.State) Shown {
	return showTyped(st, func(t Typed) (Figure, error) { return TypeAverage{t}, nil })
}

// Caption implements Figure.
func (f TypeAverage) Caption() string {
	a := f.featured()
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
	a, area := f.featured(), bounds.Inset(4, 46, 4, 15)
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
		if times := f.featured().Times; box.Contains(at) {
			return times[int((at.X-box.X)/box.W*float64(len(times)))], l.Channels[int((at.Y-box.Y)/box.H*float64(len(l.Channels)))], true
		}
	}
	return 0, 0, false
}

// Featured returns the type that is shown.
func (f TypeAverage) Featured() review.Family { return f.featured() }

// Draw implements Figure.
func (f TypeAverage) Draw(_ context.Context, c paint.Canvas) error {
	a, l := f.featured(), f.Layout(c.Bounds)
	ink, width := typeInk(c.Theme, a.ID), c.Bounds.W-12
	title := paint.Style{Bold: true, Ink: ink}
	c.Text(6, 10, title.Fit(fmt.Sprintf("%s on %s, led by %s", a.Title(), a.Traces[a.Dominant].Name, a.Traces[a.Leader].Name), width), title)
	measures := fmt.Sprintf("%s, %.0f ms, SNR %.0f dB (single %.0f), %s × background", Voltage(a.Amplitude), 1000*a.Duration, a.SNR, a.SingleSNR, paint.Number(a.SpikeToBackground, 2))
	if area := a.Area(f.Spikes.Get().Source, f.Implant.Get()); !math.IsNaN(area) {
		measures += ", " + paint.Number(area, 2) + " cm²"
	}
	c.Text(6, 24, small.Fit(measures, width), small)
	c.Text(6, 37, small.Fit(f.place(a), width), muted(c, small))

	w := wave{box: l.Wave, reach: 0.3, rate: a.Rate()}
	w.fit(a.Amplitude, 0.33*w.box.H, f.PositiveUp)
	w.drawAxes(c)
	var lines []paint.Trace
	for i := 0; i < len(a.Singles); i += 1 + len(a.Singles)/40 {
		lines = append(lines, w.line(c, a.Singles[i], w.box.Center().Y, 0.6, c.Pick(0xc9ced6, 0x454c57)))
	}
	c.Traces(w.box, append(lines, w.line(c, a.Average.Average[a.Dominant], w.box.Center().Y, 2, ink)))

	top := paint.Step(a.Amplitude)
	f.drawMap(c, l, l.Amplitudes, "Amplitude", a.Amplitudes, 1, paint.Scale{Ramp: paint.Weights, Low: -top, High: top, Unit: "µV"})
	f.drawMap(c, l, l.Latencies, "Latency", a.Latencies, 1000, paint.Scale{Ramp: paint.Power, Low: -20, High: 20, Unit: "ms"})
	height := l.Amplitudes.H / float64(len(l.Channels))
	for row, i := range l.Channels {
		name, style := a.Traces[i].Name, paint.Style{Size: min(11, height-1), Align: paint.Right, Bold: i == a.Dominant || i == a.Leader}
		if !a.Active[i] {
			style.Ink = c.Muted
		}
		tags := map[bool]string{true: "max "}[i == a.Dominant] + map[bool]string{true: "1st"}[i == a.Leader]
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
