package casefile

import "ictus/analysis/eeg"

// ChannelEdit says what a recorded channel is, where its label suggests otherwise.
type ChannelEdit struct {
	// Name, where set, renames it.
	Name string `json:"name,omitempty"`
	// Type, where set, replaces its type and its place on an electrode with what follows.
	Type      eeg.Type `json:"type,omitempty"`
	Electrode string   `json:"electrode,omitempty"`
	Number    int      `json:"number,omitempty"`
	Columns   int      `json:"columns,omitempty"`
	EndsChain bool     `json:"endsChain,omitempty"`
	Reach     int      `json:"reach,omitempty"`
	// Shaped is set where Ictus worked the type out, from positions, names or the signal.
	Shaped bool `json:"shaped,omitempty"`
	// Confirmed is set where the user has settled it, so that no check changes it unasked.
	Confirmed bool `json:"confirmed,omitempty"`
	// Kept is set where it only keeps the channel as the first release read it.
	Kept bool `json:"kept,omitempty"`
}

// Describing returns the edit with a channel's type and its place on an electrode.
func (e ChannelEdit) Describing(c eeg.Channel) ChannelEdit {
	e.Type, e.Electrode, e.Number, e.Columns = c.Type, c.Electrode, c.Number, c.Columns
	e.EndsChain, e.Reach = c.EndsChain, c.Reach
	return e
}
