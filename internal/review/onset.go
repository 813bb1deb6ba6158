package review

import (
	"cmp"

	"ictus/internal/casefile"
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
		Name: z.Name, Onset: z.Onset.From, Bad: st.bad[z.Recording], Others: st.otherSeizures(z),
		EIDetections: z.EIDetections, Recruitments: z.Recruitments, Kept: z.Kept, Excluded: z.Excluded,
	}
	m.Montaged, m.Err = cmp.Or(st.analysed[z.ID], st.analysed[z.Recording]), cmp.Or(st.failures[z.Recording], st.failures[z.ID])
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
	in := measure.Inputs{Seizure: st.measured(st.Seizure()), Grouped: st.View.Group, Settings: st.Settings, Latency: st.View.Results.Latency}
	in.Slow = st.View.Results.Slow
	for _, layer := range []casefile.Layer{st.View.Brain.Layer, st.View.Slices.Layer} {
		if m := measure.ForLayer(onset.Measures, layer); m != nil && m.Slow {
			in.Slow = true
		}
	}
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

// Recruitments returns the order of recruitment of the selected seizure.
func (st *State) Recruitments() engine.Result[onset.Recruitments] {
	return st.session.onset.Recruitments(st.onsetInputs())
}

// Ranking returns the selected seizure's results at the latency that is shown. The error says what
// is missing; with it there may still be part of a ranking.
func (st *State) Ranking() (onset.Ranking, error) { return st.session.onset.Ranking(st.onsetInputs()) }

// Robustness returns the ranking at the latency that is shown under other choices.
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

// Latency returns the index of the latency that is shown. It is the onset's until the user
// steps through the latencies or plays the seizure.
func (st *State) Latency() int { return onset.Nearest(st.Latencies(), st.View.Results.Latency) }

// OffMap reports whether the cursor plays before the first latency or after the last.
func (st *State) OffMap() bool {
	_, mapped := st.latencyAtCursor()
	return st.View.Playing && st.Seizure().Onset != nil && !mapped
}

func (st *State) latencyAtCursor() (latency float64, mapped bool) {
	if mark := st.Seizure().Onset; mark != nil && st.View.HasCursor {
		return st.Settings.LatencyAt(st.View.Cursor - mark.From)
	}
	return 0, false
}

// ShowLatency shows the results at one of the map's latencies, in s from the onset, and puts the cursor there.
func (s *Session) ShowLatency(latency float64) {
	if mark := s.State().Seizure().Onset; mark != nil {
		s.GoTo(mark.From + latency)
		s.UpdateView(func(v *casefile.View) { v.Results.Latency = latency })
	}
}

// StepLatency shows the latency that is some steps later, or earlier.
func (s *Session) StepLatency(steps int) {
	latencies := s.State().Latencies()
	s.ShowLatency(latencies[min(max(s.State().Latency()+steps, 0), len(latencies)-1)])
}

// constrainLatency follows a cursor that plays, and goes back to the onset with another seizure or onset.
func (st *State) constrainLatency(old *State) {
	shown := &st.View.Results.Latency
	if old != nil && old.View.Results.Latency == *shown && !sameMarkedOnset(old.Seizure(), st.Seizure()) {
		*shown = 0
	}
	if st.View.Playing {
		latency, mapped := st.latencyAtCursor()
		*shown = 0
		if mapped {
			*shown = latency
		}
	}
}

func sameMarkedOnset(a, b Seizure) bool {
	return a.Onset != nil && b.Onset != nil && a.ID == b.ID && a.Onset.From == b.Onset.From
}
