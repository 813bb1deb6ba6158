package review

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync/atomic"

	"ictus/analysis/eeg"
	"ictus/formats"
	"ictus/internal/review/casefile"
	"ictus/internal/review/engine"
	"ictus/internal/review/signals"
)

// File is an open recording.
type File struct {
	eeg.Recording
	Path   string
	serial int64 // tells apart two openings of one path
}

var openings atomic.Int64

// OpenFile opens a recording for reading.
func OpenFile(path string) (*File, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	recording, err := formats.Open(path)
	if err != nil {
		return nil, err
	}
	return &File{Recording: recording, Path: absolute, serial: openings.Add(1)}, nil
}

// fingerprint leaves out the length, since a file may still be growing.
func (f *File) fingerprint() string {
	sum := sha256.New()
	fmt.Fprintln(sum, f.Header().Start.Format("2006-01-02 15:04:05"))
	for _, c := range f.Header().Channels {
		fmt.Fprintln(sum, c.Label)
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:8])
}

// Entry describes the file for a case, with its mains frequency detected.
func (f *File) Entry(ctx context.Context) (casefile.Recording, error) {
	mains, err := signals.Mains(ctx, f)
	return casefile.Recording{Path: f.Path, Fingerprint: f.fingerprint(), Mains: mains}, err
}

// Source is a recording seen through a montage. It is immutable.
type Source struct {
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

	byName map[string]int
}

func sourceKey(f *File, entry casefile.Recording, edits map[string]casefile.ChannelEdit, montage eeg.Montage) engine.Key {
	return engine.KeyOf(f.serial, entry.Bad, entry.Mains, edits, montage)
}

// NewSource applies channel edits, bad channels and a montage to a file.
func NewSource(f *File, entry casefile.Recording, edits map[string]casefile.ChannelEdit, montage eeg.Montage) (*Source, error) {
	s := &Source{
		Key: sourceKey(f, entry, edits, montage), File: f, Channels: slices.Clone(f.Header().Channels),
		Bad: casefile.With(nil, true, entry.Bad...), Montage: montage, Mains: entry.Mains, byName: map[string]int{},
	}
	for i := range s.Channels {
		c := &s.Channels[i]
		if e, ok := edits[c.Name]; ok {
			c.Type, c.Electrode, c.Number, c.Columns = e.Type, e.Electrode, e.Number, e.Columns
		}
		if group := GroupOf(c.Type, c.Electrode); !slices.Contains(s.Groups, group) {
			s.Groups = append(s.Groups, group)
		}
	}
	var err error
	if s.Traces, err = eeg.Derive(s.Channels, montage, s.Bad); err != nil {
		return nil, err
	}
	for i, d := range s.Traces {
		s.byName[d.Name] = i
	}
	return s, nil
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
func (s *Source) Header() *eeg.Header { return s.File.Header() }

// Trace looks a trace up by name.
func (s *Source) Trace(name string) (eeg.Derivation, bool) {
	i, ok := s.byName[name]
	if !ok {
		return eeg.Derivation{}, false
	}
	return s.Traces[i], true
}

// Group returns the traces of one group.
func (s *Source) Group(name string) []eeg.Derivation {
	return s.where(func(d eeg.Derivation) bool { return GroupOf(d.Type, d.Electrode) == name })
}

// Analysed returns the traces that analyses take: the good ones of the brain.
func (s *Source) Analysed() ([]eeg.Derivation, error) {
	traces := s.where(func(d eeg.Derivation) bool { return d.Type.Brain() && !d.Bad })
	if len(traces) == 0 {
		return nil, errors.New("this montage has no good brain channel to analyse: check the channels' types and bad marks")
	}
	return traces, nil
}

func (s *Source) where(keep func(eeg.Derivation) bool) []eeg.Derivation {
	var traces []eeg.Derivation
	for _, d := range s.Traces {
		if keep(d) {
			traces = append(traces, d)
		}
	}
	return traces
}

// Reader reads some of the source's traces, unfiltered.
func (s *Source) Reader(traces []eeg.Derivation) signals.Reader {
	return signals.Reader{Recording: s.File, Traces: traces}
}

// Names returns the traces' names.
func Names(traces []eeg.Derivation) []string {
	names := make([]string, len(traces))
	for i, d := range traces {
		names[i] = d.Name
	}
	return names
}

// segmentAt returns the continuous stretch that holds the time t.
func (s *Source) segmentAt(t float64) (eeg.Span, bool) {
	for _, segment := range s.Header().Segments {
		if segment.Contains(t) {
			return segment, true
		}
	}
	return eeg.Span{}, false
}

// usable returns the recorded parts of the span that are not marked bad.
func (s *Source) usable(span eeg.Span, bad []eeg.Span) []eeg.Span {
	var parts []eeg.Span
	for _, segment := range s.Header().Segments {
		parts = append(parts, span.Intersect(segment).Without(bad)...)
	}
	return parts
}

// baselineParts is usable, except that it returns nothing where too little is left.
func (s *Source) baselineParts(span eeg.Span, bad []eeg.Span) []eeg.Span {
	if parts := s.usable(span, bad); totalDuration(parts) >= shortestBaseline {
		return parts
	}
	return nil
}

func totalDuration(spans []eeg.Span) float64 {
	total := 0.0
	for _, s := range spans {
		total += s.Duration()
	}
	return total
}
