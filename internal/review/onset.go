package review

import (
	"math"

	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/onset"
)

// Map returns the epileptogenicity map of the selected seizure, or of the group.
func (st *State) Map() engine.Result[onset.Map] {
	in, err := st.mapInputs()
	if err != nil {
		return st.session.slots.maps.Get(st.session.engine, engine.Blocked[onset.Map](err))
	}
	return st.session.slots.maps.Get(st.session.engine, in.Job())
}

// Grouped returns the seizures of the group map: those chosen and fully marked.
func (st *State) Grouped() []Seizure {
	var group []Seizure
	for _, entry := range st.Seizures {
		if z := st.SeizureOf(entry.ID); !z.Ungrouped && z.Onset != nil && z.Baseline != nil {
			group = append(group, z)
		}
	}
	return group
}

func (st *State) mapInputs() (onset.MapInputs, error) {
	in := onset.MapInputs{Band: st.Settings.Band, Latencies: st.Latencies()}
	seizures := []Seizure{st.Seizure()}
	if st.View.Group {
		if seizures = st.Grouped(); len(seizures) < 2 {
			return in, onset.NeedGroup
		}
	}
	for _, z := range seizures {
		seizure, err := st.mapSeizure(z)
		if err != nil {
			return in, err
		}
		in.Seizures = append(in.Seizures, seizure)
	}
	return in, nil
}

func (st *State) mapSeizure(z Seizure) (onset.MapSeizure, error) {
	montaged, err := st.montagedWithOnset(z)
	if err != nil {
		return onset.MapSeizure{}, err
	}
	if z.Baseline == nil {
		return onset.MapSeizure{}, onset.NeedBaseline
	}
	m := onset.MapSeizure{Name: z.Name, Montaged: montaged, Onset: z.Onset.From, Baseline: z.Baseline.Span, Bad: st.bad[z.Recording], Others: st.otherSeizures(z)}
	if z.End != nil {
		m.End = z.End.From
	}
	return m, nil
}

// montagedWithOnset returns the recording of a seizure whose onset is marked.
func (st *State) montagedWithOnset(z Seizure) (*signals.Montaged, error) {
	if z.Onset == nil {
		if _, err := st.Montaged(); err != nil {
			return nil, err
		}
		return nil, onset.NeedOnset
	}
	return st.MontagedOf(z.Recording)
}

// EI returns the epileptogenicity index of the selected seizure. Detections
// are quick, so a slider or a dragged detection never makes it stale.
func (st *State) EI() engine.Result[onset.EIResult] {
	z := st.Seizure()
	ratios := st.session.slots.ratios.Get(st.session.engine, st.ratioJob(z))
	result := engine.Result[onset.EIResult]{Pending: ratios.Pending, Err: ratios.Err}
	if r := ratios.Value; r != nil {
		result.Value = st.session.slots.ei.Get(engine.KeyOf(r.Key, st.Settings.Detector, z.EIDetections), func() *onset.EIResult {
			return r.EI(st.Settings.Detector, z.EIDetections)
		})
	}
	return result
}

func (st *State) ratioJob(z Seizure) engine.Job[onset.Ratios] {
	montaged, err := st.montagedWithOnset(z)
	if err != nil {
		return engine.Blocked[onset.Ratios](err)
	}
	return onset.AroundOnset(montaged, z.Onset.From, st.Settings.EIStretch, st.bad[z.Recording])
}

// Latencies returns the map's latencies, in s from the onset.
func (st *State) Latencies() []float64 {
	return onset.Steps(0, st.Settings.LastLatency, st.Settings.LatencyStep)
}

// Latency returns the index of the latency that the time cursor is in. It is 0
// where the cursor is not in the mapped part of the seizure.
func (st *State) Latency() int {
	index, _ := st.latency()
	return index
}

// OffMap reports whether the cursor lies before the onset or after the last latency.
func (st *State) OffMap() bool {
	_, off := st.latency()
	return off
}

func (st *State) latency() (index int, off bool) {
	onset := st.Seizure().Onset
	if onset == nil || !st.View.HasCursor {
		return 0, false
	}
	i := math.Floor((st.View.Cursor-onset.From)/st.Settings.LatencyStep + 1e-6)
	if i < 0 || i >= float64(len(st.Latencies())) {
		return 0, true
	}
	return int(i), false
}
