package review

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/signals"
)

// SetBad marks recorded channels bad, or good, in the recording on screen.
func (s *Session) SetBad(channels []string, bad bool) error {
	montaged, err := s.State().Montaged()
	if err != nil {
		return err
	}
	names := montaged.FileNames(channels)
	return s.changeRecording("change bad channels", s.State().View.Recording, func(r *casefile.Recording) error {
		r.Bad = slices.DeleteFunc(slices.Clone(r.Bad), func(name string) bool { return slices.Contains(names, name) })
		if bad {
			r.Bad = append(r.Bad, names...)
		}
		slices.Sort(r.Bad)
		r.Bad = slices.Compact(r.Bad)
		return nil
	})
}

// changeChannels changes the edits of some channels, given by their present names.
// The edits hold in every recording of the case.
func (st *State) changeChannels(names []string, change func(name string, e *casefile.ChannelEdit) error) error {
	montaged, err := st.Montaged()
	if err != nil {
		return err
	}
	for _, name := range names {
		e := st.Channels[montaged.FileName(name)]
		if err := change(name, &e); err != nil {
			return err
		}
		st.Channels = casefile.With(st.Channels, e, montaged.FileName(name))
	}
	for _, r := range st.Recordings {
		if other := st.montaged[r.ID]; other != nil {
			if _, err := signals.EditedChannels(other.Header().Channels, st.Channels); err != nil {
				return err
			}
		}
	}
	after, err := signals.EditedChannels(montaged.Header().Channels, st.Channels)
	if err == nil {
		st.followNames(montaged.Channels, after)
	}
	return err
}

func regroup(e *casefile.ChannelEdit, to casefile.ChannelEdit) error {
	if !to.Type.Intracranial() {
		to = casefile.ChannelEdit{Type: to.Type, Confirmed: to.Confirmed}
	} else if to.Electrode == "" {
		return errors.New("a depth or subdural contact needs the name of its electrode")
	}
	to.Name = e.Name
	*e = to
	return nil
}

// EditChannels retypes or regroups recorded channels.
func (s *Session) EditChannels(edits map[string]casefile.ChannelEdit) error {
	return s.edit("change channels", func(st *State) error {
		return st.editChannels(slices.Collect(maps.Keys(edits)), func(name string, e *casefile.ChannelEdit) error { return regroup(e, edits[name]) })
	})
}

// RenameChannels gives channels new names, by their present ones. A contact also
// moves to the electrode and number that its new name ends in.
func (s *Session) RenameChannels(names map[string]string) error {
	return s.edit("rename channels", func(st *State) error {
		montaged, err := st.Montaged()
		if err != nil {
			return err
		}
		return st.editChannels(slices.Collect(maps.Keys(names)), func(name string, e *casefile.ChannelEdit) error {
			i := slices.IndexFunc(montaged.Channels, func(c eeg.Channel) bool { return c.Name == name })
			if i < 0 {
				return fmt.Errorf("this recording has no channel %s", name)
			}
			return rename(e, montaged.Channels[i], names[name])
		})
	})
}

// SetUnit says how many µV one unit of some channels is, as the file on screen gives
// them. 0 goes back to the file's own word.
func (s *Session) SetUnit(channels []string, microvolts float64) error {
	return s.edit("change unit", func(st *State) error { return st.setUnit(channels, microvolts) })
}

func (st *State) setUnit(channels []string, microvolts float64) error {
	montaged, err := st.Montaged()
	if err != nil {
		return err
	}
	st.Recordings = slices.Clone(st.Recordings)
	r := &st.Recordings[recordingIndex(st.Recordings, st.View.Recording)]
	r.Microvolts = casefile.With(r.Microvolts, microvolts, montaged.FileNames(channels)...)
	return nil
}

// ResetChannels takes back every edit of some channels, but not their bad marks.
func (s *Session) ResetChannels(channels []string) error {
	return s.edit("reset channels", func(st *State) error {
		if err := st.setUnit(channels, 0); err != nil {
			return err
		}
		return st.editChannels(channels, func(_ string, e *casefile.ChannelEdit) error {
			*e = casefile.ChannelEdit{}
			return nil
		})
	})
}

// SetCustomMontage replaces the case's own montage and shows it. It returns the
// pairs that this recording cannot give.
func (s *Session) SetCustomMontage(pairs []eeg.Pair) (missing []string, err error) {
	err = s.edit("change montage", func(st *State) error {
		montaged, err := st.Montaged()
		if err != nil {
			return err
		}
		var traces []eeg.Derivation
		traces, missing = eeg.DerivePairs(montaged.Channels, pairs, nil)
		if len(traces) == 0 {
			return errors.New("none of these is a channel of this recording")
		}
		st.Custom, st.Settings.Montage = slices.Clone(pairs), casefile.Custom
		for i, p := range pairs { // under the channels' own names, which a rename can follow
			if one, _ := eeg.DerivePairs(montaged.Channels, pairs[i:i+1], nil); len(one) == 1 {
				st.Custom[i].Channel = montaged.Channels[one[0].Terms[0].Channel].Name
				if p.Reference != "" && one[0].Reference == nil {
					st.Custom[i].Reference = montaged.Channels[one[0].Terms[1].Channel].Name
				}
			}
		}
		return nil
	})
	return missing, err
}
