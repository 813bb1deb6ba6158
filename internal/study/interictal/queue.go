package interictal

import (
	"math"
	"slices"

	"ictus/internal/casefile"
)

// Queue is the events that are being stepped through, in time order.
type Queue struct {
	Spikes *Spikes
	Events []Spike
}

// Current returns the place in the queue of the event at the cursor, or -1.
func (q *Queue) Current(v casefile.View) int {
	best, nearest := -1, sameEvent
	for i := q.After(v.Cursor - sameEvent); v.HasCursor && i < len(q.Events) && q.Events[i].Time <= v.Cursor+sameEvent; i++ {
		if distance := math.Abs(q.Events[i].Time - v.Cursor); distance < nearest {
			best, nearest = i, distance
		}
	}
	return best
}

func (q *Queue) After(t float64) int {
	i, _ := slices.BinarySearchFunc(q.Events, t, func(e Spike, t float64) int {
		if e.Time <= t {
			return -1
		}
		return 1
	})
	return i
}
