package review

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/interictal"
)

type queueKey struct {
	spikes *interictal.Spikes
	id     int
	like   *map[float64]bool
}

// Queue returns the events of the selected type, or those like the chosen one.
func (st *State) Queue() engine.Result[interictal.Queue] {
	found, err := st.Spikes()
	if err != nil {
		return engine.Result[interictal.Queue]{Err: err}
	}
	key := queueKey{spikes: found, id: st.View.Spikes.Type}
	if st.View.Spikes.Like > 0 {
		like := st.like(found, st.View.Spikes.Like)
		if key.like = like.Value; !like.Ready() {
			return engine.Result[interictal.Queue]{Pending: like.Pending, Err: like.Err}
		}
	}
	return engine.Result[interictal.Queue]{Value: st.session.slots.queue.Get(key, func() *interictal.Queue {
		return &interictal.Queue{found, slices.DeleteFunc(slices.Clone(found.Events), func(e interictal.Spike) bool {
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
func (st *State) like(found *interictal.Spikes, t float64) engine.Result[map[float64]bool] {
	// The sum of their times tells these events from others, but not from the same ones judged.
	key := engine.KeyOf(found.Montaged.Key, st.Recording().Spikes.File, floats.Sum(interictal.TimesOf(found.Events)), t)
	return st.session.slots.like.Get(st.session.engine, engine.Job[map[float64]bool]{Key: key, Title: "Comparing spikes", Run: func(ctx context.Context) (*map[float64]bool, error) {
		own, err := found.Signatures(engine.Part(ctx, 0, 0), []float64{t})
		if err != nil {
			return nil, err
		}
		times := interictal.TimesOf(slices.DeleteFunc(slices.Clone(found.Events), func(e interictal.Spike) bool {
			k := slices.Index(own[0].Channels[:], uint16(e.Trace))
			return e.Kind != detect.Spike || k < 0 || own[0].Field[k] == 0
		}))
		others, err := found.Signatures(ctx, times)
		like := map[float64]bool{t: true}
		for i, other := range others {
			if spikes.Similarity(own[0], other) >= spikes.Alike {
				like[times[i]] = true
			}
		}
		return &like, err
	}})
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
	i := q.After(from)
	if !forward {
		i = q.After(from-1e-6) - 1
	}
	if i < 0 || i >= len(q.Events) {
		return false
	}
	s.ShowSpike(q.Spikes, q.Events[i])
	return true
}

// ShowSpike puts the cursor on an event and selects its trace.
func (s *Session) ShowSpike(found *interictal.Spikes, e interictal.Spike) {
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
