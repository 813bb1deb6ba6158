package depth

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// SplitDepth sorts a recording's good channels into surfaces and depth traces of a
// montage, by lists of electrodes or channels. The lists overrule the types that the
// labels suggest, and an empty one takes the other channels of the right types.
func SplitDepth(s *signals.Montaged, surface, depth []string, montage eeg.Montage) ([]Surface, []eeg.Derivation, error) {
	above, err := named(s, surface)
	if err != nil {
		return nil, nil, err
	}
	below, err := named(s, depth)
	if err != nil {
		return nil, nil, err
	}
	retyped := *s
	retyped.Channels = slices.Clone(s.Channels)
	for i, c := range s.Channels {
		switch t := &retyped.Channels[i].Type; {
		case above[i] && below[i]:
			return nil, nil, fmt.Errorf("%s is listed for both the surface and the depth", c.Name)
		case above[i] && c.Type != eeg.Scalp:
			*t = eeg.ECoG
		case below[i]:
			*t = eeg.SEEG
		case !above[i] && ((c.Type == eeg.SEEG && len(depth) > 0) || (c.Type != eeg.SEEG && len(surface) > 0)):
			*t = eeg.Other
		}
	}
	var surfaces []Surface
	for _, m := range []casefile.Modality{casefile.Subdural, casefile.OnScalp} {
		if recorded := retyped.Referential(m); len(recorded) > 1 || (len(recorded) == 1 && len(surface) > 0) {
			surfaces = append(surfaces, Surface{Modality: m, Recorded: recorded})
		}
	}
	traces, err := eeg.Derive(retyped.Channels, montage, s.Bad)
	switch traces = goodDepth(traces); {
	case err != nil:
		return nil, nil, err
	case surfaces == nil && len(surface) == 0:
		return nil, nil, fmt.Errorf("no channel's label shows it to be subdural or on the scalp: name the surface among %s", phrase.List(s.Groups))
	case surfaces == nil:
		return nil, nil, errors.New("every channel of the surface is bad")
	case len(traces) == 0:
		return nil, nil, fmt.Errorf("the %s montage has no good depth channel: name the depth electrodes among %s", montage, phrase.List(s.Groups))
	}
	return surfaces, traces, nil
}

// named tells, for each recorded channel, whether a list has it or its electrode.
func named(s *signals.Montaged, list []string) ([]bool, error) {
	chosen, names := make([]bool, len(s.Channels)), signals.ChannelNames(s.Channels)
	for _, word := range list {
		match := eeg.MatchNames([]string{word}, names)[0]
		// The ways in which a word can name channels, the surest first. The last finds an
		// electrode whose contacts pass for something else, such as C3 and C4.
		ways := []func(c eeg.Channel) bool{
			func(c eeg.Channel) bool { return signals.GroupOf(c.Type, c.Electrode) == word },
			func(c eeg.Channel) bool {
				return strings.EqualFold(signals.GroupOf(c.Type, c.Electrode), word) ||
					(c.Type == eeg.Scalp && strings.EqualFold(word, string(eeg.Scalp)))
			},
			func(c eeg.Channel) bool { return match >= 0 && names[match] == c.Name },
			func(c eeg.Channel) bool {
				stem := strings.TrimRight(c.Name, "0123456789")
				return stem != c.Name && strings.EqualFold(strings.TrimRight(stem, " _-"), word)
			},
		}
		found := false
		for _, way := range ways {
			for i, c := range s.Channels {
				if way(c) {
					chosen[i], found = true, true
				}
			}
			if found {
				break
			}
		}
		if !found {
			return nil, fmt.Errorf("there is no electrode or channel %s: the recording has %s", word, phrase.List(s.Groups))
		}
	}
	return chosen, nil
}

func goodDepth(traces []eeg.Derivation) []eeg.Derivation {
	return slices.DeleteFunc(slices.Clone(traces), func(d eeg.Derivation) bool { return d.Bad || d.Type != eeg.SEEG })
}
