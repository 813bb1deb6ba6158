package review

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/channelcheck"
	"ictus/internal/engine"
)

// AnswerDoubt settles one of the doubts of the recording on screen.
func (s *Session) AnswerDoubt(doubt channelcheck.Doubt, answer channelcheck.Answer) error {
	return s.edit("check channels", func(st *State) error {
		montaged, err := st.Montaged()
		if err != nil {
			return err
		}
		at := slices.IndexFunc(st.Doubts, func(d channelcheck.Doubt) bool { return d.Electrode == doubt.Electrode && d.Text == doubt.Text })
		if at < 0 {
			return errors.New("that doubt is already settled")
		}
		remaining := slices.Delete(slices.Clone(st.Doubts), at, at+1)
		err = st.changeChannels(doubt.Channels, func(name string, e *casefile.ChannelEdit) error {
			i := slices.IndexFunc(montaged.Channels, func(c eeg.Channel) bool { return c.Name == name })
			if i < 0 {
				return fmt.Errorf("this recording has no channel %s", name)
			}
			if answer.Reset {
				*e = casefile.ChannelEdit{}
				return nil
			}
			c := answer.Apply(montaged.Channels[i])
			if c.Name != name {
				e.Name = c.Name
			}
			*e = e.Describing(c)
			e.Confirmed, e.Kept = true, false
			e.Shaped = answer.Type == "" // a type that was not asked about is still a guess
			return nil
		})
		if answer.Type != "" && !answer.Type.Intracranial() { // nothing is left to ask about
			remaining = channelcheck.WithoutDoubtsOn(remaining, montaged.fileNames(doubt.Channels))
		}
		st.Doubts = remaining
		return err
	})
}

// WithDoubts returns the source with those of a case's doubts that are about its channels.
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
		if d.Channels = names; names != nil {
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
		cautions = append(cautions, fmt.Sprintf("Not in these results: %s.", List(absent)))
	}
	if doubted := s.DoubtedElectrodes(); doubted != nil {
		cautions = append(cautions, fmt.Sprintf("The channel check has an open doubt about %s.", List(doubted)))
	}
	return strings.Join(cautions, " ")
}

// SpikeCautions gives the Cautions of the spikes in the recording on screen.
func (st *State) SpikeCautions() string {
	montaged, err := st.Montaged()
	if err != nil {
		return ""
	}
	found, err := st.Spikes()
	if err != nil {
		return ""
	}
	searched := found.Traces
	if !slices.ContainsFunc(searched, func(d eeg.Derivation) bool { return d.Type == eeg.Scalp }) {
		// The detector leaves the scalp alone where there are contacts.
		searched = slices.Concat(searched, montaged.Referential(casefile.OnScalp))
	}
	return montaged.Cautions(searched)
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

// newDoubts checks a recording's channels as the case has them, and changes nothing: what the
// check would correct is asked about. The signal may be nil.
func newDoubts(c *casefile.Content, f *File, signal *channelcheck.Signal) []channelcheck.Doubt {
	montaged, err := NewMontaged(f, casefile.Recording{}, c.Channels, eeg.Recorded)
	if err != nil {
		return nil
	}
	declared := montaged.declared(nil)
	found := channelcheck.ByNames(montaged.Channels, declared, signal)
	if contacts := c.Implantation.Through(anatomy.Identity()); len(contacts) > 0 {
		// What the names suggest must not reach the electrodes that have positions.
		placed := channelcheck.ByPositions(montaged.Channels, declared, montaged.positionsOf(contacts, nil))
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

// editChannels is changeChannels for an edit by hand. It replaces the doubts about those
// channels by what is then in doubt, unless the user has confirmed them.
func (st *State) editChannels(names []string, change func(name string, e *casefile.ChannelEdit) error) error {
	montaged, err := st.Montaged()
	if err != nil {
		return err
	}
	if err := st.changeChannels(names, change); err != nil {
		return err
	}
	edited := montaged.fileNames(names)
	st.Doubts = channelcheck.WithoutDoubtsOn(st.Doubts, edited)
	for _, d := range newDoubts(&st.Content, montaged.File, nil) {
		asked := slices.ContainsFunc(st.Doubts, func(old channelcheck.Doubt) bool { return old.Text == d.Text })
		if d.Concerns(edited) && !asked && !st.Channels[d.Channels[0]].Confirmed {
			st.Doubts = append(st.Doubts, d)
		}
	}
	return nil
}
