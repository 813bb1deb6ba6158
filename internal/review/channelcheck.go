package review

import (
	"context"

	"ictus/internal/casefile"
	"ictus/internal/signals"
)

// CheckedChannels returns a case that holds only what is known of one recording's channels
// from its side files, its names and its signal, with notes on what was corrected.
func CheckedChannels(ctx context.Context, f *signals.File, sidecars Sidecars) (c casefile.Content, notes []string, err error) {
	signal, err := signals.SampleSignal(ctx, f)
	if err != nil {
		return c, nil, err
	}
	c.Channels = sidecars.Edits
	return c, signals.CheckNewRecording(&c, f, signal, sidecars.types, nil), nil
}

// SetContacts replaces the case's contacts. The check of the channels by them may be nil.
func (s *Session) SetContacts(saved casefile.Implantation, check *signals.ChannelCheck) error {
	return s.edit("change contacts", func(st *State) error {
		st.Implantation = saved
		check.Apply(&st.Content)
		return nil
	})
}
