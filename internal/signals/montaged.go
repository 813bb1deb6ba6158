package signals

import (
	"errors"
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/channelcheck"
	"ictus/internal/engine"
)

// Montaged is a recording seen through a montage. It is immutable.
type Montaged struct {
	Key  engine.Key
	File *File
	// Channels are the file's, with the user's edits.
	Channels []eeg.Channel
	Bad      map[string]bool
	Montage  eeg.Montage
	Traces   []eeg.Derivation
	Mains    float64 // Hz, or 0
	// Groups names the electrodes in the file's order, with one more group for
	// scalp channels and one for the rest.
	Groups []string
	// Unpaired names the brain channels that no trace of the montage shows.
	Unpaired []string
	// Doubts are those of the channel check, under the channels' present names.
	Doubts []channelcheck.Doubt

	undoubted engine.Key // its Key before it was given the doubts
	edits     map[string]casefile.ChannelEdit
	artefacts map[int][]eeg.Span // those that hold for some channels only, by channel
	examined  *engine.Shared[Artefacts]
	byName    map[string]int
	factors   map[int]float32 // µV in a unit, by channel, where that is overridden
}

// MontagedKey returns the Key that NewMontaged gives for the same arguments.
func MontagedKey(f *File, entry casefile.Recording, edits map[string]casefile.ChannelEdit, montage eeg.Montage, custom []eeg.Pair) engine.Key {
	return engine.KeyOf(f.Serial, entry.Bad, entry.Microvolts, entry.Mains, edits, montage, custom)
}

// NewMontaged applies channel edits, bad channels and a montage to a file. The pairs
// are those of a custom montage.
func NewMontaged(
	f *File,
	entry casefile.Recording,
	edits map[string]casefile.ChannelEdit,
	montage eeg.Montage,
	custom ...eeg.Pair,
) (*Montaged, error) {
	channels, err := EditedChannels(f.Header().Channels, edits)
	if err != nil {
		return nil, err
	}
	s := &Montaged{
		Key: MontagedKey(f, entry, edits, montage, custom), File: f, Channels: channels, Bad: map[string]bool{}, Montage: montage, Mains: entry.Mains,
		edits: edits, examined: new(engine.Shared[Artefacts]), byName: map[string]int{}, factors: map[int]float32{},
	}
	for i, c := range channels {
		filed := f.Header().Channels[i]
		if slices.ContainsFunc(entry.Bad, func(name string) bool { return name == filed.Name || slices.Contains(filed.Pair[:], name) }) {
			s.Bad[c.Name] = true
		}
		if factor := entry.Microvolts[filed.Name]; factor != 0 {
			s.factors[i], channels[i].Unit = float32(factor), eeg.Microvolts
		}
		if group := GroupOf(c.Type, c.Electrode); !slices.Contains(s.Groups, group) {
			s.Groups = append(s.Groups, group)
		}
	}
	if montage == casefile.Custom {
		s.Traces, _ = eeg.DerivePairs(channels, custom, s.Bad) // another recording may have the rest
	} else {
		s.Traces, err = eeg.Derive(channels, montage, s.Bad)
		if err != nil {
			return nil, err
		}
	}
	for i, d := range s.Traces {
		s.byName[d.Name] = i
	}
	s.undoubted, s.Unpaired = s.Key, channelcheck.Unpaired(channels, s.Traces)
	return s, nil
}

// Units returns the overrides of some recorded channels' units.
func (s *Montaged) Units(recorded []eeg.Derivation) map[string]float32 {
	var units map[string]float32
	for _, d := range recorded {
		units = casefile.With(units, s.factors[d.Terms[0].Channel], d.Name)
	}
	return units
}

// GroupOf names the group under which a channel is listed and coloured.
func GroupOf(t eeg.Type, electrode string) string {
	switch {
	case electrode != "":
		return electrode
	case t == eeg.Scalp:
		return "Scalp"
	case t == eeg.Component:
		return "Components"
	}
	return "Other"
}

// Header is the file's header.
func (s *Montaged) Header() *eeg.Header { return s.File.Header() }

// Trace looks a trace up by name.
func (s *Montaged) Trace(name string) (eeg.Derivation, bool) {
	i, ok := s.byName[name]
	if !ok {
		return eeg.Derivation{}, false
	}
	return s.Traces[i], true
}

// Group returns the traces of one group.
func (s *Montaged) Group(name string) []eeg.Derivation {
	return s.TracesWhere(func(d eeg.Derivation) bool { return GroupOf(d.Type, d.Electrode) == name })
}

