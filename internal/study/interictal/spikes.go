package interictal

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
	"ictus/internal/measure"
	"ictus/internal/signals"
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

// Spikes is a recording's detection as the case has it now. It is immutable.
type Spikes struct {
	Recipe casefile.SpikeRecipe
	Stored *Detection
	// Montaged is in the detection's montage, and Traces are those that were searched.
	Montaged *signals.Montaged
	Traces   []eeg.Derivation
	// Events leaves out those on channels and in stretches that are now bad, and those that the
	// recipe does not count.
	Events []Spike
	// Parts holds the time that counts, and Bad the recording's bad stretches.
	Parts, Bad []eeg.Span
	// Rates has the values of the Measures that the detector looks for, the spikes' first.
	Rates []*measure.Scores
	// Artefacts has, for each trace, the one that may bear on its rates, or the zero value.
	Artefacts []signals.Suspicion

	file string // that of the stored detection
	// suspects holds those of Artefacts that may have made the trace's events.
	suspects []signals.Suspicion
	// seizureCount is how many marked seizures touch the stretch. Where they are left out,
	// seizures holds them with their margins, and seizureSeconds is the time that they took.
	seizureCount   int
	seizures       []eeg.Span
	seizureSeconds float64
}

// NewSpikes applies the review to a detection made on the source.
func NewSpikes(montaged *signals.Montaged, entry casefile.Spikes, d *Detection, marks []casefile.Mark, bad []eeg.Span) (*Spikes, error) {
	d = d.Renamed(montaged)
	s := &Spikes{Recipe: entry.SpikeRecipe, Stored: d, Montaged: montaged, Bad: bad, file: entry.File}
	for _, name := range d.Traces {
		trace, ok := montaged.Trace(name)
		if !ok {
			return nil, NeedRedetect
		}
		s.Traces = append(s.Traces, trace)
	}
	s.Traces = signals.OneRate(s.Traces)
	for _, part := range d.Searched {
		s.Parts = append(s.Parts, part.Without(bad)...)
	}
	s.Events = make([]Spike, len(d.Events))
	for i, e := range d.Events {
		s.Events[i] = Spike{Detected: e, Status: Unreviewed}
	}
	for _, v := range entry.Verdicts {
		if i := d.at(v.Time, judgedKind(v)); i >= 0 {
			s.Events[i].Status = Rejected
			if v.Accepted {
				s.Events[i].Status = Accepted
			}
		}
	}
	s.addMarks(marks)
	s.applySensitivity()
	s.leaveOutSeizures(marks)
	if len(s.seizures) > 0 && signals.TotalDuration(s.Parts) < 1 {
		return nil, NeedBetweenSeizures
	}
	s.dropBad()
	s.judge()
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
		isBad := func(trace int) bool { return !signals.InOne(good[trace], e.Time) }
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
		trace := slices.Index(s.Stored.Traces, m.Trace)
		if contact, _ := eeg.CutPair(m.Trace); trace < 0 {
			trace = slices.Index(s.Stored.Traces, s.Montaged.TraceAt(contact))
		}
		if i := s.Stored.seenAt(m.From, detect.Spike, trace); i >= 0 {
			s.Events[i].Status, s.Events[i].Mark = Accepted, m.ID
			continue
		}
		if s.Stored.TypeIndex(m.Type) < 0 {
			m.Type = 0
		}
		twice := len(s.Events) > detected && math.Abs(s.Events[len(s.Events)-1].Time-m.From) <= sameEvent/2
		if trace >= 0 && !twice {
			s.Events = append(
				s.Events,
				Spike{Detected{Time: m.From, Kind: detect.Spike, Trace: trace, Fired: []int{trace}, Type: m.Type}, Added, m.ID},
			)
		}
	}
	if len(s.Events) > detected {
		slices.SortStableFunc(s.Events, func(a, b Spike) int { return cmp.Compare(a.Time, b.Time) })
	}
}

// counts reports whether an event goes into rates. One may be added where none were sought.
func (s *Spikes) counts(e Spike) bool {
	return e.Status != Rejected && !inAny(s.seizures, e.Time) && (e.Status != Added || signals.InOne(s.Parts, e.Time))
}

// Minutes is how long the searched signal is.
func (s *Spikes) Minutes() float64 { return signals.TotalDuration(s.Parts) / 60 }

// Within returns the events of a stretch.
func (s *Spikes) Within(span eeg.Span) []Spike {
	from := func(t float64) int {
		return sort.Search(len(s.Events), func(i int) bool { return s.Events[i].Time >= t })
	}
	return s.Events[from(span.From):max(from(span.From), from(span.To))]
}

// TypeOf names an event's type.
func (s *Spikes) TypeOf(e Spike) string {
	if i := s.Stored.TypeIndex(e.Type); i >= 0 {
		return s.Stored.Types[i].Title()
	} else if e.Kind != detect.Spike {
		return string(e.Kind)
	}
	return "untyped"
}

// Table lists the events. An oscillation's type is its kind.
func (s *Spikes) Table() table.Table {
	t := table.Table{Header: []string{"time", "channel", "type", "kind", "amplitude", "channels", "polyspike", "status"}}
	for _, e := range s.Events {
		kind, amplitude := s.TypeOf(e), float64(e.Amplitude)
		if e.Type == 0 && e.Kind == detect.Spike {
			kind = "n/a"
		}
		if amplitude == 0 { // it was not measured
			amplitude = math.NaN()
		}
		t.Rows = append(
			t.Rows,
			[]string{
				table.Number(e.Time),
				s.Traces[e.Trace].Name,
				kind,
				string(e.Kind),
				table.Number(amplitude),
				fmt.Sprint(len(e.Fired)),
				table.YesNo(e.Poly),
				string(e.Status),
			},
		)
	}
	return t
}

func timesOf(events []Spike) []float64 {
	times := make([]float64, len(events))
	for i, e := range events {
		times[i] = e.Time
	}
	return times
}

func judgedKind(v casefile.Verdict) detect.Kind { return cmp.Or(detect.Kind(v.Kind), detect.Spike) }
