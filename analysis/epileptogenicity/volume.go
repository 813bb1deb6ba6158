package epileptogenicity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

const (
	voxelSize     = 3.0     // mm
	smoothingFWHM = 5.0     // mm
	kernelRadius  = 7.5     // mm; the Gaussian has fallen to 0.2 % there
	largestGrid   = 2 << 20 // voxels, above which the grid gives up covering the brain
)

// InVolume samples a grid of 3 mm voxels along the RAS axes. A voxel takes the
// mean of the channels within 10 mm, weighted by inverse distance, and these
// means are smoothed among themselves by a Gaussian of 5 mm FWHM. A channel whose
// position is NaN is left out. A voxel d > 3 mm from its nearest channel keeps
// 3/d of its t, so that the map peaks beside the signal.
//
// The grid covers the channels' reach and the extent of brain, unless brain is
// nil or that would take over two million voxels. Voxel centres lie on multiples
// of 3 mm, so the values do not depend on brain.
func InVolume(channels []r3.Vec, brain *anatomy.Volume) *Sampling {
	near, err := indexChannels(channels)
	g := gridOver(near, brain)
	s := &Sampling{channels: len(channels), space: g, err: err}
	g.channels, g.rows = len(channels), make([]int32, g.places())
	place := 0
	for k := range g.size[2] {
		for j := range g.size[1] {
			for i := range g.size[0] {
				at := [3]int{i, j, k}
				if g.rows[place] = s.link(place, g.centre(at), near); g.rows[place] >= 0 {
					g.voxels = append(g.voxels, at)
				}
				place++
			}
		}
	}
	return s
}

// Volume wraps one value for each place, without copying them. It is nil unless
// the sampling is from InVolume and there are Places values.
func (s *Sampling) Volume(values []float32) *anatomy.Volume {
	g, ok := s.space.(*grid)
	if !ok || len(values) != g.places() {
		return nil
	}
	return &anatomy.Volume{Size: g.size, Data: values, ToWorld: anatomy.Affine{
		{voxelSize, 0, 0, g.origin.X},
		{0, voxelSize, 0, g.origin.Y},
		{0, 0, voxelSize, g.origin.Z},
	}}
}

// grid is the space of a volume.
type grid struct {
	size     [3]int
	origin   r3.Vec
	channels int
	rows     []int32  // each voxel's row, or -1 if it is not reached
	voxels   [][3]int // each row's voxel
}

func gridOver(near *channelIndex, brain *anatomy.Volume) *grid {
	if brain != nil {
		box := brain.Bounds()
		corners := []r3.Vec{box.Min, box.Max}
		if near.cubes != nil {
			corners = append(corners, near.box.Min, near.box.Max)
		}
		if origin, n := cover(anatomy.Bounds(corners)); n.X*n.Y*n.Z <= largestGrid {
			return newGrid(origin, n)
		}
	}
	return newGrid(cover(near.box))
}

// cover returns the first centre and the size of the least grid whose centres span the box.
func cover(box r3.Box) (origin, size r3.Vec) {
	inVoxels := func(p r3.Vec, round func(float64) float64) r3.Vec {
		return r3.Vec{X: round(p.X / voxelSize), Y: round(p.Y / voxelSize), Z: round(p.Z / voxelSize)}
	}
	first, last := inVoxels(box.Min, math.Floor), inVoxels(box.Max, math.Ceil)
	return r3.Scale(voxelSize, first), r3.Add(r3.Sub(last, first), r3.Vec{X: 1, Y: 1, Z: 1})
}

func newGrid(origin, size r3.Vec) *grid {
	return &grid{origin: origin, size: [3]int{int(size.X), int(size.Y), int(size.Z)}}
}

func (g *grid) places() int { return g.size[0] * g.size[1] * g.size[2] }

func (g *grid) position(place int) r3.Vec {
	return g.centre([3]int{place % g.size[0], place / g.size[0] % g.size[1], place / (g.size[0] * g.size[1])})
}

func (g *grid) centre(at [3]int) r3.Vec {
	return r3.Add(g.origin, r3.Scale(voxelSize, r3.Vec{X: float64(at[0]), Y: float64(at[1]), Z: float64(at[2])}))
}

// beside returns the row of the voxel that lies a step from at, or -1.
func (g *grid) beside(at, step [3]int) int32 {
	for axis := range at {
		if at[axis] += step[axis]; at[axis] < 0 || at[axis] >= g.size[axis] {
			return -1
		}
	}
	return g.rows[flatten(g.size, at)]
}

