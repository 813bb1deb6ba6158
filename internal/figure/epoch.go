package figure

import (
	"context"
	"fmt"
	"image/color"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/review/signals"
)

// wave draws epochs in a box, all at one gain.
type wave struct {
	box paint.Rect
	// reach is the time shown on each side of the peak, in s.
	reach, rate float64
	// gain is in units a µV, downwards.
	gain float64
}

func (w wave) x(t float64) float64 { return w.box.X + w.box.W*(t+w.reach)/(2*w.reach) }

// line returns an epoch's row as a trace centred at the height y.
func (w wave) line(c paint.Canvas, row []float32, y, width float64, ink color.NRGBA) paint.Trace {
	columns := c.Pixels(w.box).Dx()
	e := signals.Reduce(row, float64(len(row)/2)-w.reach*w.rate, 2*w.reach*w.rate/float64(columns), columns)
	return paint.Trace{Low: e.Low, High: e.High, Y: y, Gain: w.gain, Width: width, Ink: ink}
}

// drawAxes draws the time axis under the box, and a bar of a round voltage in it.
func (w wave) drawAxes(c paint.Canvas) {
	tiny := muted(c, paint.Style{Size: 9.5, Align: paint.Middle})
	ticks := paint.Ticks(-0.85*w.reach, 0.85*w.reach, paint.Step(2*w.reach*44/w.box.W))
	for i, t := range ticks {
		text := paint.Fixed(1000*t, 0)
		if i == len(ticks)-1 {
			text += " ms"
		}
		c.VLine(w.x(t), w.box.Y, w.box.Bottom(), 1, paint.Alpha(c.Grid, 0.7))
		c.Text(w.x(t), w.box.Bottom()+7, text, tiny)
	}
	microvolts := paint.Step(min(14, w.box.H/6) / math.Abs(w.gain))
	up := map[bool]string{false: ", − up", true: ", + up"}[w.gain < 0]
	c.VLine(w.box.Right()-2, w.box.Bottom()-microvolts*math.Abs(w.gain), w.box.Bottom(), 2, c.Ink)
	tiny.Align = paint.Right
	c.Text(w.box.Right()-6, w.box.Bottom()-6, Voltage(microvolts)+up, tiny)
}

// fit sets the gain at which a voltage takes some units.
func (w *wave) fit(microvolts, units float64, positiveUp bool) {
	if w.gain = units / max(microvolts, 1e-3); positiveUp {
		w.gain = -w.gain
	}
}

// peakOf returns the largest size of a row within 50 ms of its middle.
func peakOf(row []float32, rate float64) float64 {
	half, peak := min(int(0.05*rate), len(row)/2), 0.0
	for _, v := range row[len(row)/2-half : len(row)/2+half+1] {
		if size := math.Abs(float64(v)); size > peak {
			peak = size
		}
	}
	return peak
}

// Event shows the event at the cursor on the channels around it, for review.
type Event struct {
	Queue Same[review.Queue]
	// Current is the place in the queue.
	Current    int
	PositiveUp bool
}

// ShowEvent returns the event at the cursor.
func ShowEvent(st *review.State) Shown {
	result := st.Queue()
	switch q := result.Value; {
	case q == nil:
		return Shown{Stale: result.Pending, Err: result.Err}
	case len(q.Events) == 0:
		return Shown{Err: review.NeedEvents}
	case q.Current(st.View) < 0:
		return Shown{Err: review.NeedEvent}
	default:
		return Shown{Figure: Event{Refer(q), q.Current(st.View), st.View.Traces.PositiveUp}}
	}
}

// Caption implements Figure.
func (f Event) Caption() string {
	q := f.Queue.Get()
	return sentences(fmt.Sprintf("The event at %.3f s.", q.Events[f.Current].Time), spikeCaption(q.Spikes))
}

// Draw implements Figure.
func (f Event) Draw(ctx context.Context, c paint.Canvas) error {
	q := f.Queue.Get()
	s, e := q.Spikes, q.Events[f.Current]
	title := paint.Style{Bold: true, Ink: typeInk(c.Theme, e.Type)}
	status := string(e.Status)
	if e.Poly {
		status += ", in a polyspike"
	}
	c.Text(c.Bounds.W-6, 11, status, paint.Style{Bold: e.Status != review.Unreviewed, Align: paint.Right})
	c.Text(6, 11, title.Fit(fmt.Sprintf("%d of %d: %s on %s", f.Current+1, len(q.Events), s.TypeOf(e), s.Traces[e.Trace].Name), c.Bounds.W-130), title)

	// The channels that fired come first, then the dominant one's neighbours.
	count := min(len(s.Traces), max(1, int((c.Bounds.H-40)/26)))
	shown := make([]int, len(s.Traces))
	for i := range shown {
		shown[i] = i
	}
	far := func(i int) int {
		if i != e.Trace && !slices.Contains(e.Fired, i) {
			return len(s.Traces) + max(i-e.Trace, e.Trace-i)
		}
		return max(i-e.Trace, e.Trace-i)
	}
	slices.SortStableFunc(shown, func(a, b int) int { return far(a) - far(b) })
	// The next electrode in the list is no neighbour: it may be in the other hemisphere.
	near := slices.DeleteFunc(slices.Clone(shown), func(i int) bool {
		return s.Traces[i].Electrode != s.Traces[e.Trace].Electrode && !slices.Contains(e.Fired, i)
	})
	if len(near) >= 3 {
		shown, count = near, min(count, len(near))
	}
	shown = slices.Sorted(slices.Values(shown[:count]))
	r := s.Reader()
	r.Traces = make([]eeg.Derivation, count)
	for i, trace := range shown {
		r.Traces[i] = s.Traces[trace]
	}
	w := wave{box: c.Bounds.Inset(nameWidth(r.Traces)+10, 22, 6, 16), reach: spikes.EpochSeconds, rate: r.Traces[0].Rate}
	if e.Kind != detect.Spike {
		w.reach = 0.2
	}
	epochs, _, err := review.Epochs(ctx, s.Source, r, []float64{e.Time}, nil)
	if err != nil || len(epochs) == 0 {
		c.Text(c.Bounds.W/2, c.Bounds.H/2, "It lies at the edge of the recording: see the traces", paint.Style{Align: paint.Middle})
		return err
	}
	height := w.box.H / (float64(count) + 1.2) // with room for a peak on the first or the last row
	w.fit(peakOf(epochs[0][slices.Index(shown, e.Trace)], w.rate), min(1.1*height, w.box.H/2), f.PositiveUp)
	w.drawAxes(c)
	lines := make([]paint.Trace, count)
	for i, trace := range shown {
		y, ink := w.box.Y+(float64(i)+1.1)*height, c.Muted
		if slices.Contains(e.Fired, trace) {
			ink = c.Ink
		}
		lines[i] = w.line(c, epochs[0][i], y, 1, ink)
		c.Text(6, y, r.Traces[i].Name, paint.Style{Size: 11, Bold: trace == e.Trace, Ink: ink})
	}
	c.Traces(w.box, lines)
	return nil
}
