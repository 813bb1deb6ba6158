package review

import (
	"cmp"
	"math"

	"ictus/internal/engine"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/measure"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

// measured returns a seizure as the measures take it.
func (st *State) measured(z Seizure) measure.Seizure {
	if z.Onset == nil {
		_, err := st.Montaged()
		return measure.Seizure{Name: z.Name, Err: cmp.Or(err, error(onset.NeedOnset))}
	}
	m := measure.Seizure{
		Name: z.Name, Onset: z.Onset.From, Bad: st.bad[z.Recording], Others: st.otherSeizures(z), EIDetections: z.EIDetections,
	}
	m.Montaged, m.Err = st.MontagedOf(z.Recording)
	if z.Baseline != nil {
		m.Baseline = z.Baseline.Span
	}
	if z.End != nil {
		m.End = z.End.From
	}
	return m
}

// onsetInputs returns those of the selected seizure, and of the group where that is shown.
func (st *State) onsetInputs() measure.Inputs {
	in := measure.Inputs{Seizure: st.measured(st.Seizure()), Grouped: st.View.Group, Settings: st.Settings, Latency: st.Latency()}
	if in.Grouped {
		for _, z := range st.Grouped() {
			in.Group = append(in.Group, st.measured(z))
		}
	}
	return in
}

// Map returns the epileptogenicity map of the selected seizure, or of the group.
func (st *State) Map() engine.Result[onset.Map] { return st.session.onset.Map(st.onsetInputs()) }

// EI returns the epileptogenicity index of the selected seizure.
func (st *State) EI() engine.Result[onset.EIResult] { return st.session.onset.EI(st.onsetInputs()) }

// Ranking returns the selected seizure's results at the cursor's latency. The error says what
// is missing; with it there may still be part of a ranking.
func (st *State) Ranking() (onset.Ranking, error) { return st.session.onset.Ranking(st.onsetInputs()) }

// Robustness returns the ranking at the cursor's latency under other choices.
func (st *State) Robustness() engine.Result[onset.Robustness] {
	return st.session.onset.Robustness(st.onsetInputs())
}

// Image returns the map on the surfaces, or in the volume.
func (st *State) Image(inVolume bool) engine.Result[onset.Image] {
	return engine.Then(st.Implant(), func(implant *imaging.Implant) engine.Result[onset.Image] {
		return st.session.onset.Image(st.onsetInputs(), implant, inVolume)
	})
}

// HighEIContacts returns those of all the case's seizures.
func (st *State) HighEIContacts() engine.Result[onset.HighEIContacts] {
	var seizures []measure.Seizure
	for _, entry := range st.Seizures {
		seizures = append(seizures, st.measured(st.SeizureOf(entry.ID)))
	}
	return st.session.onset.HighEIContacts(seizures, st.Settings)
}

// RegionMap returns the image that the table of regions is taken from.
func (st *State) RegionMap() engine.Result[onset.Image] {
	return engine.Then(st.Anatomy(), func(a *imaging.Anatomy) engine.Result[onset.Image] {
		return st.Image(st.View.Results.InVolume || !a.HasCortex())
	})
}

// MapOutputs returns the map on screen as files for other programs.
func (st *State) MapOutputs() ([]atomicfile.Output, error) {
	inVolume, onSurface := st.Image(true), st.Image(false)
	volume, err := inVolume.Current()
	if err != nil {
		return nil, err
	}
	surface, err := onSurface.Current()
	if onSurface.Pending {
		return nil, err
	}
	return onset.MapOutputs(volume, surface, st.Settings.Alpha), nil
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

// Latencies returns the map's latencies, in s from the onset.
func (st *State) Latencies() []float64 {
	return onset.Latencies(st.Settings)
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
