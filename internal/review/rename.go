package review

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
)

func rename(e *casefile.ChannelEdit, c eeg.Channel, name string) error {
	first, second := cutPair(name)
	switch {
	case name == "" || strings.ContainsAny(name, " \t\r\n"):
		return errors.New("a channel's name is one word, such as A'1")
	case c.Pair[0] != "" && (first == "" || second == ""):
		return fmt.Errorf("%s was recorded bipolar, so its name needs both contacts, as in A'1-A'2", c.Name)
	}
	if e.Name = name; !c.Type.Intracranial() {
		return nil
	}
	if c.Pair[0] != "" {
		name = first
	}
	electrode, number := splitName(name)
	if e.Type == "" {
		e.Shaped = true // a new name says nothing of its type
	}
	c.Electrode, c.Number = electrode, number
	*e = e.Describing(c)
	return nil
}

// OnElectrode returns the names that channels have on another electrode. Those with
// no number are counted in order.
func OnElectrode(channels []eeg.Channel, electrode string) map[string]string {
	names := map[string]string{}
	for i, c := range channels {
		if names[c.Name] = fmt.Sprint(electrode, cmp.Or(c.Number, i+1)); c.Pair[0] != "" {
			_, first := splitName(c.Pair[0])
			_, second := splitName(c.Pair[1])
			names[c.Name] = fmt.Sprintf("%s%d-%[1]s%[3]d", electrode, first, second)
		}
	}
	return names
}

// newNames gives the new name of each channel or contact that has one.
type newNames map[string]string

func namesChanged(before, after []eeg.Channel) newNames {
	names := newNames{}
	for i, c := range before {
		if now := after[i]; now.Name != c.Name {
			if names[c.Name] = now.Name; c.Pair[0] != "" {
				names[c.Pair[0]], names[c.Pair[1]] = now.Pair[0], now.Pair[1]
			}
		}
	}
	return names
}

func (n newNames) trace(name string) string {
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

func renameKeys[V comparable](old map[string]V, names newNames) map[string]V {
	if len(old) == 0 {
		return old
	}
	renamed := make(map[string]V, len(old))
	for trace, value := range old {
		renamed[names.trace(trace)] = value
	}
	return renamed
}

func (n newNames) view(v *casefile.View) {
	v.Trace, v.Also = n.trace(v.Trace), renameKeys(v.Also, n)
	v.Traces.Hidden, v.Traces.TraceGains = renameKeys(v.Traces.Hidden, n), renameKeys(v.Traces.TraceGains, n)
	v.Depth.Signal, v.Depth.Contact = n.trace(v.Depth.Signal), n.trace(v.Depth.Contact)
	v.Components.Channels = slices.Clone(v.Components.Channels)
	for i, name := range v.Components.Channels {
		v.Components.Channels[i] = n.trace(name)
	}
}

// followElectrodes keeps the proposed onset zone on an electrode that is renamed whole.
func (st *State) followElectrodes(before, after []eeg.Channel) {
	moved := map[string]string{} // "" for one that was split
	for i, c := range before {
		if to, seen := moved[c.Electrode]; !seen {
			moved[c.Electrode] = after[i].Electrode
		} else if to != after[i].Electrode {
			moved[c.Electrode] = ""
		}
	}
	zone := slices.Clone(st.Conclusion.Zone)
	for i, name := range st.Conclusion.Zone {
		for from, to := range moved {
			if region, ok := strings.CutSuffix(name, "("+from+")"); ok && to != "" {
				zone[i] = region + "(" + to + ")"
			} else if name == from && to != "" {
				zone[i] = to
			}
		}
	}
	st.Conclusion.Zone = zone
}

// followNames keeps marks, detections, pins and the custom montage on the signals that
// they were on, and the resection and the onset zone on their places.
func (st *State) followNames(before, after []eeg.Channel) {
	st.followElectrodes(before, after)
	names := namesChanged(before, after)
	if len(names) == 0 {
		return
	}
	st.Marks, st.Seizures, st.Custom = slices.Clone(st.Marks), slices.Clone(st.Seizures), slices.Clone(st.Custom)
	for i := range st.Marks {
		st.Marks[i].Trace = names.trace(st.Marks[i].Trace)
	}
	for i := range st.Seizures {
		z := &st.Seizures[i]
		z.EIDetections = slices.Clone(z.EIDetections)
		for k := range z.EIDetections {
			z.EIDetections[k].Trace = names.trace(z.EIDetections[k].Trace)
		}
	}
	for i, p := range st.Custom {
		st.Custom[i] = eeg.Pair{Channel: names.trace(p.Channel), Reference: names.trace(p.Reference)}
	}
	var placed []string
	for _, c := range st.Implantation.Contacts {
		placed = append(placed, c.Name)
	}
	st.Content.Resection.Contacts = slices.Clone(st.Content.Resection.Contacts)
	for i, name := range st.Content.Resection.Contacts {
		if slices.Contains(eeg.MatchNames([]string{name, names.trace(name)}, placed), -1) {
			st.Content.Resection.Contacts[i] = names.trace(name)
		}
	}
	st.changeViews(names.view)
}

// renamed returns the detection, which may be nil, under the names that its channels
// now have in the source.
func (d *Detection) renamed(montaged *Montaged) *Detection {
	now := ChannelNames(montaged.Channels)
	if d == nil || len(d.Channels) != len(now) || slices.Equal(d.Channels, now) {
		return d
	}
	names := newNames{}
	for i, before := range d.Channels {
		names[before] = now[i]
	}
	next := *d
	next.Channels, next.Traces = now, make([]string, len(d.Traces))
	for i, trace := range d.Traces {
		next.Traces[i] = names.trace(trace)
	}
	return &next
}

// matchContacts finds a table's contacts among the source's. A renamed one whose new
// name is not in the table keeps the position of its name in the file.
func (s *Montaged) matchContacts(written, names []string) []int {
	matches := eeg.MatchNames(written, names)
	if s == NoRecording {
		return matches
	}
	former := namesChanged(s.Channels, s.Header().Channels)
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
