package spikes

import (
	"cmp"
	"context"
	"slices"

	"ictus/internal/numeric/kernel"
)

const (
	// distinctSDs is the distance between two modes, in their own standard
	// deviations, from which they are two types. Halving one normal mode gives
	// 2.7, and halving a uniform spread 3.5.
	distinctSDs = 4.2
	// twins is the similarity from which two means are never told apart.
	twins = 0.96
	// fringe is the same for a mode that the other dwarfs: often just the
	// events in which a weak channel sank into its background.
	fringe = 0.88
	// fewestInMode is the number of events that show a mode.
	fewestInMode = 5
)

// Split divides events in two as well as it can, whether or not they differ.
// It labels the larger part 0 and the other 1. Identical events all get 0.
func Split(signatures []Signature) []int {
	labels := make([]int, len(signatures))
	if len(signatures) < 2 {
		return labels
	}
	if found := halvings(signatures, newGroup(signatures, indices(len(signatures)))); len(found) > 0 {
		for _, m := range found[0].parts()[1] {
			labels[m] = 1
		}
	}
	return labels
}

// divided halves the groups for as long as they have two modes.
func divided(ctx context.Context, all []Signature, groups []*group) []*group {
	for i := 0; i < len(groups) && ctx.Err() == nil; {
		if a, b := modes(all, groups[i]); a != nil {
			groups = append(groups, b)
			groups[i] = a
		} else {
			i++
		}
	}
	return groups
}

// modes returns a group's two modes, or nil.
func modes(all []Signature, g *group) (a, b *group) {
	if len(g.members) < 2*fewestInMode {
		return nil, nil
	}
	for _, h := range halvings(all, g) {
		if !(h.distance >= distinctSDs) {
			continue
		}
		if parts := h.parts(); len(parts[1]) >= fewestInMode {
			a, b = newGroup(all, parts[0]), newGroup(all, parts[1])
			// Noise alone sets the mean of a few events somewhat apart.
			limit := twins - 0.4/float64(len(b.members))
			if a.dwarfs(b) {
				limit = min(limit, fringe)
			}
			if similarity(&a.mean, &b.mean, 0) < limit {
				return a, b
			}
		}
	}
	return nil, nil
}

// space returns a function that turns a member into a point of the given size:
// its shape in step with a reference, then its field by channel.
func space(all []Signature, members []int, reference *Signature) (place func(member int) []float32, size int) {
	for _, m := range members {
		size = max(size, shapeSamples+int(slices.Max(all[m].Channels[:]))+1)
	}
	return func(m int) []float32 {
		point := make([]float32, size)
		all[m].addTo(point[shapeSamples:], point[:shapeSamples], reference)
		return point
	}, size
}

// gap is the distance between two groups' means, in the mean of their standard
// deviations along the line between them.
func gap(all []Signature, a, b *group) float64 {
	sides := [2][]int{thinned(a.members), thinned(b.members)}
	place, size := space(all, slices.Concat(sides[:]...), &a.mean)
	line := make([]float32, size)
	for side, members := range sides {
		for _, m := range members {
			kernel.AddScaled(line, float32(2*side-1)/float32(len(members)), place(m))
		}
	}
	var along [2][]float64
	for side, members := range sides {
		for _, m := range members {
			along[side] = append(along[side], float64(kernel.Dot(place(m), 0, line)))
		}
	}
	return separation(along)
}

// halving is one way to divide a group.
type halving struct {
	distance float64         // between the parts, in standard deviations
	merit    float64         // the variance between the parts over that within
	parts    func() [2][]int // the larger first
}

// halvings divides a group by two-means in field and shape together, and in
// each alone, where the other's noise cannot hide it. The best comes first.
func halvings(all []Signature, g *group) (found []halving) {
	place, size := space(all, g.members, &g.mean)
	some := thinned(g.members)
	for _, view := range [][2]int{{0, size}, {0, shapeSamples}, {shapeSamples, size}} {
		var points [][]float32
		for _, m := range some {
			points = append(points, place(m)[view[0]:view[1]])
		}
		var best division
		for _, seed := range seeds(points) {
			if d := twoMeans(points, seed); d.gain > best.gain {
				best = d
			}
		}
		if best.gain == 0 {
			continue
		}
		distance, share := best.distance(points), float64(best.sizes[0])/float64(len(points))
		found = append(found, halving{distance, distance * distance * share * (1 - share), func() (parts [2][]int) {
			for _, m := range g.members {
				side := best.side(place(m)[view[0]:view[1]])
				parts[side] = append(parts[side], m)
			}
			if len(parts[1]) > len(parts[0]) {
				parts[0], parts[1] = parts[1], parts[0]
			}
			return parts
		}})
	}
	slices.SortStableFunc(found, func(a, b halving) int { return cmp.Compare(b.merit, a.merit) })
	return found
}
