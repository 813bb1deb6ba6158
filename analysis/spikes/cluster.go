package spikes

import (
	"cmp"
	"context"
	"slices"
)

const (
	// kin is the similarity from which a stray event joins the nearest type.
	kin = 0.5
	// sameMeans is the similarity from which the means of two groups are one type,
	// unless their events fall clearly apart.
	sameMeans = 0.8
	// rivals limits the groups that are compared on one channel.
	rivals = 64
	// enough is the number of events that fix a mean or a division.
	enough = 400
)

// group is a set of events, with their mean.
type group struct {
	members []int
	mean    Signature
}

func newGroup(all []Signature, members []int) *group {
	return &group{members, meanOf(all, thinned(members))}
}

// thinned picks enough members, evenly but with no period that a rhythm of
// alternating types could fall in with.
func thinned(members []int) []int {
	n := len(members)
	if n <= enough {
		return members
	}
	some := make([]int, enough)
	for i := range some {
		lo, hi := i*n/enough, (i+1)*n/enough
		some[i] = members[lo+int(uint32(i)*2654435761>>16)%(hi-lo)]
	}
	return some
}

// directory lists groups under the main channels of their means.
type directory map[uint16][]*group

// add lists a group where there is room, or in the place of a lone event.
func (d directory) add(g *group) {
	strongest := abs(g.mean.Field[extreme(g.mean.Field[:], 0, fieldChannels-1)])
	for i, c := range g.mean.Channels[:g.mean.size()] {
		if abs(g.mean.Field[i]) < 0.1*strongest || slices.Contains(d[c], g) {
			continue
		}
		if len(d[c]) >= rivals {
			lone := slices.IndexFunc(d[c], func(g *group) bool { return len(g.members) == 1 })
			if lone < 0 {
				continue
			}
			d[c] = slices.Delete(d[c], lone, lone+1)
		}
		d[c] = append(d[c], g)
	}
}

// nearest returns the most similar group above a floor, or nil.
func (d directory) nearest(s *Signature, floor float64) (best *group) {
	for _, g := range d[s.Channels[extreme(s.Field[:], 0, fieldChannels-1)]] {
		if v := similarity(s, &g.mean, floor); v > floor {
			best, floor = g, v
		}
	}
	return best
}

// Cluster gives each event a type, numbered from 0 by falling size. An event
// that is like no other has a type of its own. The result is deterministic.
//
// Events gather around means that they are [Alike], and groups with similar
// means merge. A group is then divided for as long as it has two distinct modes.
func Cluster(ctx context.Context, signatures []Signature) ([]int, error) {
	groups, err := gather(ctx, signatures, indices(len(signatures)))
	for round := 0; round < 3 && err == nil; round++ {
		groups = merged(signatures, groups)
		if round > 0 {
			groups = divided(ctx, signatures, groups)
		}
		groups, err = reassigned(ctx, signatures, groups)
	}
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	sortBySize(groups)
	types := make([]int, len(signatures))
	for number, g := range groups {
		for _, m := range g.members {
			types[m] = number
		}
	}
	return types, nil
}

func sortBySize(groups []*group) {
	slices.SortFunc(groups, func(a, b *group) int {
		return cmp.Or(len(b.members)-len(a.members), a.members[0]-b.members[0])
	})
}

// gather puts each event in the nearest group so far, or starts a new one.
func gather(ctx context.Context, all []Signature, events []int) (groups []*group, err error) {
	known := directory{}
	for _, e := range events {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		g := known.nearest(&all[e], Alike)
		if g == nil {
			g = &group{mean: all[e]}
			groups = append(groups, g)
		}
		g.members = append(g.members, e)
		if n := len(g.members); n&(n-1) == 0 {
			if n > 1 {
				*g = *newGroup(all, g.members)
			}
			known.add(g)
		}
	}
	return groups, nil
}

// dwarfs reports whether another group is so much smaller that it may be no more
// than this one's noisiest events.
func (g *group) dwarfs(other *group) bool { return len(g.members) >= 6*len(other.members) }

// absorbs reports whether a smaller group is of the same type.
func (g *group) absorbs(all []Signature, other *group) bool {
	likeness := similarity(&g.mean, &other.mean, 0)
	if len(other.members) < FewestInType {
		return likeness >= Alike
	}
	return likeness >= sameMeans || g.dwarfs(other) && gap(all, g, other) < distinctSDs
}

// merged folds each group into the nearest larger one, if that absorbs it.
func merged(all []Signature, groups []*group) (kept []*group) {
	sortBySize(groups)
	known := directory{}
	for _, g := range groups {
		if into := known.nearest(&g.mean, kin); into != nil && into.absorbs(all, g) {
			into.members = append(into.members, g.members...)
			continue
		}
		kept = append(kept, g)
		known.add(g)
	}
	for _, g := range kept {
		slices.Sort(g.members)
		if len(g.members) > 1 {
			*g = *newGroup(all, g.members)
		}
	}
	return kept
}

// reassigned moves each event to the nearest type, and gathers the rest anew.
func reassigned(ctx context.Context, all []Signature, groups []*group) ([]*group, error) {
	sortBySize(groups)
	known, members := directory{}, map[*group][]int{}
	for _, g := range groups {
		if len(g.members) >= FewestInType {
			known.add(g)
		}
	}
	var strays []int
	for e := range all {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if g := known.nearest(&all[e], kin); g != nil {
			members[g] = append(members[g], e)
		} else {
			strays = append(strays, e)
		}
	}
	next, err := gather(ctx, all, strays)
	for _, g := range groups {
		if len(members[g]) > 0 {
			next = append(next, newGroup(all, members[g]))
		}
	}
	return next, err
}
