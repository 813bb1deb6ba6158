package figure

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/onset/rhythm"
	"ictus/internal/study/scalp"
)

// Rhythms shows a seizure's rhythms on the scalp side by side, each as a voltage map over its signal.
type Rhythms struct {
	Result     Ref[scalp.Rhythms]
	PositiveUp bool
}

// ShowRhythms returns those of the selected seizure.
func ShowRhythms(st *review.State) Shown {
	result := st.ScalpRhythms()
	shown := Shown{Stale: result.Pending, Err: result.Err}
	if result.Value != nil {
		shown.Figure = Rhythms{RefTo(result.Value), st.View.Traces.PositiveUp}
	}
	return shown
}

// Caption implements Figure.
func (f Rhythms) Caption() string {
	r := f.Result.Get()
	legend := ""
	if len(r.Rhythms) > 0 {
		legend = fmt.Sprintf("Each head is seen from above and has its own scale; a rhythm with a side is not coloured where its polarity is opposite. "+
			"With it are the largest electrode and the one across from it, average reference, %d–%d Hz, in s from the onset.", scalp.ExcerptLowHz, scalp.ExcerptHighHz)
	}
	return sentences(strings.Join(r.Cautions(), " "), r.Method(), legend)
}

// Draw implements Figure.
func (f Rhythms) Draw(_ context.Context, c paint.Canvas) error {
	const lineHeight = 15
	r, y := f.Result.Get(), 10.0
	for i, sentence := range r.Findings() {
		style := paint.Style{Size: 11.5, Bold: i == 0}
		for _, line := range style.Wrap(sentence, c.Bounds.W-12) {
			c.Text(6, y, line, style)
			y += lineHeight
		}
	}
	for i := range r.Rhythms {
		f.drawRhythm(c, f.column(c.Bounds.Inset(4, y, 4, 2), i), i)
	}
	return nil
}

func (f Rhythms) column(area paint.Rect, i int) paint.Rect {
	area.W /= float64(len(f.Result.Get().Rhythms))
	area.X += float64(i) * area.W
	return area.Inset(4, 0, 4, 0)
}

// At returns the index of the rhythm that is drawn at a point, if there is any rhythm.
func (f Rhythms) At(bounds paint.Rect, at paint.Point) (int, bool) {
	count := len(f.Result.Get().Rhythms)
	return min(max(int(float64(count)*(at.X-bounds.X)/bounds.W), 0), count-1), count > 0
}

func (f Rhythms) drawRhythm(c paint.Canvas, box paint.Rect, i int) {
	const titleHeight, barHeight, smallestHead, lowPane = 16, 20, 30, 220
	r := f.Result.Get()
	found, title := r.Rhythms[i], paint.Style{Size: 11, Bold: true, Align: paint.Middle}
	c.Text(box.Center().X, box.Y+4, title.Fit(found.Frequency()+", "+found.When(), box.W), title)
	head, signal := box.Inset(0, titleHeight, 0, 0.3*box.H+barHeight), box.Inset(0, 0.7*box.H, 0, 0)
	if box.H < lowPane && box.W > box.H { // a low pane has room beside the head, and none under it
		head, signal = box.Inset(0, titleHeight, 0.5*box.W, barHeight), box.Inset(0.5*box.W, titleHeight, 0, 0)
	}
	if min(head.W, head.H) < smallestHead {
		return
	}
	top := math.Ceil(found.Amplitudes[found.Largest])
	drawVoltageMap(c, head, r.Result, found, top)
	scale := paint.Scale{Ramp: paint.Weights.UpperHalf(), High: top, Unit: "µV"}
	c.FlatBar(paint.Rect{X: head.Center().X - 30, Y: head.Center().Y + min(head.W-20, head.H)/2 + 8, W: 40, H: 6}, scale)
	f.drawExcerpt(c, signal, r.Excerpts[i], top)
}

// drawVoltageMap names all electrodes on a large head, the leading ones on a smaller one, and none on the smallest.
func drawVoltageMap(c paint.Canvas, box paint.Rect, result rhythm.Result, r rhythm.Rhythm, top float64) {
	const largeHead, smallHead = 220, 110
	var names []string
	var weights []float64
	for i, amplitude := range r.Amplitudes {
		if !math.IsNaN(amplitude) {
			names, weights = append(names, result.Electrodes[i]), append(weights, amplitude/top)
		}
	}
	var leading []string
	if r.Side != rhythm.NoSide && min(box.W, box.H) >= smallHead {
		leading = result.Leading(r)
	}
	places := drawHead(c, box, names, weights, false)
	for i, name := range names {
		leads := slices.Contains(leading, name)
		if !leads && min(box.W, box.H) < largeHead {
			continue
		}
		// A name lies towards the centre from its electrode, where the rim cannot cut it.
		style := paint.Style{Size: 9.5, Bold: leads, Align: paint.Middle, Ink: inkOn(weightScale.Color(weights[i]))}
		at, centre := places[i], box.Center()
		inward := 10 / max(math.Hypot(centre.X-at.X, centre.Y-at.Y), 10)
		c.Text(at.X+inward*(centre.X-at.X), at.Y+inward*(centre.Y-at.Y), name, style)
	}
}

// drawExcerpt draws the rows at one gain, at which a rhythm of top µV fills most of a row.
func (f Rhythms) drawExcerpt(c paint.Canvas, box paint.Rect, e scalp.Excerpt, top float64) {
	const namesWidth, axisHeight, narrow = 26, 14, 120
	plot := box.Inset(namesWidth, 0, 2, axisHeight)
	height := plot.H / float64(len(e.Rows))
	gain := min(height, 60) / (6 * top)
	if f.PositiveUp {
		gain = -gain
	}
	for second := math.Ceil(e.From); second <= e.To; second++ {
		x := plot.X + plot.W*(second-e.From)/(e.To-e.From)
		c.VLine(x, plot.Y, plot.Bottom(), 0.6, c.Grid)
		if plot.W > narrow || int(second)%2 == 0 {
			c.Text(x, plot.Bottom()+7, phrase.Number(second, 3), muted(c, paint.Style{Size: 9.5, Align: paint.Middle}))
		}
	}
	var traces []paint.Trace
	columns := max(1, c.Pixels(plot).Dx())
	for i, row := range e.Rows {
		y := plot.Y + (float64(i)+0.5)*height
		c.Text(plot.X-4, y, f.Result.Get().Electrodes[e.Electrodes[i]], smallRight)
		reduced := signals.Reduce(row, 0, float64(len(row))/float64(columns), columns)
		traces = append(traces, paint.Trace{Low: reduced.Low, High: reduced.High, Y: y, Gain: gain, Width: 1, Ink: c.Ink})
	}
	c.Traces(plot, traces)
}
