package figure

import (
	"context"
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/figure/paint"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
)

// Event shows the event at the cursor on the channels around it, for review.
type Event struct {
	Queue Ref[interictal.Queue]
	// Current is the place in the queue.
	Current    int
	PositiveUp bool
}

// ShowEvent returns the event at the cursor.
func ShowEvent(st *review.State) Shown {
	result := st.Queue()
	switch q := result.Value; {
	case q == nil:
		return awaiting(result)
	case len(q.Events) == 0:
		return Shown{Err: interictal.NeedEvents}
	case q.Current(st.View) < 0:
		return Shown{Err: interictal.NeedEvent}
	default:
		return Shown{Figure: Event{RefTo(q), q.Current(st.View), st.View.Traces.PositiveUp}}
	}
}

// Caption implements Figure.
func (f Event) Caption() string {
	q := f.Queue.Get()
	return sentences(fmt.Sprintf("The event at %.3f s.", q.Events[f.Current].Time), q.Spikes.Caption())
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
	c.Text(c.Bounds.W-6, 11, status, paint.Style{Bold: e.Status != interictal.Unreviewed, Align: paint.Right})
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
	epochs, _, err := interictal.Epochs(ctx, s.Montaged, r, []float64{e.Time}, nil)
	if err != nil || len(epochs) == 0 {
		c.Text(c.Bounds.W/2, c.Bounds.H/2, "It lies at the edge of the recording: see the traces", paint.Style{Align: paint.Middle})
		return err
	}
	height := w.box.H / (float64(count) + 1.2) // with room for a peak on the first or the last row
	w.fit(peakOf(epochs[0][slices.Index(shown, e.Trace)], w.rate), min(1.1*height, w.box.H/2), f.PositiveUp)
	lines := make([]paint.Trace, count)
	for i, trace := range shown {
		y, ink := w.box.Y+(float64(i)+1.1)*height, c.Muted
		if slices.Contains(e.Fired, trace) {
			ink = c.Ink
		}
		lines[i] = w.line(c, epochs[0][i], y, 1, ink)
		c.Text(6, y, r.Traces[i].Name, paint.Style{Size: 11, Bold: trace == e.Trace, Ink: ink})
	}
	w.draw(c, lines)
	return nil
}
