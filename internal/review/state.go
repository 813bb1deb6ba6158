package review

import (
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/signals"
)

// State is a case at one moment. It is immutable.
type State struct {
	casefile.Case
	*derived
	session *Session
}

// Seizure is a seizure with its marks, each nil until it is set.
type Seizure struct {
	casefile.Seizure
	Onset, Baseline, End *casefile.Mark
}

func (z Seizure) mark(kind casefile.Kind) *casefile.Mark {
	return map[casefile.Kind]*casefile.Mark{casefile.Onset: z.Onset, casefile.Baseline: z.Baseline, casefile.End: z.End}[kind]
}

// Montaged returns the recording on screen.
func (st *State) Montaged() (*signals.Montaged, error) { return st.MontagedOf(st.View.Recording) }

// MontagedOf returns the recording with this ID.
func (st *State) MontagedOf(recording int) (*signals.Montaged, error) {
	return st.montaged[recording], st.failures[recording]
}

// Recording returns the case's entry for the recording on screen.
func (st *State) Recording() casefile.Recording {
	return st.Recordings[max(0, recordingIndex(st.Recordings, st.View.Recording))]
}

func recordingIndex(recordings []casefile.Recording, id int) int {
	return slices.IndexFunc(recordings, func(r casefile.Recording) bool { return r.ID == id })
}

// Seizure returns the selected seizure. Its ID is 0 where there is none.
func (st *State) Seizure() Seizure { return st.seizures[st.View.Seizure] }

// SeizureOf returns the seizure with this ID.
func (st *State) SeizureOf(id int) Seizure { return st.seizures[id] }

// RecordingMarks returns the marks of the recording on screen, in time order.
func (st *State) RecordingMarks() []casefile.Mark { return st.marks[st.View.Recording] }

// Mark looks a mark up by ID.
func (st *State) Mark(id int) (casefile.Mark, bool) {
	i := markIndex(st.Marks, id)
	if i < 0 {
		return casefile.Mark{}, false
	}
	return st.Marks[i], true
}

func markIndex(marks []casefile.Mark, id int) int {
	return slices.IndexFunc(marks, func(m casefile.Mark) bool { return m.ID == id })
}

// Visible returns the traces that are not hidden.
func (st *State) Visible() []eeg.Derivation {
	montaged, err := st.Displayed()
	if err != nil {
		return nil
	}
	return montaged.TracesWhere(func(d eeg.Derivation) bool { return !st.View.Traces.Hidden[d.Name] })
}

// Selected returns the selected traces, in the montage's order.
func (st *State) Selected() []eeg.Derivation {
	montaged, err := st.Displayed()
	if err != nil {
		return nil
	}
	return montaged.TracesWhere(func(d eeg.Derivation) bool { return d.Name == st.View.Trace || st.View.Also[d.Name] })
}

// Filter returns the display filter, less what lies beyond the sampling rate.
func (st *State) Filter() dsp.FilterSpec {
	view := st.View.Traces
	spec := dsp.FilterSpec{HighPass: view.HighPass, LowPass: view.LowPass}
	if view.Notch {
		spec.Notch = st.Recording().Mains
	}
	if montaged, err := st.Montaged(); err == nil && spec.LowPass >= signals.TopRate(montaged.Traces)/2 {
		spec.LowPass = 0
	}
	return spec
}

// spans returns those of the marks that are set.
func (z Seizure) spans() map[casefile.Kind]eeg.Span {
	spans := map[casefile.Kind]eeg.Span{}
	for _, m := range []*casefile.Mark{z.Onset, z.Baseline, z.End} {
		if m != nil {
			spans[m.Kind] = m.Span
		}
	}
	return spans
}
