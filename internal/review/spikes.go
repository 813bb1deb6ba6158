package review

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"ictus/analysis/eeg"
	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/fileio/table"
)

// Status is what the clinician has said of an event.
type Status string

// The statuses.
const (
	Unreviewed Status = "detected"
	Accepted   Status = "accepted"
	Rejected   Status = "rejected"
	Added      Status = "added"
)

// Spike is an event as it stands after review. It may be an oscillation.
type Spike struct {
	Detected
	Status Status
	// Mark is the ID of the mark that an added one is.
	Mark int
}

// Kinds lists the kinds of event, in the order of Rates' columns.
var Kinds = []detect.Kind{detect.Spike, detect.Gamma, detect.Ripple, detect.FastRipple}

// Spikes is a recording's detection as the case has it now. It is immutable.
type Spikes struct {
	Recipe casefile.SpikeRecipe
	Stored *Detection
	// Montaged is in the detection's montage, and Traces are those that were searched.
	Montaged *Montaged
	Traces   []eeg.Derivation
	// Events leaves out those on channels and in stretches that are now bad.
	Events []Spike
	// Parts holds the time that counts, and Bad the recording's bad stretches.
	Parts, Bad []eeg.Span
	// Rates is traces x Kinds, in events a minute of the time in which the trace had a
	// signal. It is NaN on a bad trace, or where that is under a tenth of the whole.
	Rates [][]float64
}

// NewSpikes applies the review to a detection made on the source.
func NewSpikes(montaged *Montaged, entry casefile.Spikes, d *Detection, marks []casefile.Mark, bad []eeg.Span) (*Spikes, error) {
	d = d.renamed(montaged)
	s := &Spikes{Recipe: entry.SpikeRecipe, Stored: d, Montaged: montaged, Bad: bad}
	for _, name := range d.Traces {
		trace, ok := montaged.Trace(name)
		if !ok {
			return nil, NeedRedetect
		}
		s.Traces = append(s.Traces, trace)
	}
	s.Traces = oneRate(s.Traces)
	for _, part := range d.Searched {
		s.Parts = append(s.Parts, part.Without(bad)...)
	}
	s.Events = make([]Spike, len(d.Events))
	for i, e := range d.Events {
		s.Events[i] = Spike{Detected: e, Status: Unreviewed}
	}
	for _, v := range entry.Verdicts {
		if i := d.at(v.Time, judgedKind(v)); i >= 0 {
			s.Events[i].Status = map[bool]Status{false: Rejected, true: Accepted}[v.Accepted]
		}
	}
	s.addMarks(marks)
	s.dropBad()
	s.count()
	return s, nil
}

// dropBad leaves out what lies in a bad stretch or on bad traces alone. An event whose
// dominant trace is bad passes to the next largest.
func (s *Spikes) dropBad() {
	always := eeg.Span{From: math.Inf(-1), To: math.Inf(1)}
	good := make([][]eeg.Span, len(s.Traces))
	for i, d := range s.Traces {
		if !d.Bad {
			good[i] = always.Without(s.Montaged.ArtefactsOn(s.Bad, d))
		}
	}
	kept := s.Events[:0]
	for _, e := range s.Events {
		isBad := func(trace int) bool { return !inOne(good[trace], e.Time) }
		if slices.ContainsFunc(e.Fired, isBad) {
			e.Fired = slices.DeleteFunc(slices.Clone(e.Fired), isBad)
		}
		if len(e.Fired) == 0 {
			continue
		}
		if isBad(e.Trace) {
			e.Trace, e.Amplitude = e.Fired[0], 0
		}
		kept = append(kept, e)
	}
	s.Events = kept
}

// addMarks takes a spike mark as an event, or as the acceptance of one that is there.
func (s *Spikes) addMarks(marks []casefile.Mark) {
	detected := len(s.Events)
	for _, m := range marks {
		if m.Kind != casefile.Spike {
			continue
		}
		if i := s.Stored.at(m.From, detect.Spike); i >= 0 {
			s.Events[i].Status, s.Events[i].Mark = Accepted, m.ID
			continue
		}
		trace := slices.Index(s.Stored.Traces, m.Trace)
		if contact, _ := eeg.CutPair(m.Trace); trace < 0 {
			trace = slices.Index(s.Stored.Traces, s.Montaged.TraceAt(contact))
		}
		if s.Stored.typeIndex(m.Type) < 0 {
			m.Type = 0
		}
		twice := len(s.Events) > detected && math.Abs(s.Events[len(s.Events)-1].Time-m.From) <= sameEvent/2
		if trace >= 0 && !twice {
			s.Events = append(s.Events, Spike{Detected{Time: m.From, Kind: detect.Spike, Trace: trace, Fired: []int{trace}, Type: m.Type}, Added, m.ID})
		}
	}
	if len(s.Events) > detected {
		slices.SortStableFunc(s.Events, func(a, b Spike) int { return cmp.Compare(a.Time, b.Time) })
	}
}

