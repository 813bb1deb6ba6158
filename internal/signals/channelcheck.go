package signals

import (
	"context"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/channelcheck"
)

// ChannelCheck is what a check of one recording's channels adds to a case. It refers to
// them by their names in the file.
type ChannelCheck struct {
	// Notes say what is corrected beyond doubt.
	Notes  []string
	Doubts []channelcheck.Doubt

	edits  map[string]casefile.ChannelEdit
	judged []string // the channels whose earlier doubts no longer hold
}

// Apply makes the corrections in a case, and leaves the doubts there. A nil check does nothing.
func (k *ChannelCheck) Apply(c *casefile.Content) {
	if k == nil {
		return
	}
	for name, e := range k.edits {
		c.Channels = casefile.With(c.Channels, e, name)
	}
	c.Doubts = channelcheck.Superseded(c.Doubts, k.judged, k.Doubts)
}

// Findings returns the notes, and then the doubts' texts.
func (k *ChannelCheck) Findings() []string {
	lines := slices.Clone(k.Notes)
	for _, d := range k.Doubts {
		lines = append(lines, d.Text)
	}
	return lines
}

var typePrefix = regexp.MustCompile(`(?i)^(SEEG|ECOG|MISC) `)

// declared returns the channels whose type is no guess. The side files' types are by the
// channels' names in the file.
func (s *Montaged) declared(sidecarTypes map[string]eeg.Type) map[string]bool {
	declared := map[string]bool{}
	for i, filed := range s.Header().Channels {
		e := s.edits[filed.Name]
		given := e.Type != "" && !e.Shaped && !e.Kept
		declared[s.Channels[i].Name] = given || filed.Declared != "" || sidecarTypes[filed.Name] != "" || typePrefix.MatchString(filed.Label)
	}
	return declared
}

func (s *Montaged) confirmed(name string) bool { return s.edits[s.FileName(name)].Confirmed }

// checkByNames checks the channels by their names and their signal.
func (s *Montaged) checkByNames(signal *channelcheck.Signal, sidecarTypes map[string]eeg.Type) channelcheck.Result {
	return channelcheck.ByNames(s.Channels, s.declared(sidecarTypes), signal).Hold(s.Channels, s.confirmed)
}

// CheckPositions checks the channels by their contacts' positions, which are in the brain's
// frame. With a nil brain they may be in any.
func (s *Montaged) CheckPositions(contacts []anatomy.Contact, brain *anatomy.Brain) *ChannelCheck {
	return s.asCheck(channelcheck.ByPositions(s.Channels, s.declared(nil), s.PositionsOf(contacts, brain)).Hold(s.Channels, s.confirmed))
}

// PositionsOf finds the contacts' channels, of whatever type.
func (s *Montaged) PositionsOf(contacts []anatomy.Contact, brain *anatomy.Brain) channelcheck.Positions {
	positions := channelcheck.Positions{At: map[string]r3.Vec{}, Brain: brain}
	written := make([]string, len(contacts))
	for i, c := range contacts {
		written[i] = c.Name
	}
	names := ChannelNames(s.Channels)
	for i, match := range s.MatchContacts(written, names) {
		if match >= 0 {
			positions.At[names[match]] = contacts[i].Position
		}
	}
	return positions
}

func (s *Montaged) asCheck(r channelcheck.Result) *ChannelCheck {
	k := &ChannelCheck{edits: map[string]casefile.ChannelEdit{}, judged: s.FileNames(r.Judged)}
	for i, c := range r.Channels {
		if c != s.Channels[i] {
			name := s.Header().Channels[i].Name
			e := s.edits[name].Describing(c)
			e.Shaped, e.Kept = true, false
			k.edits[name] = e
		}
	}
	for _, note := range r.Notes {
		k.Notes = append(k.Notes, note.Text)
	}
	for _, d := range r.Doubts {
		d.Channels = s.FileNames(d.Channels)
		k.Doubts = append(k.Doubts, d)
	}
	return k
}

