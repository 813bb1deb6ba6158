package review

import (
	"fmt"
	"math"
	"slices"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/review/casefile"
	"ictus/internal/review/engine"
	"ictus/internal/review/signals"
)

// State is a case at one moment. It is immutable.
type State struct {
	casefile.Case
	*index
	session *Session
}

// index is what follows from a case's Content, worked out once for each edit.
type index struct {
	sources    map[int]*Source
	components map[int]*Components
	failures   map[int]error           // of recordings and decompositions
	marks      map[int][]casefile.Mark // by recording, in time order
	bad        map[int][]eeg.Span
	seizures   map[int]Seizure
	// The keys of both implantations' contacts.
	implantation, second engine.Key
}

// Seizure is a seizure with its marks, each nil until it is set.
type Seizure struct {
	casefile.Seizure
	Onset, Baseline, End *casefile.Mark
}

func (z Seizure) mark(kind casefile.Kind) *casefile.Mark {
	return map[casefile.Kind]*casefile.Mark{casefile.Onset: z.Onset, casefile.Baseline: z.Baseline, casefile.End: z.End}[kind]
}

// newIndex reuses the sources of the old index that the edit left alone.
func (s *Session) newIndex(c casefile.Content, old *index) *index {
	x := &index{
		sources: map[int]*Source{}, failures: map[int]error{}, marks: map[int][]casefile.Mark{},
		bad: map[int][]eeg.Span{}, seizures: map[int]Seizure{}, components: map[int]*Components{},
		implantation: engine.KeyOf(c.Implantation), second: engine.KeyOf(c.Second.Implantation),
	}
	for _, r := range c.Recordings {
		f, err := s.file(r)
		switch {
		case err != nil:
			x.failures[r.ID] = &MissingError{Recording: r, Cause: err}
		case old != nil && old.sources[r.ID] != nil && old.sources[r.ID].Key == sourceKey(f, r, c.Channels, c.Settings.Montage, c.Custom):
			x.sources[r.ID] = old.sources[r.ID]
		default:
			x.sources[r.ID], x.failures[r.ID] = NewSource(f, r, c.Channels, c.Settings.Montage, c.Custom...)
		}
	}
	for _, z := range c.Seizures {
		x.seizures[z.ID] = Seizure{Seizure: z}
	}
	for _, m := range c.Marks {
		x.marks[m.Recording] = append(x.marks[m.Recording], m)
		if m.Kind == casefile.Bad {
			x.bad[m.Recording] = append(x.bad[m.Recording], m.Span)
		}
		if z, ok := x.seizures[m.Seizure]; ok {
			kept := m
			switch m.Kind {
			case casefile.Onset:
				z.Onset = &kept
			case casefile.Baseline:
				z.Baseline = &kept
			case casefile.End:
				z.End = &kept
			}
			x.seizures[m.Seizure] = z
		}
	}
	for _, d := range c.Decompositions {
		var kept *Components
		if old != nil {
			kept = old.components[d.ID]
		}
		x.components[d.ID], x.failures[d.ID] = s.newComponents(x, d, kept)
	}
	return x
}

// MissingError says that a recording of the case cannot be opened.
type MissingError struct {
	Recording casefile.Recording
	Cause     error
}

func (e *MissingError) Error() string {
	return fmt.Sprintf("%s cannot be opened, and its marks are kept: %v", e.Recording.Name(), e.Cause)
}

func (e *MissingError) Unwrap() error { return e.Cause }

// Source returns the recording on screen.
func (st *State) Source() (*Source, error) { return st.SourceOf(st.View.Recording) }

// SourceOf returns the recording with this ID.
func (st *State) SourceOf(recording int) (*Source, error) {
	return st.sources[recording], st.failures[recording]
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
	source, err := st.Displayed()
	if err != nil {
		return nil
	}
	return source.where(func(d eeg.Derivation) bool { return !st.View.Traces.Hidden[d.Name] })
}

