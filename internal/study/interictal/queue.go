package interictal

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

// Step returns the first event after a time, or the last one before it, and whether there is one.
func (q *Queue) Step(from float64, forward bool) (Spike, bool) {
	i := q.after(from)
	if !forward {
		i = q.after(from-1e-6) - 1
	}
	if i < 0 || i >= len(q.Events) {
		return Spike{}, false
	}
	return q.Events[i], true
}

// likeJob finds the times of the spikes that resemble the one at a time. Only those that
// share a channel with it can, so only they are read.
func (s *Spikes) likeJob(t float64) engine.Job[map[float64]bool] {
	// The sum of their times tells these events from others, but not from the same ones judged.
	key := engine.KeyOf(s.Montaged.Key, s.file, floats.Sum(timesOf(s.Events)), t)
	return engine.Job[map[float64]bool]{Key: key, Title: "Comparing spikes", Run: func(ctx context.Context) (*map[float64]bool, error) {
		own, err := s.signatures(engine.Part(ctx, 0, 0), []float64{t})
		if err != nil {
			return nil, err
		}
		times := timesOf(slices.DeleteFunc(slices.Clone(s.Events), func(e Spike) bool {
			k := slices.Index(own[0].Channels[:], uint16(e.Trace))
			return e.Kind != detect.Spike || k < 0 || own[0].Field[k] == 0
		}))
		others, err := s.signatures(ctx, times)
		like := map[float64]bool{t: true}
		for i, other := range others {
			if spikes.Similarity(own[0], other) >= spikes.Alike {
				like[times[i]] = true
			}
		}
		return &like, err
	}}
}
