package signals

import (
	"fmt"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/channelcheck"
	"ictus/internal/engine"
	"ictus/internal/phrase"
)

// WithDoubts returns the recording with those of a case's doubts that are about its channels.
func (s *Montaged) WithDoubts(doubts []channelcheck.Doubt) *Montaged {
	present := map[string]string{}
	for i, c := range s.Header().Channels {
		present[c.Name] = s.Channels[i].Name
	}
	next := *s
	next.Doubts = nil
	for _, d := range doubts {
		var names []string
		for _, name := range d.Channels {
			if present[name] != "" {
				names = append(names, present[name])
			}
		}
		d.Channels = names
		if names != nil {
			next.Doubts = append(next.Doubts, d)
		}
	}
	next.Key = engine.KeyOf(s.undoubted, doubts)
	return &next
}

// Absent names the brain channels that are not marked bad, and yet are in none of some traces:
// those with no neighbour, and those whose neighbours are all bad.
func (s *Montaged) Absent(traces []eeg.Derivation) []string {
	present := map[string]bool{}
	for _, d := range traces {
		if d.Bad {
			continue
		}
		present[d.Name] = true
		for _, name := range d.Contacts {
			present[name] = true
		}
	}
	var absent []string
	for _, c := range s.Channels {
		if c.Type.Brain() && !s.Bad[c.Name] && !present[c.Name] {
			absent = append(absent, c.Name)
		}
	}
	return absent
}

// Cautions says what a reader of results on some traces should know about the channels:
// which contacts they lack, and which electrodes are in doubt. It is "" where all is well.
func (s *Montaged) Cautions(analysed []eeg.Derivation) string {
	var cautions []string
	if absent := s.Absent(analysed); absent != nil {
		cautions = append(cautions, fmt.Sprintf("Not in these results: %s.", phrase.List(absent)))
	}
	if doubted := s.DoubtedElectrodes(); doubted != nil {
		cautions = append(cautions, fmt.Sprintf("The channel check has an open doubt about %s.", phrase.List(doubted)))
	}
	return strings.Join(cautions, " ")
}

// DoubtedElectrodes names those about which the channel check has an open doubt.
func (s *Montaged) DoubtedElectrodes() (names []string) {
	for _, d := range s.Doubts {
		if !slices.Contains(names, d.Electrode) {
			names = append(names, d.Electrode)
		}
	}
	return names
}

// NewDoubts checks a recording's channels as the case has them, and changes nothing: what the
// check would correct is asked about. The signal may be nil.
func NewDoubts(c *casefile.Content, f *File, signal *channelcheck.Signal) []channelcheck.Doubt {
	montaged, err := NewMontaged(f, casefile.Recording{}, c.Channels, eeg.Recorded)
	if err != nil {
		return nil
	}
	declared := montaged.declared(nil)
	found := channelcheck.ByNames(montaged.Channels, declared, signal)
	if contacts := c.Implantation.Through(anatomy.Identity()); len(contacts) > 0 {
		// What the names suggest must not reach the electrodes that have positions.
		placed := channelcheck.ByPositions(montaged.Channels, declared, montaged.PositionsOf(contacts, nil))
		for i, channel := range montaged.Channels {
			if !slices.Contains(placed.Judged, channel.Name) {
				placed.Channels[i] = found.Channels[i]
			}
		}
		found = found.Then(placed)
	}
	held := map[string]bool{}
	for i, channel := range montaged.Channels {
		held[channel.Name] = found.Channels[i] != channel || montaged.confirmed(channel.Name)
	}
	return montaged.asCheck(found.Hold(montaged.Channels, func(name string) bool { return held[name] })).Doubts
}
