package review

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"ictus/analysis/eeg"
	"ictus/formats/anywave"
	"ictus/formats/bids"
	"ictus/internal/casefile"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// Sidecars is what the files that other tools keep beside a recording say about it.
type Sidecars struct {
	Bad   []string
	Edits map[string]casefile.ChannelEdit
	Mains float64 // Hz, or 0 where they do not say
	// Notes say what was taken, and what could not be.
	Notes []string

	types map[string]eeg.Type // as declared, whether or not the label says the same
}

// ReadSidecars reads what a run's BIDS files and AnyWave's .bad say of its channels.
func ReadSidecars(f *signals.File, run bids.Run) Sidecars {
	sidecars := Sidecars{Mains: run.Mains}
	for _, path := range []string{run.Channels, f.Path + ".bad"} {
		sidecars.try(path, func() error { return sidecars.readChannels(f.Header().Channels, path) })
	}
	return sidecars
}

// try passes over a file that cannot be read, since the recording is good without it.
func (s *Sidecars) try(path string, read func() error) {
	if _, err := os.Stat(path); err != nil {
		return
	}
	if err := read(); err != nil {
		s.Notes = append(s.Notes, fmt.Sprintf("%s was passed over: %v.", filepath.Base(path), err))
	}
}

func (s *Sidecars) readEvents(h *eeg.Header, paths ...string) (events []eeg.Event) {
	for _, path := range paths {
		s.try(path, func() error {
			own, warnings, err := ReadEvents(path)
			if err == nil && len(own) > 0 {
				placed, onGaps := placeEvents(h, path, own, 0, AsItsFormat)
				events, warnings = append(events, placed...), append(warnings, onGaps...)
				s.Notes = append(append(s.Notes, fmt.Sprintf("%s gave %s.", filepath.Base(path), phrase.Count(len(own), "mark"))), warnings...)
			}
			return err
		})
	}
	return events
}

// readChannels takes the types and bad channels of a table, or AnyWave's bad ones.
func (s *Sidecars) readChannels(channels []eeg.Channel, path string) error {
	var facts []eeg.ChannelFacts
	var warnings []string
	var err error
	if hasExtension(path, ".bad") {
		var names []string
		names, err = anywave.ReadBad(path)
		for _, name := range names {
			facts = append(facts, eeg.ChannelFacts{Name: name, Bad: true})
		}
	} else {
		facts, warnings, err = bids.ReadChannels(path)
	}
	if err != nil {
		return err
	}
	var written, unknown []string
	for _, fact := range facts {
		written = append(written, fact.Name)
	}
	bad, retyped := 0, 0
	matches := matchChannels(written, channels)
	indiscriminate := false // it calls even the ECG a contact
	for i, match := range matches {
		indiscriminate = indiscriminate || match >= 0 && channels[match].Type == eeg.ECG && facts[i].Type.Intracranial()
	}
	for i, match := range matches {
		if match < 0 {
			unknown = append(unknown, written[i])
			continue
		}
		c, fact := channels[match], facts[i]
		if fact.Bad {
			s.Bad, bad = append(s.Bad, c.Name), bad+1
		}
		// Datasets call every input a contact, and mark the ECG and the scalp's bad.
		if fact.Type == "" || ((fact.Bad || indiscriminate) && fact.Type.Intracranial() && !c.Type.Intracranial()) {
			continue
		}
		s.types = casefile.With(s.types, fact.Type, c.Name)
		if fact.Type != c.Type {
			s.Edits, retyped = casefile.With(s.Edits, retype(c, fact), c.Name), retyped+1
		}
	}
	slices.Sort(s.Bad)
	s.Bad = slices.Compact(s.Bad)
	if bad > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("%s marks %s bad.", filepath.Base(path), phrase.Count(bad, "channel")))
	}
	if retyped > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("%s changes the type of %s.", filepath.Base(path), phrase.Count(retyped, "channel")))
	}
	if unknown != nil {
		s.Notes = append(s.Notes, fmt.Sprintf("%s names channels that the recording lacks: %s.", filepath.Base(path), phrase.List(unknown)))
	}
	s.Notes = append(s.Notes, warnings...)
	return nil
}

// retype gives a channel a declared type. One that becomes a contact gets the
// electrode and number that its name ends in.
func retype(c eeg.Channel, fact eeg.ChannelFacts) casefile.ChannelEdit {
	if !fact.Type.Intracranial() {
		return casefile.ChannelEdit{Type: fact.Type}
	}
	e := casefile.ChannelEdit{Type: fact.Type, Electrode: c.Electrode, Number: c.Number}
	if fact.Type == eeg.ECoG {
		e.Columns = c.Columns
	}
	if e.Electrode == "" {
		e.Electrode, e.Number = signals.SplitName(c.Name)
	}
	return e
}

// matchChannels finds channels by their labels in the file, or else by their names.
// It gives -1 for a name that is neither.
func matchChannels(names []string, channels []eeg.Channel) []int {
	matches := eeg.MatchNames(names, signals.ChannelNames(channels))
	for i, name := range names {
		if k := slices.IndexFunc(channels, func(c eeg.Channel) bool { return c.Label == name }); k >= 0 {
			matches[i] = k
		}
	}
	return matches
}

// ImportChannels takes bad channels and types from a table or an AnyWave .bad, for
// the recording on screen, and returns what it did.
func (s *Session) ImportChannels(path string) ([]string, error) {
	montaged, err := s.State().Montaged()
	if err != nil {
		return nil, err
	}
	var sidecars Sidecars
	if err := sidecars.readChannels(montaged.Channels, path); err != nil {
		return nil, err
	}
	s.BeginGesture()
	defer s.EndGesture()
	if err := s.EditChannels(sidecars.Edits); err != nil {
		return nil, err
	}
	return sidecars.Notes, s.SetBad(sidecars.Bad, true)
}