// SampleSignal reads a few stretches of every channel that could be a contact, in the band
// where neighbours are most alike.
func SampleSignal(ctx context.Context, f *File) (*channelcheck.Signal, error) {
	const stretches, seconds, low, high = 4, 4.0, 3, 40 // s and Hz

	montaged, err := NewMontaged(f, casefile.Recording{}, nil, eeg.Recorded)
	if err != nil {
		return nil, err
	}
	var common []int
	traces := montaged.TracesWhere(func(d eeg.Derivation) bool {
		return !d.Bad && d.Rate > 2.5*high && (d.Type.Intracranial() || d.Type == eeg.Other || d.Type == eeg.DC)
	})
	for _, d := range traces {
		if d.Type.Intracranial() {
			common = append(common, d.Terms[0].Channel)
		}
	}
	parts := montaged.sampleStretches(eeg.Span{To: f.Header().Duration()}, stretches, seconds, nil)
	if len(common) < 8 || TotalDuration(parts) < seconds {
		return nil, nil
	}
	reader := montaged.Reader(OneRate(traces))
	reader.Filter = dsp.FilterSpec{HighPass: low, LowPass: high}
	rows, err := LoadEvery(ctx, reader, parts, int(TopRate(traces)/(2.5*high)), nil)
	if err != nil {
		return nil, err
	}
	samples := make([][]float32, len(montaged.Channels))
	for i, d := range traces {
		samples[d.Terms[0].Channel] = rows[i]
	}
	return channelcheck.NewSignal(samples, common), nil
}

// CheckNewRecording checks the electrodes that a recording brings to a case, and returns the notes.
// Known has the channels of the case's other recordings, whose electrodes stay as they are.
func CheckNewRecording(c *casefile.Content, f *File, signal *channelcheck.Signal, sidecarTypes, known map[string]eeg.Type) []string {
	isKnown := func(name string) bool { return known[name] != "" }
	inheritShapes(c, f.Header().Channels, isKnown)
	var notes []string
	run := func(check func(*Montaged) *ChannelCheck) {
		// Channels whose names collide are reported where the recording is shown.
		if montaged, err := NewMontaged(f, casefile.Recording{}, c.Channels, eeg.Recorded); err == nil {
			k := check(montaged).without(montaged, isKnown)
			k.Apply(c)
			notes = append(notes, k.Notes...)
		}
	}
	run(func(s *Montaged) *ChannelCheck { return s.asCheck(s.checkByNames(signal, sidecarTypes)) })
	if len(c.Implantation.Contacts) > 0 {
		run(func(s *Montaged) *ChannelCheck {
			return s.CheckPositions(c.Implantation.Through(anatomy.Identity()), nil)
		})
	}
	return notes
}

// without leaves out of the check every electrode that has a known channel.
func (k *ChannelCheck) without(s *Montaged, isKnown func(fileName string) bool) *ChannelCheck {
	var names []string
	for i, c := range s.Header().Channels {
		if isKnown(c.Name) {
			names = append(names, c.Name)
		}
		if electrode := s.Channels[i].Electrode; isKnown(c.Name) && electrode != "" {
			names = append(names, s.FileNames(ChannelNames(s.channelsOf(electrode)))...)
		}
	}
	if names == nil {
		return k
	}
	for _, name := range names {
		delete(k.edits, name)
	}
	k.Doubts, k.Notes = channelcheck.WithoutDoubtsOn(k.Doubts, names), nil
	k.judged = slices.DeleteFunc(k.judged, func(name string) bool { return slices.Contains(names, name) })
	return k
}

func (s *Montaged) channelsOf(electrode string) []eeg.Channel {
	return slices.DeleteFunc(slices.Clone(s.Channels), func(c eeg.Channel) bool { return c.Electrode != electrode })
}

// inheritShapes gives a contact that no earlier recording had the type and rows that its
// electrode has in the case. It would otherwise form an electrode of its own.
func inheritShapes(c *casefile.Content, channels []eeg.Channel, isKnown func(string) bool) {
	for _, channel := range channels {
		if isKnown(channel.Name) || channel.Electrode == "" || c.Channels[channel.Name].Type != "" {
			continue
		}
		for _, other := range channels {
			if e := c.Channels[other.Name]; isKnown(other.Name) && other.Electrode == channel.Electrode && e.Electrode == channel.Electrode {
				e.Name, e.Number, e.EndsChain = "", channel.Number, false
				c.Channels = casefile.With(c.Channels, e, channel.Name)
				break
			}
		}
	}
}
