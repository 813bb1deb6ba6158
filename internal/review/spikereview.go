package review

import (
	"ictus/internal/casefile"
	"ictus/internal/study/interictal"
)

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
	e, ok := q.Step(from, forward)
	if ok {
		s.ShowSpike(q.Spikes, e)
	}
	return ok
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
		v.Spikes.Type, v.Spikes.Like = id, 0
		if layer != "" {
			v.Brain.Layer, v.Slices.Layer, v.HasPosition, v.Trace, v.Also = layer, layer, false, "", nil
		}
	})
}
