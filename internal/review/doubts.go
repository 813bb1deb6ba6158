package review

import (
	"errors"
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/channelcheck"
	"ictus/internal/signals"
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
			remaining = channelcheck.WithoutDoubtsOn(remaining, montaged.FileNames(doubt.Channels))
		}
		st.Doubts = remaining
		return err
	})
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
	edited := montaged.FileNames(names)
	st.Doubts = channelcheck.WithoutDoubtsOn(st.Doubts, edited)
	for _, d := range signals.NewDoubts(&st.Content, montaged.File, nil) {
		asked := slices.ContainsFunc(st.Doubts, func(old channelcheck.Doubt) bool { return old.Text == d.Text })
		if d.Concerns(edited) && !asked && !st.Channels[d.Channels[0]].Confirmed {
			st.Doubts = append(st.Doubts, d)
		}
	}
	return nil
}
