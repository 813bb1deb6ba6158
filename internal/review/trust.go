package review

import (
	"ictus/internal/engine"
	"ictus/internal/study/onset"
)

// Robustness returns the ranking at the cursor's latency under other choices.
func (st *State) Robustness() engine.Result[onset.Robustness] {
	in, err := st.mapInputs()
	job := engine.Blocked[onset.Robustness](err)
	if err == nil {
		in.Latencies = []float64{in.Latencies[st.Latency()]}
		job = engine.Job[onset.Robustness]{Key: in.Job().Key, Run: in.Robustness}
	}
	return st.session.slots.robustness.Get(st.session.engine, job)
}