// Analysed returns the traces that analyses take: the good ones of the brain.
func (s *Montaged) Analysed() ([]eeg.Derivation, error) {
	traces := s.TracesWhere(func(d eeg.Derivation) bool { return d.Type.Brain() && !d.Bad })
	if len(traces) == 0 {
		return nil, errors.New("this montage has no good brain channel to analyse: check the channels' types and bad marks")
	}
	return traces, nil
}

// TracesWhere returns the traces that meet a condition, in the montage's order.
func (s *Montaged) TracesWhere(keep func(eeg.Derivation) bool) []eeg.Derivation {
	var traces []eeg.Derivation
	for _, d := range s.Traces {
		if keep(d) {
			traces = append(traces, d)
		}
	}
	return traces
}

// Reader reads some of the traces, unfiltered.
func (s *Montaged) Reader(traces []eeg.Derivation) Reader {
	return Reader{Recording: scaled{s.File, s.factors}, Traces: traces}
}

// Names returns the traces' names.
func Names(traces []eeg.Derivation) []string {
	names := make([]string, len(traces))
	for i, d := range traces {
		names[i] = d.Name
	}
	return names
}

// SegmentAt returns the continuous stretch that holds the time t.
func (s *Montaged) SegmentAt(t float64) (eeg.Span, bool) {
	for _, segment := range s.Header().Segments {
		if segment.Contains(t) {
			return segment, true
		}
	}
	return eeg.Span{}, false
}

// GoodParts returns the recorded parts of the span that are not marked bad.
func (s *Montaged) GoodParts(span eeg.Span, bad []eeg.Span) []eeg.Span {
	var parts []eeg.Span
	for _, segment := range s.Header().Segments {
		parts = append(parts, span.Intersect(segment).Without(bad)...)
	}
	return parts
}

// RequireGoodParts is GoodParts, except that it refuses a span with none.
func (s *Montaged) RequireGoodParts(span eeg.Span, bad []eeg.Span) ([]eeg.Span, error) {
	parts := s.GoodParts(span, bad)
	if len(parts) == 0 {
		return nil, fmt.Errorf("no good signal lies between %g and %g s: the recording lasts %g s", span.From, span.To, s.Header().Duration())
	}
	return parts, nil
}

// BaselineParts is GoodParts, except that it returns nothing where too little is left.
func (s *Montaged) BaselineParts(span eeg.Span, bad []eeg.Span) []eeg.Span {
	if parts := s.GoodParts(span, bad); TotalDuration(parts) >= ShortestBaseline {
		return parts
	}
	return nil
}

// Referential returns the good channels of a modality, as they were recorded.
func (s *Montaged) Referential(modality casefile.Modality) []eeg.Derivation {
	traces, _ := eeg.Derive(s.Channels, eeg.Recorded, s.Bad) // that montage always exists
	return slices.DeleteFunc(traces, func(d eeg.Derivation) bool { return d.Bad || !modality.Has(d.Type) })
}

// Modalities lists those that the recording has, the usual one first.
func (s *Montaged) Modalities() []casefile.Modality {
	var found []casefile.Modality
	for _, m := range []casefile.Modality{casefile.Depth, casefile.Subdural, casefile.OnScalp} {
		if len(s.Referential(m)) > 1 {
			found = append(found, m)
		}
	}
	if slices.Contains(found, casefile.Depth) && slices.Contains(found, casefile.Subdural) {
		return append([]casefile.Modality{casefile.Intracranial}, found...)
	}
	return found
}

// Only returns the recording cut down to some of its traces, in their order. Each
// is still derived from all the channels.
func (s *Montaged) Only(traces []eeg.Derivation) *Montaged {
	part := *s
	part.Key, part.Traces, part.byName = engine.KeyOf(s.Key, Names(traces)), traces, map[string]int{}
	for i, d := range traces {
		part.byName[d.Name] = i
	}
	return &part
}

// ChannelNames returns the channels' names.
func ChannelNames(channels []eeg.Channel) []string {
	names := make([]string, len(channels))
	for i, c := range channels {
		names[i] = c.Name
	}
	return names
}

// ShortestBaseline is the least good signal, in s, that a baseline must hold.
const ShortestBaseline = 2

// NoRecording stands for the recording of an implantation that is only shown.
var NoRecording = &Montaged{Key: engine.KeyOf("no recording")}