// Selected returns the selected traces, in the montage's order.
func (st *State) Selected() []eeg.Derivation {
	source, err := st.Displayed()
	if err != nil {
		return nil
	}
	return source.where(func(d eeg.Derivation) bool { return d.Name == st.View.Trace || st.View.Also[d.Name] })
}

// Filter returns the display filter, less what lies beyond the sampling rate.
func (st *State) Filter() dsp.FilterSpec {
	view := st.View.Traces
	spec := dsp.FilterSpec{HighPass: view.HighPass, LowPass: view.LowPass}
	if view.Notch {
		spec.Notch = st.Recording().Mains
	}
	if source, err := st.Source(); err == nil && spec.LowPass >= signals.TopRate(source.Traces)/2 {
		spec.LowPass = 0
	}
	return spec
}

// Steps returns first, first + step and so on, up to last included.
func Steps(first, last, step float64) []float64 {
	steps := make([]float64, int((last-first)/step+1e-9)+1)
	for i := range steps {
		steps[i] = math.Round((first+float64(i)*step)*1e9) / 1e9
	}
	return steps
}

// Latencies returns the map's latencies, in s from the onset.
func (st *State) Latencies() []float64 {
	return Steps(0, st.Settings.LastLatency, st.Settings.LatencyStep)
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

// settle brings the view back within what the case holds.
func (st *State) settle(old *State) {
	v := &st.View
	v.Recording = st.Recording().ID
	if st.Seizure().Recording != v.Recording {
		v.Seizure = 0
		if i := slices.IndexFunc(st.Seizures, func(z casefile.Seizure) bool { return z.Recording == v.Recording }); i >= 0 {
			v.Seizure = st.Seizures[i].ID
		}
	}
	if v.Mark != 0 && markIndex(st.RecordingMarks(), v.Mark) < 0 {
		v.Mark = 0
	}
	st.settleComponents(old)
	v.Brain.Opacity = min(max(v.Brain.Opacity, 0), 1)
	v.Slices.Zoom, v.Slices.Window = min(max(v.Slices.Zoom, 1), 8), max(v.Slices.Window, 0.02)
	if old != nil && v.Trace != old.View.Trace && v.Position == old.View.Position {
		v.HasPosition = false // the brain follows the trace that was just selected
	}
	v.TimeFreq.Top = max(v.TimeFreq.Top, 1)
	v.Results.First = max(v.Results.First, 0)
	page := &v.Traces
	page.Seconds = min(max(page.Seconds, casefile.ShortestPage), casefile.LongestPage)
	source, err := st.Source()
	if err != nil {
		return
	}
	duration := source.Header().Duration()
	page.Start = max(0, min(page.Start, duration-page.Seconds))
	page.First = max(0, page.First)
	v.Cursor = min(max(v.Cursor, 0), duration)
	if _, ok := source.Trace(v.Trace); !ok && ComponentOf(v.Trace) == 0 {
		v.Trace, v.Also = successor(source, old, v.Trace), nil
	}
}

// successor finds the trace that stands for one of another montage.
func successor(source *Source, old *State, name string) string {
	if old == nil {
		return ""
	}
	before, err := old.Source()
	if err != nil {
		return ""
	}
	lost, ok := before.Trace(name)
	if !ok || len(lost.Contacts) == 0 {
		return ""
	}
	return source.TraceAt(lost.Contacts[0])
}

// Standing names the trace that is, or stands for, one of another montage.
func (s *Source) Standing(d eeg.Derivation) string {
	if _, ok := s.Trace(d.Name); ok || len(d.Contacts) == 0 {
		return d.Name
	}
	return s.TraceAt(d.Contacts[0])
}

// TraceAt names the trace that starts at a contact, or failing that one that
// uses it. It is empty where there is none.
func (s *Source) TraceAt(contact string) string {
	found := ""
	for _, d := range s.Traces {
		switch slices.Index(d.Contacts, contact) {
		case 0:
			return d.Name
		case 1:
			found = d.Name
		}
	}
	return found
}
