package review

import (
	"ictus/internal/engine"
	"ictus/internal/study/interictal"
)

// AveragedTypes returns the averages of the recording on screen.
func (st *State) AveragedTypes() engine.Result[interictal.AveragedTypes] {
	slots := &st.session.slots
	found, err := st.Spikes()
	if err != nil {
		return slots.averages.Get(st.session.engine, engine.Blocked[interictal.AveragedTypes](err))
	}
	job := slots.familiesJob.Get(found, func() *engine.Job[interictal.AveragedTypes] {
		job := found.AveragesJob(func() *interictal.AveragedTypes { return slots.lastFamilies.Load() })
		return &job
	})
	result := slots.averages.Get(st.session.engine, *job)
	if result.Ready() {
		slots.lastFamilies.Store(result.Value)
	}
	return result
}