func (s *Spikes) count() {
	s.Rates = make([][]float64, len(s.Traces))
	for i := range s.Rates {
		s.Rates[i] = make([]float64, len(Kinds))
	}
	for _, e := range s.Events {
		if kind := slices.Index(Kinds, e.Kind); kind >= 0 && s.counts(e) {
			for _, trace := range e.Fired {
				s.Rates[trace][kind]++
			}
		}
	}
	whole := s.Minutes()
	for i, row := range s.Rates {
		minutes := whole
		if lost := s.Montaged.ArtefactsOn(s.Stored.Lost[i], s.Traces[i]); lost != nil {
			minutes = 0
			for _, part := range s.Parts {
				minutes += TotalDuration(part.Without(lost)) / 60
			}
		}
		if s.Traces[i].Bad || minutes < whole/10 {
			minutes = math.NaN()
		}
		for kind := range row {
			row[kind] /= minutes
		}
	}
}

// counts reports whether an event goes into rates. One may be added where none were sought.
func (s *Spikes) counts(e Spike) bool {
	return e.Status != Rejected && (e.Status != Added || inOne(s.Parts, e.Time))
}

// Minutes is how long the searched signal is.
func (s *Spikes) Minutes() float64 { return TotalDuration(s.Parts) / 60 }

// KindCount is how many of Kinds the detector looks for.
func (s *Spikes) KindCount() int {
	if s.Recipe.Detector == casefile.TimeFrequency {
		return len(Kinds)
	}
	return 1
}

// Within returns the events of a stretch.
func (s *Spikes) Within(span eeg.Span) []Spike {
	from := func(t float64) int {
		return sort.Search(len(s.Events), func(i int) bool { return s.Events[i].Time >= t })
	}
	return s.Events[from(span.From):max(from(span.From), from(span.To))]
}

// TypeOf names an event's type.
func (s *Spikes) TypeOf(e Spike) string {
	if i := s.Stored.typeIndex(e.Type); i >= 0 {
		return s.Stored.Types[i].Title()
	} else if e.Kind != detect.Spike {
		return string(e.Kind)
	}
	return "untyped"
}

// Table lists the events. An oscillation's type is its kind.
func (s *Spikes) Table() Table {
	t := Table{Header: []string{"time", "channel", "type", "kind", "amplitude", "channels", "polyspike", "status"}}
	for _, e := range s.Events {
		kind, amplitude := s.TypeOf(e), float64(e.Amplitude)
		if e.Type == 0 && e.Kind == detect.Spike {
			kind = "n/a"
		}
		if amplitude == 0 { // it was not measured
			amplitude = math.NaN()
		}
		t.Rows = append(t.Rows, []string{table.Number(e.Time), s.Traces[e.Trace].Name, kind, string(e.Kind), table.Number(amplitude), fmt.Sprint(len(e.Fired)), yesNo(e.Poly), string(e.Status)})
	}
	return t
}

// RateTable lists each channel's events a minute.
func (s *Spikes) RateTable() Table {
	t := Table{Header: []string{"channel", "spikes", "gamma", "ripples", "fast_ripples"}[:1+s.KindCount()]}
	for i, d := range s.Traces {
		row := []string{d.Name}
		for _, rate := range s.Rates[i][:s.KindCount()] {
			row = append(row, table.Number(rate))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

type spikesOrError struct {
	spikes *Spikes
	err    error
}

// Spikes returns the reviewed events of the recording on screen.
func (st *State) Spikes() (*Spikes, error) {
	recording, entry := st.Recording(), st.Recording().Spikes
	if _, err := st.Montaged(); err != nil {
		return nil, err
	}
	if entry.File == "" {
		return nil, NeedSpikes
	}
	slots := &st.session.slots
	result := slots.spikes.Get(eventsKey{st.derived, recording.ID}, func() *spikesOrError {
		montaged, err := st.montagedIn(entry.Montage)
		d := slots.detection.Get(entry.File, func() *Detection { return retrieve[Detection](st.session.stored, "spikes", entry.File) })
		if err != nil || d == nil {
			return &spikesOrError{err: cmp.Or(err, error(NeedRedetect))}
		}
		s, err := NewSpikes(montaged, entry, d, st.RecordingMarks(), st.bad[recording.ID])
		return &spikesOrError{s, err}
	})
	return result.spikes, result.err
}

// montagedIn returns the recording on screen in a montage that may not be the case's.
func (st *State) montagedIn(montage eeg.Montage) (*Montaged, error) {
	montaged, err := st.Montaged()
	if err != nil || montaged.Montage == montage {
		return montaged, err
	}
	montaged, err = NewMontaged(montaged.File, st.Recording(), st.Channels, montage, st.Custom...)
	if err != nil {
		return nil, err
	}
	return montaged.withArtefacts(channelArtefacts(st.RecordingMarks())), nil
}