// tap is one voxel of the smoothing kernel.
type tap struct {
	step [3]int
	gain float64
}

func gaussianTaps() []tap {
	var taps []tap
	n := int(math.Floor(kernelRadius / voxelSize))
	for k := -n; k <= n; k++ {
		for j := -n; j <= n; j++ {
			for i := -n; i <= n; i++ {
				if d := voxelSize * math.Sqrt(float64(i*i+j*j+k*k)); d <= kernelRadius {
					taps = append(taps, tap{[3]int{i, j, k}, math.Exp2(-4 * d * d / (smoothingFWHM * smoothingFWHM))})
				}
			}
		}
	}
	return taps
}

// smoothed replaces each sampled row by the Gaussian mean of the sampled rows around it.
func (g *grid) smoothed(w weights) weights {
	smooth := weights{terms: make([]term, 0, 3*len(w.terms))}
	taps, sums := gaussianTaps(), make([]float64, g.channels)
	for row, at := range g.voxels {
		if len(w.row(row)) > 0 {
			for _, tap := range taps {
				if other := g.beside(at, tap.step); other >= 0 {
					for _, t := range w.row(int(other)) {
						sums[t.channel] += tap.gain * t.weight
					}
				}
			}
			for channel, sum := range sums {
				if sum > 0 {
					smooth.terms = append(smooth.terms, term{int32(channel), sum})
				}
			}
			clear(sums)
		}
		smooth.endRow()
		normalize(smooth.row(row))
	}
	return smooth
}

// fade restores the fall with distance that a weighted mean divides out. Without
// it t is highest at the rim, where only the active channels are still in reach.
// Every channel has a voxel near enough to keep the whole of its t.
func (g *grid) fade(closeness float64) float64 { return min(1, voxelSize*closeness) }

// curvatures adds up the lattice's points, edges, squares and cubes by inclusion
// and exclusion (Worsley et al. 1996), each with its own measured size.
func (g *grid) curvatures(f *residuals) curvatures {
	// A corner of the cube at a voxel is numbered by its steps: 1 for x, 2 for y and 4 for z.
	cubes, lengths := make([][8]int32, len(g.voxels)), make([][8]float64, len(g.voxels))
	pieces := f.pieces()
	for row, at := range g.voxels {
		for corner := range 8 {
			other := g.beside(at, [3]int{corner & 1, corner >> 1 & 1, corner >> 2})
			if other < 0 || !f.sampled(other) || !f.sampled(int32(row)) {
				other = -1
			} else if corner > 0 {
				lengths[row][corner] = f.distance(int32(row), other)
			}
			cubes[row][corner] = other
		}
	}
	var c curvatures
	for _, cube := range cubes {
		if cube[0] < 0 {
			continue
		}
		// The corner "to" must have every step that "from" has.
		length := func(from, to int) float64 { return lengths[cube[from]][to-from] }
		// square measures the one with the steps a and b from a corner.
		square := func(from, a, b int) (halfRim, area float64) {
			to := from + a + b
			for _, via := range [2]int{from + a, from + b} {
				halfRim += (length(from, via) + length(via, to)) / 2
				area += triangleArea(length(from, via), length(via, to), length(from, to))
			}
			return halfRim, area
		}
		c[0]++
		whole := !slices.Contains(cube[:], -1)
		for axis := range 3 {
			a, b, across := 1<<axis, 1<<((axis+1)%3), 1<<((axis+2)%3)
			if cube[a] >= 0 {
				pieces.join(cube[0], cube[a])
				c[0]--
				c[1] += length(0, a)
			}
			if min(cube[a], cube[b], cube[a+b]) < 0 {
				continue
			}
			halfRim, area := square(0, a, b)
			c[0]++
			c[1] -= halfRim
			c[2] += area
			if whole {
				farHalfRim, farArea := square(across, a, b)
				c[1] += (halfRim + farHalfRim) / 4 // each edge lies in two of the six faces
				c[2] -= (area + farArea) / 2
				for _, first := range [2]int{a, b} {
					second := a + b
					c[3] += tetrahedronVolume(length(0, first), length(0, second), length(0, 7), length(first, second), length(first, 7), length(second, 7))
				}
			}
		}
		if whole {
			c[0]--
		}
	}
	return c.atLeast(pieces.count)
}
