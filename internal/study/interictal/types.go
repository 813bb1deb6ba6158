package interictal

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
)

// polyspikeKin is the similarity from which a polyspike joins a type. It is low, since
// only the rise of the first peak is compared.
const polyspikeKin = 0.35

// SpikeType is a family of spikes that are alike in field and shape.
type SpikeType struct {
	ID   int    `json:"id"`
	Name string `json:"name,omitempty"`
	// Curated is set once the user has named, merged or split it.
	Curated bool `json:"curated,omitempty"`
	// Signatures has one for each type that was merged into this.
	Signatures []spikes.Signature `json:"signatures"`
}

// Title is what the type is called.
func (t SpikeType) Title() string { return cmp.Or(t.Name, fmt.Sprint("Type ", t.ID)) }

// pool is some spikes, as indices of a detection's events, with their signatures.
type pool struct {
	events     []int
	signatures []spikes.Signature
}

func (p *pool) add(event int, signature spikes.Signature) {
	p.events, p.signatures = append(p.events, event), append(p.signatures, signature)
}

// mean stands for some members, of which it reads a few hundred.
func (p *pool) mean(members []int) spikes.Signature {
	some := make([]spikes.Signature, min(len(members), 499))
	for i := range some {
		some[i] = p.signatures[members[i*len(members)/len(some)]]
	}
	return spikes.Mean(some)
}

// sorter gives a detection's spikes their types.
type sorter struct {
	*Detection
	// before holds the earlier detection's types, and known marks the events that had one.
	before []SpikeType
	known  []bool
}

// sort gives the spikes their types. A spike that was in a curated type stays in it,
// and those that cluster with it join it. Polyspikes take the type that they are most
// like, and are clustered only where there is none.
// The hidden spikes are typed last in the same way, so that they change no type of the others.
func (d *Detection) sort(ctx context.Context, plain, poly, hidden pool, earlier *Detection) error {
	s := sorter{Detection: d, known: make([]bool, len(d.Events))}
	if earlier != nil {
		s.inherit(earlier)
	}
	if err := s.cluster(ctx, plain); err != nil {
		return err
	}
	if err := s.join(ctx, poly, polyspikeKin); err != nil {
		return err
	}
	return s.join(ctx, hidden, spikes.Alike)
}

// join gives some spikes the type that they are most like, above a similarity, and clusters the rest.
func (s *sorter) join(ctx context.Context, p pool, above float64) error {
	var rest pool
	for i, event := range p.events {
		if err := ctx.Err(); err != nil {
			return err
		}
		if e := &s.Events[event]; e.Type == 0 {
			e.Type = mostSimilarType(s.Types, p.signatures[i], above).ID
			if e.Type == 0 {
				rest.add(event, p.signatures[i])
			}
		}
	}
	return s.cluster(ctx, rest)
}

func (s *sorter) inherit(earlier *Detection) {
	for _, t := range earlier.Types {
		old := t.Signatures
		t.Signatures = nil
		for _, signature := range old {
			if moved := renumbered(signature, earlier.Traces, s.Traces); moved != (spikes.Signature{}) {
				t.Signatures = append(t.Signatures, moved)
			}
		}
		s.before = append(s.before, t)
		if t.Curated {
			s.Types = append(s.Types, t)
		}
	}
	for i, e := range s.Events {
		if k := earlier.at(e.Time, detect.Spike); k >= 0 && e.Kind == detect.Spike {
			id := earlier.Events[k].Type
			s.known[i] = id > 0
			if s.TypeIndex(id) >= 0 {
				s.Events[i].Type = id
			}
		}
	}
}

// renumbered moves a signature from one list of traces to another, less those it lacks.
func renumbered(old spikes.Signature, from, to []string) spikes.Signature {
	if slices.Equal(from, to) {
		return old
	}
	moved, n := spikes.Signature{Shape: old.Shape}, 0
	for trace, name := range to {
		if k := slices.IndexFunc(old.Channels[:], func(c uint16) bool { return from[c] == name }); k >= 0 && old.Field[k] != 0 {
			moved.Channels[n], moved.Field[n] = uint16(trace), old.Field[k]
			n++
		}
	}
	return spikes.Mean([]spikes.Signature{moved})
}

func (s *sorter) cluster(ctx context.Context, p pool) error {
	labels, err := spikes.Cluster(ctx, p.signatures)
	if err != nil || len(labels) == 0 {
		return err
	}
	clusters := make([][]int, slices.Max(labels)+1)
	for i, label := range labels {
		clusters[label] = append(clusters[label], i)
	}
	for _, members := range clusters {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.typeCluster(p, members)
	}
	return nil
}

// typeCluster types one cluster. It belongs to the curated types if most of its spikes that
// were known did, or with too few of those if the earlier type most like it is one.
func (s *sorter) typeCluster(p pool, members []int) {
	byType, known := map[int][]int{}, 0
	for _, m := range members {
		id := s.Events[p.events[m]].Type
		byType[id] = append(byType[id], m)
		if s.known[p.events[m]] {
			known++
		}
	}
	free := byType[0]
	curated := 2*(len(members)-len(free)) > known
	if known < spikes.FewestInType && s.before != nil {
		curated = mostSimilarType(s.before, p.mean(members), spikes.Alike).Curated
	}
	if !curated {
		if len(free) >= spikes.FewestInType {
			id := s.addType(SpikeType{Signatures: []spikes.Signature{p.mean(free)}})
			for _, m := range free {
				s.Events[p.events[m]].Type = id
			}
		}
		return
	}
	var owners []SpikeType
	for i, t := range s.Types {
		if kept := byType[t.ID]; len(kept) >= spikes.FewestInType { // it may look new in another montage
			if mean := p.mean(kept); mostSimilarType(s.Types[i:i+1], mean, spikes.Alike).ID == 0 {
				s.Types[i].Signatures = append(slices.Clip(t.Signatures), mean)
			}
		}
		if t.Curated {
			owners = append(owners, s.Types[i])
		}
	}
	for _, m := range free {
		s.Events[p.events[m]].Type = mostSimilarType(owners, p.signatures[m], 0).ID
	}
}

// mostSimilarType returns the type that a spike is most like, or the zero one where none is
// above a similarity.
func mostSimilarType(types []SpikeType, signature spikes.Signature, above float64) (best SpikeType) {
	for _, t := range types {
		for i := range t.Signatures {
			if similarity := spikes.Similarity(signature, t.Signatures[i]); similarity > above {
				best, above = t, similarity
			}
		}
	}
	return best
}

// addType gives a type the lowest free ID.
func (d *Detection) addType(t SpikeType) int {
	taken := make([]bool, len(d.Types)+2)
	for _, other := range d.Types {
		if other.ID < len(taken) {
			taken[other.ID] = true
		}
	}
	t.ID = 1 + slices.Index(taken[1:], false)
	d.Types = append(d.Types, t)
	return t.ID
}

// TypeIndex returns the index of the type that has an ID, or -1.
func (d *Detection) TypeIndex(id int) int {
	return slices.IndexFunc(d.Types, func(t SpikeType) bool { return t.ID == id })
}
