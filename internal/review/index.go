package review

import (
	"fmt"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
)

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

// newIndex reuses the sources of the old index that the edit left alone.
func (s *Session) newIndex(c casefile.Content, old *index) *index {
	x := &index{
		sources: map[int]*Source{}, failures: map[int]error{}, marks: map[int][]casefile.Mark{},
		bad: map[int][]eeg.Span{}, seizures: map[int]Seizure{}, components: map[int]*Components{},
		implantation: engine.KeyOf(c.Implantation), second: engine.KeyOf(c.Second.Implantation),
	}
	for _, z := range c.Seizures {
		x.seizures[z.ID] = Seizure{Seizure: z}
	}
	for _, m := range c.Marks {
		if z, ok := x.seizures[m.Seizure]; ok && len(c.Seizures) > 1 {
			m.Owner = shortName(z.Seizure)
		}
		x.marks[m.Recording] = append(x.marks[m.Recording], m)
		if m.Kind == casefile.Bad && len(m.Channels) == 0 {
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
	for _, r := range c.Recordings {
		var kept *Source
		if old != nil {
			kept = old.sources[r.ID]
		}
		x.sources[r.ID], x.failures[r.ID] = s.sourceOf(c, r, channelArtefacts(x.marks[r.ID]), kept)
	}
	x.nameArtefactChannels()
	for _, d := range c.Decompositions {
		var kept *Components
		if old != nil {
			kept = old.components[d.ID]
		}
		x.components[d.ID], x.failures[d.ID] = s.newComponents(x, d, kept)
	}
	return x
}

// sourceOf returns a recording in the case's montage. It keeps the former one, which may be nil,
// where nothing about it has changed.
func (s *Session) sourceOf(c casefile.Content, r casefile.Recording, artefacts []channelArtefact, former *Source) (*Source, error) {
	f, err := s.file(r)
	if err != nil {
		return nil, &MissingError{Recording: r, Cause: err}
	}
	key := engine.KeyOf(sourceKey(f, r, c.Channels, c.Settings.Montage, c.Custom), c.Doubts)
	if former != nil && former.Key == engine.KeyOf(key, artefacts) {
		return former, nil
	}
	source, err := NewSource(f, r, c.Channels, c.Settings.Montage, c.Custom...)
	if err != nil {
		return nil, err
	}
	return source.WithDoubts(c.Doubts).withArtefacts(artefacts), nil
}

// nameArtefactChannels tells each artefact the present names of its channels.
func (x *index) nameArtefactChannels() {
	for recording, marks := range x.marks {
		for i, m := range marks {
			if source := x.sources[recording]; source != nil && len(m.Channels) > 0 {
				marks[i].ChannelNames = source.PresentNames(m.Channels)
			}
		}
	}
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
