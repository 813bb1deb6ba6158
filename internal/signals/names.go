package signals

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
)

// FileName returns the name that a channel has before any edit, under which the case
// keeps what is said of it.
func (s *Montaged) FileName(name string) string {
	if i := slices.IndexFunc(s.Channels, func(c eeg.Channel) bool { return c.Name == name }); i >= 0 {
		return s.Header().Channels[i].Name
	}
	return name
}

// FileNames returns the FileName of each.
func (s *Montaged) FileNames(names []string) []string {
	filed := make([]string, len(names))
	for i, name := range names {
		filed[i] = s.FileName(name)
	}
	return filed
}

// SplitName takes the number off the end of a contact's name. One with none is 1.
func SplitName(name string) (electrode string, number int) {
	electrode = strings.TrimRight(name, "0123456789")
	number, err := strconv.Atoi(name[len(electrode):])
	if err != nil || electrode == "" || number > 1024 {
		return name, 1
	}
	return strings.TrimSuffix(electrode, "_"), number
}

// CutPair takes apart the name of a channel that was recorded bipolar, whatever its contacts are called.
func CutPair(name string) (first, second string) {
	first, second = eeg.CutPair(name)
	if second == "" {
		first, second, _ = strings.Cut(name, "-")
	}
	return first, second
}

// EditedChannels returns a file's channels with the case's names, types and electrodes.
func EditedChannels(channels []eeg.Channel, edits map[string]casefile.ChannelEdit) ([]eeg.Channel, error) {
	channels = slices.Clone(channels)
	taken := map[string]bool{}
	for i := range channels {
		c := &channels[i]
		e := edits[c.Name]
		if e.Type != "" {
			c.Type, c.Electrode, c.Number, c.Columns = e.Type, e.Electrode, e.Number, e.Columns
			c.EndsChain, c.Reach = e.EndsChain, e.Reach
		}
		if e.Name != "" {
			if first, second := CutPair(e.Name); second != "" && c.Pair[0] != "" {
				c.Pair = [2]string{first, second}
			}
			c.Name = e.Name
		}
		if taken[c.Name] {
			return nil, fmt.Errorf("two channels would be named %s", c.Name)
		}
		taken[c.Name] = true
	}
	return channels, nil
}

// ContactsIn returns the one or two contacts in a trace's name.
func ContactsIn(trace string) []string {
	first, second := eeg.CutPair(trace)
	if second == "" {
		return []string{first}
	}
	return []string{first, second}
}

// Counterpart names the trace that is, or stands for, one of another montage.
func (s *Montaged) Counterpart(d eeg.Derivation) string {
	if _, ok := s.Trace(d.Name); ok || len(d.Contacts) == 0 {
		return d.Name
	}
	return s.TraceAt(d.Contacts[0])
}

// TraceAt names the trace that starts at a contact, or failing that one that
// uses it. It is empty where there is none.
func (s *Montaged) TraceAt(contact string) string {
	found := ""
	for _, d := range s.Traces {
		switch slices.Index(d.Contacts, contact) {
		case 0:
			return d.Name
		case 1:
			found = d.Name
		}
	}
	return found
}

// BadLabels returns the bad channels by their labels in the file, as AnyWave names them.
func (s *Montaged) BadLabels() []string {
	var labels []string
	for _, c := range s.Channels {
		if s.Bad[c.Name] {
			labels = append(labels, c.Label)
		}
	}
	return labels
}

// ContactNames lists the contacts that a recording's channels use, with the
// channel that describes each.
func ContactNames(channels []eeg.Channel) (names []string, of []eeg.Channel) {
	for _, c := range channels {
		switch {
		case !c.Type.Brain():
		case c.Pair[0] == "":
			names, of = append(names, c.Name), append(of, c)
		default:
			for _, name := range c.Pair {
				if !slices.Contains(names, name) {
					names, of = append(names, name), append(of, c)
				}
			}
		}
	}
	return names, of
}

// NewNames gives the new name of each channel or contact that has one.
type NewNames map[string]string

// NamesChanged returns the new names of the channels that an edit renamed.
func NamesChanged(before, after []eeg.Channel) NewNames {
	names := NewNames{}
	for i, c := range before {
		if now := after[i]; now.Name != c.Name {
			names[c.Name] = now.Name
			if c.Pair[0] != "" {
				names[c.Pair[0]], names[c.Pair[1]] = now.Pair[0], now.Pair[1]
			}
		}
	}
	return names
}

// Trace returns the new name of a channel, or of a pair of them.
func (n NewNames) Trace(name string) string {
	if n[name] != "" {
		return n[name]
	}
	// A contact's own name may have a hyphen, so each is tried.
	for i, r := range name {
		if first, second := name[:i], name[min(i+1, len(name)):]; r == '-' && n[first]+n[second] != "" {
			return cmp.Or(n[first], first) + "-" + cmp.Or(n[second], second)
		}
	}
	return name
}

// MatchContacts finds a table's contacts among the recording's. A renamed one whose new
// name is not in the table keeps the position of its name in the file.
func (s *Montaged) MatchContacts(written, names []string) []int {
	matches := eeg.MatchNames(written, names)
	if s == NoRecording {
		return matches
	}
	former := NamesChanged(s.Channels, s.Header().Channels)
	filed := make([]string, len(names))
	for i, name := range names {
		filed[i] = cmp.Or(former[name], name)
	}
	for i, match := range eeg.MatchNames(written, filed) {
		if matches[i] < 0 && !slices.Contains(matches, match) {
			matches[i] = match
		}
	}
	return matches
}
