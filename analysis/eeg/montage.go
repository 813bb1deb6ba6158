package eeg

import (
	"cmp"
	"slices"
)

// Derive returns the traces of a montage. The keys of bad are channel Names.
//
// Recorded and Average keep file order; the average is taken over the good
// channels of each Type. The other montages go electrode by electrode, in order
// of first appearance, with channels that do not record the brain last.
//
// A bipolar pair is contact n less contact n+1. A missing contact or the end of
// a grid's row breaks the chain, and a pair with a bad contact is listed as Bad.
// Where an electrode was mostly recorded at every second or third contact, each
// is paired with the next that was recorded.
// A Laplacian is a contact less the mean of its good neighbours, and is Bad
// where none is good. A contact with no neighbour at all is left out of both,
// unless no contact of its Type has one.
//
// Channels that were recorded bipolar, or do not record the brain, pass through
// every montage unchanged. Channels in different units are never combined.
func Derive(channels []Channel, montage Montage, bad map[string]bool) ([]Derivation, error) {
	montage, err := ParseMontage(string(montage))
	if err != nil {
		return nil, err
	}
	d := deriver{channels, bad}
	if montage != Recorded && montage != Average {
		return d.grouped(montage), nil
	}
	traces := make([]Derivation, len(channels))
	for i := range channels {
		traces[i] = d.recorded(i)
	}
	if montage == Average {
		d.subtractAverage(traces)
	}
	return traces, nil
}

type deriver struct {
	channels []Channel
	bad      map[string]bool
}

// layout is the geometry of one electrode, or of the scalp.
type layout interface {
	pairs(Montage) [][2]int
	neighbours(channel int) []int
}

func (c Channel) referential() bool { return c.Type.Brain() && c.Pair == [2]string{} }

func (d deriver) isBad(i int) bool {
	c := d.channels[i]
	return c.Fault != "" || d.bad[c.Name] || c.Pair != [2]string{} && (d.bad[c.Pair[0]] || d.bad[c.Pair[1]])
}

func (d deriver) recorded(i int) Derivation {
	c := d.channels[i]
	contacts := []string{c.Name}
	if c.Pair != [2]string{} {
		contacts = []string{c.Pair[0], c.Pair[1]}
	}
	return Derivation{
		Name: c.Name, Type: c.Type, Electrode: c.Electrode, Terms: []Term{{i, 1}},
		Contacts: contacts, Rate: c.Rate, Unit: c.Unit, Bad: d.isBad(i),
	}
}

// less returns channel i less the mean of the others.
func (d deriver) less(i int, others ...int) Derivation {
	trace := d.recorded(i)
	for _, k := range others {
		trace.Terms = append(trace.Terms, Term{k, -1 / float32(len(others))})
		trace.Rate = max(trace.Rate, d.channels[k].Rate)
		trace.Bad = trace.Bad || d.isBad(k)
	}
	return trace
}

func (d deriver) subtractAverage(traces []Derivation) {
	units := map[Type]string{}
	for i, c := range d.channels {
		if _, set := units[c.Type]; c.referential() && !d.isBad(i) && (!set || c.Unit == Microvolts) {
			units[c.Type] = c.Unit
		}
	}
	references := map[Type][]int{}
	for i, c := range d.channels {
		if c.referential() && !d.isBad(i) && c.Unit == units[c.Type] {
			references[c.Type] = append(references[c.Type], i)
		}
	}
	for i, c := range d.channels {
		// The average of one channel would only flatten it.
		if reference := references[c.Type]; c.referential() && c.Unit == units[c.Type] && len(reference) > 1 {
			traces[i].Reference = reference
		}
	}
}

func (d deriver) grouped(montage Montage) []Derivation {
	electrodes := d.electrodes()
	derived := make([][]Derivation, len(electrodes))
	served := map[Type]bool{}
	for e, members := range electrodes {
		derived[e] = d.combine(members, montage)
		if len(derived[e]) > 0 {
			served[derived[e][0].Type] = true
		}
	}
	var traces []Derivation
	for e, members := range electrodes {
		traces = append(traces, derived[e]...)
		for _, i := range members {
			if c := d.channels[i]; !c.referential() || !served[c.Type] {
				traces = append(traces, d.recorded(i))
			}
		}
	}
	for i, c := range d.channels {
		if !c.Type.Brain() {
			traces = append(traces, d.recorded(i))
		}
	}
	// A file may hold A1-A2 beside A1 and A2; one trace of that name is enough.
	seen := map[string]bool{}
	return slices.DeleteFunc(traces, func(t Derivation) bool {
		repeated := seen[t.Name] && len(t.Contacts) == 2
		seen[t.Name] = true
		return repeated
	})
}

// electrodes groups the brain channels, each group in order of contact number.
func (d deriver) electrodes() [][]int {
	var electrodes [][]int
	places := map[[2]string]int{}
	for i, c := range d.channels {
		if !c.Type.Brain() {
			continue
		}
		key := [2]string{string(c.Type), c.Electrode}
		if _, ok := places[key]; !ok {
			places[key] = len(electrodes)
			electrodes = append(electrodes, nil)
		}
		electrodes[places[key]] = append(electrodes[places[key]], i)
	}
	for _, members := range electrodes {
		slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(d.channels[a].Number, d.channels[b].Number) })
	}
	return electrodes
}

// combine returns the pairs or Laplacians of one electrode.
func (d deriver) combine(members []int, montage Montage) []Derivation {
	onScalp := d.channels[members[0]].Type == Scalp
	members = slices.DeleteFunc(slices.Clone(members), func(i int) bool { return !d.channels[i].referential() })
	var geometry layout = newElectrodeLayout(d.channels, members)
	if onScalp {
		geometry = newScalpLayout(d.channels, members)
	}
	unlike := func(a, b int) bool { return d.channels[a].Unit != d.channels[b].Unit && !d.isBad(a) && !d.isBad(b) }
	var traces []Derivation
	if montage != Laplacian {
		for _, pair := range geometry.pairs(montage) {
			if unlike(pair[0], pair[1]) {
				continue
			}
			trace, second := d.less(pair[0], pair[1]), d.channels[pair[1]].Name
			trace.Name += "-" + second
			trace.Contacts = append(trace.Contacts, second)
			traces = append(traces, trace)
		}
		return traces
	}
	for _, i := range members {
		around := slices.DeleteFunc(geometry.neighbours(i), func(k int) bool { return unlike(i, k) })
		if good := slices.DeleteFunc(slices.Clone(around), d.isBad); len(good) > 0 {
			around = good
		}
		if len(around) > 0 {
			traces = append(traces, d.less(i, around...))
		}
	}
	return traces
}
