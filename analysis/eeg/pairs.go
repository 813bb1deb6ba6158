package eeg

import (
	"slices"
	"strings"
)

// AverageReference is the Reference of a Pair that is read against the mean of
// the good channels of its Type.
const AverageReference = "AVG"

// Pair is one trace of a custom montage.
type Pair struct {
	Channel string `json:"channel"`
	// Reference is a channel's name, AverageReference, or empty for the channel as recorded.
	Reference string `json:"reference,omitempty"`
}

func (p Pair) name() string {
	if p.Reference == "" {
		return p.Channel
	}
	return p.Channel + "-" + p.Reference
}

// DerivePairs returns the traces of a custom montage in the given order, each
// once. Names are matched as by MatchNames, or else to the file's own labels,
// and traces carry the cleaned names. The keys of bad are channel Names.
//
// missing names each pair that cannot be made, as A1-B2, A1-AVG or A1: a channel is
// absent, is its own reference, differs from its reference in unit, or has no average.
func DerivePairs(channels []Channel, pairs []Pair, bad map[string]bool) (traces []Derivation, missing []string) {
	d := deriver{channels, bad}
	averaged := make([]Derivation, len(channels))
	for i := range channels {
		averaged[i] = d.recorded(i)
	}
	d.subtractAverage(averaged)
	places := d.locate(pairs)
	made, refused := map[string]bool{}, map[string]bool{}
	for _, p := range pairs {
		i, k := places[p.Channel], places[p.Reference]
		var trace Derivation
		switch {
		case i < 0:
		case p.Reference == "":
			trace = d.recorded(i)
		case strings.EqualFold(p.Reference, AverageReference):
			if averaged[i].Reference != nil {
				trace = averaged[i]
				trace.Name += "-" + AverageReference
			}
		case k >= 0 && k != i && channels[i].Unit == channels[k].Unit:
			trace = d.less(i, k)
			trace.Name += "-" + channels[k].Name
			if channels[i].referential() && channels[k].referential() {
				trace.Contacts = append(trace.Contacts, channels[k].Name)
			}
		}
		switch {
		case trace.Terms == nil && !refused[p.name()]:
			refused[p.name()], missing = true, append(missing, p.name())
		case trace.Terms != nil && !made[trace.Name]:
			made[trace.Name], traces = true, append(traces, trace)
		}
	}
	return traces, missing
}

// locate gives the channel of each name in the pairs, or -1.
func (d deriver) locate(pairs []Pair) map[string]int {
	known, labels := make([]string, len(d.channels)), make([]string, len(d.channels))
	for i, c := range d.channels {
		known[i], labels[i] = c.Name, c.Label
	}
	var names []string
	for _, p := range pairs {
		names = append(names, p.Channel, p.Reference)
	}
	places := map[string]int{"": -1}
	// The second round lets a1 find the channel that A1 took in the first.
	for _, among := range [][]string{known, known, labels} {
		names = slices.DeleteFunc(names, func(name string) bool {
			i, tried := places[name]
			return name == "" || tried && i >= 0
		})
		for n, i := range MatchNames(names, among) {
			places[names[n]] = i
		}
	}
	return places
}
