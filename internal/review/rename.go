package review

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/signals"
)

func rename(e *casefile.ChannelEdit, c eeg.Channel, name string) error {
	first, second := signals.CutPair(name)
	switch {
	case name == "" || strings.ContainsAny(name, " \t\r\n"):
		return errors.New("a channel's name is one word, such as A'1")
	case c.Pair[0] != "" && (first == "" || second == ""):
		return fmt.Errorf("%s was recorded bipolar, so its name needs both contacts, as in A'1-A'2", c.Name)
	}
	e.Name = name
	if !c.Type.Intracranial() {
		return nil
	}
	if c.Pair[0] != "" {
		name = first
	}
	electrode, number := signals.SplitName(name)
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
		names[c.Name] = fmt.Sprint(electrode, cmp.Or(c.Number, i+1))
		if c.Pair[0] != "" {
			_, first := signals.SplitName(c.Pair[0])
			_, second := signals.SplitName(c.Pair[1])
			names[c.Name] = fmt.Sprintf("%s%d-%[1]s%[3]d", electrode, first, second)
		}
	}
	return names
}

func renameKeys[V comparable](old map[string]V, names signals.NewNames) map[string]V {
	if len(old) == 0 {
		return old
	}
	renamed := make(map[string]V, len(old))
	for trace, value := range old {
		renamed[names.Trace(trace)] = value
	}
	return renamed
}

func renameInView(n signals.NewNames, v *casefile.View) {
	v.Trace, v.Also = n.Trace(v.Trace), renameKeys(v.Also, n)
	v.Traces.Hidden, v.Traces.TraceGains = renameKeys(v.Traces.Hidden, n), renameKeys(v.Traces.TraceGains, n)
	v.Depth.Signal, v.Depth.Contact = n.Trace(v.Depth.Signal), n.Trace(v.Depth.Contact)
	v.Components.Channels = slices.Clone(v.Components.Channels)
	for i, name := range v.Components.Channels {
		v.Components.Channels[i] = n.Trace(name)
	}
}

func renameInSeizure(n signals.NewNames, z *casefile.Seizure) {
	z.EIDetections, z.Recruitments = slices.Clone(z.EIDetections), slices.Clone(z.Recruitments)
	for _, edits := range [][]casefile.EditedTime{z.EIDetections, z.Recruitments} {
		for k := range edits {
			edits[k].Trace = n.Trace(edits[k].Trace)
		}
	}
	z.Kept, z.Excluded = slices.Clone(z.Kept), slices.Clone(z.Excluded)
	for k := range z.Kept {
		z.Kept[k].Trace = n.Trace(z.Kept[k].Trace)
	}
	for k, name := range z.Excluded {
		z.Excluded[k] = n.Trace(name)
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
	names := signals.NamesChanged(before, after)
	if len(names) == 0 {
		return
	}
	st.Marks, st.Seizures, st.Custom = slices.Clone(st.Marks), slices.Clone(st.Seizures), slices.Clone(st.Custom)
	for i := range st.Marks {
		st.Marks[i].Trace = names.Trace(st.Marks[i].Trace)
	}
	for i := range st.Seizures {
		renameInSeizure(names, &st.Seizures[i])
	}
	for i, p := range st.Custom {
		st.Custom[i] = eeg.Pair{Channel: names.Trace(p.Channel), Reference: names.Trace(p.Reference)}
	}
	var placed []string
	for _, c := range st.Implantation.Contacts {
		placed = append(placed, c.Name)
	}
	st.Content.Resection.Contacts = slices.Clone(st.Content.Resection.Contacts)
	for i, name := range st.Content.Resection.Contacts {
		if slices.Contains(eeg.MatchNames([]string{name, names.Trace(name)}, placed), -1) {
			st.Content.Resection.Contacts[i] = names.Trace(name)
		}
	}
	st.changeViews(func(v *casefile.View) { renameInView(names, v) })
}
