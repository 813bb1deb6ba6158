package epileptogenicity

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// Distances in mm.
const (
	reach    = 10.0 // a channel samples what lies this near
	touching = 1e-3 // a shorter distance counts as this one, so that its inverse is finite
	headSize = 400  // channels further apart than this along an axis are misplaced
	farthest = 1e5  // so are channels this far from the origin
)

// Sampling ties channels to the places of an image: the vertices of some meshes,
// or the voxels of a grid. It does not change once made, is safe for concurrent
// use, and serves any number of seizures with those channels.
type Sampling struct {
	channels int
	space    space
	// reached lists the places within reach of a channel, in rising order. Row i
	// of closeness holds the inverse distances from reached[i] to its channels.
	reached   []int32
	closeness weights
	err       error // why the channels could not be placed
}

// space is the geometry of the places. Its weights and fields have a row for
// each reached place.
type space interface {
	places() int
	position(place int) r3.Vec
	smoothed(w weights) weights
	// fade is the share of t that a place keeps, 1/closeness mm from its nearest channel.
	fade(closeness float64) float64
	// curvatures measures the sampled region as the field's residuals see it.
	curvatures(f *residuals) curvatures
}

// Places counts the places, sampled or not.
func (s *Sampling) Places() int { return s.space.places() }

// Position returns where a place lies. It is NaN if there is no such place.
func (s *Sampling) Position(place int) r3.Vec {
	if place < 0 || place >= s.Places() {
		return r3.Vec{X: math.NaN(), Y: math.NaN(), Z: math.NaN()}
	}
	return s.space.position(place)
}

// link offers the next place to the channels, and returns its row, or -1 if
// none reaches it.
func (s *Sampling) link(place int, at r3.Vec, near *channelIndex) int32 {
	before := len(s.closeness.terms)
	for _, channel := range near.candidates(at) {
		if squared := r3.Norm2(r3.Sub(at, near.positions[channel])); squared <= reach*reach {
			s.closeness.terms = append(s.closeness.terms, term{channel, 1 / max(touching, math.Sqrt(squared))})
		}
	}
	if len(s.closeness.terms) == before {
		return -1
	}
	s.closeness.endRow()
	s.reached = append(s.reached, int32(place))
	return int32(len(s.reached) - 1)
}

// channelIndex finds the channels near a point. It cuts the box that they reach
// into cubes as wide as their reach.
type channelIndex struct {
	positions []r3.Vec
	box       r3.Box
	size      [3]int
	cubes     [][]int32 // the channels in or beside each cube; nil if no channel is placed
}

// indexChannels passes over unknown positions. With an error, it returns an empty index.
func indexChannels(positions []r3.Vec) (*channelIndex, error) {
	var known []r3.Vec
	var channels []int32
	for channel, p := range positions {
		if !math.IsNaN(p.X + p.Y + p.Z) {
			known, channels = append(known, p), append(channels, int32(channel))
		}
	}
	x := &channelIndex{positions: positions}
	if len(known) == 0 {
		return x, nil
	}
	box := anatomy.Bounds(known)
	if size := box.Size(); !(max(size.X, size.Y, size.Z) <= headSize && r3.Norm(box.Min) <= farthest) {
		return x, fmt.Errorf("the contacts lie between %.4g and %.4g mm, which is not within one head: check their unit and look for a misplaced contact", box.Min, box.Max)
	}
	margin := r3.Vec{X: reach, Y: reach, Z: reach}
	x.box = r3.Box{Min: r3.Sub(box.Min, margin), Max: r3.Add(box.Max, margin)}
	last := x.cube(x.box.Max)
	x.size = [3]int{last[0] + 1, last[1] + 1, last[2] + 1}
	x.cubes = make([][]int32, x.size[0]*x.size[1]*x.size[2])
	for n, p := range known {
		from, to := x.cube(r3.Sub(p, margin)), x.cube(r3.Add(p, margin))
		for k := from[2]; k <= to[2]; k++ {
			for j := from[1]; j <= to[1]; j++ {
				for i := from[0]; i <= to[0]; i++ {
					at := flatten(x.size, [3]int{i, j, k})
					x.cubes[at] = append(x.cubes[at], channels[n])
				}
			}
		}
	}
	return x, nil
}

func (x *channelIndex) cube(p r3.Vec) [3]int {
	p = r3.Scale(1/reach, r3.Sub(p, x.box.Min))
	return [3]int{int(p.X), int(p.Y), int(p.Z)}
}

// candidates includes every channel within reach of p.
func (x *channelIndex) candidates(p r3.Vec) []int32 {
	if x.cubes == nil || !x.box.Contains(p) {
		return nil
	}
	return x.cubes[flatten(x.size, x.cube(p))]
}

// flatten numbers the cells of a grid with the first index running fastest.
func flatten(size, at [3]int) int { return at[0] + size[0]*(at[1]+size[1]*at[2]) }
