package review

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/engine"
)

// Queue is the events that are being stepped through, in time order.
type Queue struct {
	Spikes *Spikes
	Events []Spike
}

type queueKey struct {
	spikes *Spikes
	id     int
	like   *map[float64]bool
}

// Queue returns the events of the selected type, or those like the chosen one.
func (st *State) Queue() engine.Result[Queue] {
	found, err := st.Spikes()
	if err != nil {
		return engine.Result[Queue]{Err: err}
	}
	key := queueKey{spikes: found, id: st.View.Spikes.Type}
	if st.View.Spikes.Like > 0 {
		like := st.like(found, st.View.Spikes.Like)
		if key.like = like.Value; !like.Ready() {
			return engine.Result[Queue]{Pending: like.Pending, Err: like.Err}
		}
	}
	return engine.Result[Queue]{Value: st.session.slots.queue.Get(key, func() *Queue {
		return &Queue{found, slices.DeleteFunc(slices.Clone(found.Events), func(e Spike) bool {
			switch {
			case key.like != nil:
				return e.Kind != detect.Spike || !(*key.like)[e.Time]
			case key.id > 0:
				return e.Type != key.id
			}
			return (e.Kind == detect.Spike) == (key.id == casefile.Oscillations)
		})}
	})}
}

// like finds the times of the spikes that resemble the one at a time. Only those that
// share a channel with it can, so only they are read.
func (st *State) like(found *Spikes, t float64) engine.Result[map[float64]bool] {
	// The sum of their times tells these events from others, but not from the same ones judged.
	key := engine.KeyOf(found.Montaged.Key, st.Recording().Spikes.File, floats.Sum(timesOf(found.Events)), t)
	return st.session.slots.like.Get(st.session.engine, engine.Job[map[float64]bool]{Key: key, Title: "Comparing spikes", Run: func(ctx context.Context) (*map[float64]bool, error) {
		own, err := found.signatures(engine.Part(ctx, 0, 0), []float64{t})
		if err != nil {
			return nil, err
		}
		times := timesOf(slices.DeleteFunc(slices.Clone(found.Events), func(e Spike) bool {
			k := slices.Index(own[0].Channels[:], uint16(e.Trace))
			return e.Kind != detect.Spike || k < 0 || own[0].Field[k] == 0
		}))
		others, err := found.signatures(ctx, times)
		like := map[float64]bool{t: true}
		for i, other := range others {
			if spikes.Similarity(own[0], other) >= spikes.Alike {
				like[times[i]] = true
			}
		}
		return &like, err
	}})
}

// Current returns the place in the queue of the event at the cursor, or -1.
func (q *Queue) Current(v casefile.View) int {
	best, nearest := -1, sameEvent
	for i := q.after(v.Cursor - sameEvent); v.HasCursor && i < len(q.Events) && q.Events[i].Time <= v.Cursor+sameEvent; i++ {
		if distance := math.Abs(q.Events[i].Time - v.Cursor); distance < nearest {
			best, nearest = i, distance
		}
	}
	return best
}

func (q *Queue) after(t float64) int {
	i, _ := slices.BinarySearchFunc(q.Events, t, func(e Spike, t float64) int {
		if e.Time <= t {
			return -1
		}
		return 1
	})
	return i
}

// StepSpike goes to the next event of the queue, or the previous one, and selects its
// trace. It reports whether there was one.
func (s *Session) StepSpike(forward bool) bool {
	st := s.State()
	q := st.Queue().Value
	if q == nil {
		return false
	}
	from := st.View.Cursor
	if page := st.View.Traces.Page(); !st.View.HasCursor || !page.Contains(from) {
		from = page.From
	}
	i := q.after(from)
	if !forward {
		i = q.after(from-1e-6) - 1
	}
	if i < 0 || i >= len(q.Events) {
		return false
	}
	s.ShowSpike(q.Spikes, q.Events[i])
	return true
}

// ShowSpike puts the cursor on an event and selects its trace.
func (s *Session) ShowSpike(found *Spikes, e Spike) {
	if montaged, err := s.State().Montaged(); err == nil {
		s.SelectTrace(montaged.Counterpart(found.Traces[e.Trace]))
	}
	s.GoTo(e.Time)
}

// SelectType selects a type of spike, and shows it in the brain as a layer if one is given.
func (s *Session) SelectType(id int, layer casefile.Layer) {
	s.UpdateView(func(v *casefile.View) {
		if v.Spikes.Type, v.Spikes.Like = id, 0; layer != "" {
			v.Brain.Layer, v.Slices.Layer, v.HasPosition, v.Trace, v.Also = layer, layer, false, "", nil
		}
	})
}
