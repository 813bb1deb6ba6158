package register

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

const maxBins = 32

// sample is a point of the fixed scan with the histogram bin of its intensity.
type sample struct {
	position r3.Vec
	bin      int
}

// similarity compares the two scans at one resolution.
type similarity struct {
	samples []sample
	bins    int
	moving  *anatomy.Volume
	toVoxel anatomy.Affine
}

// surroundings returns the positions of the voxels in the head or within about
// marginMM of it. The margin carries the outline, which is most of what a
// skull-stripped brain shares with a CT.
func surroundings(coarse *anatomy.Volume, marginMM float64) []r3.Vec {
	var points []r3.Vec
	head := coarse.Mask(func(x float32) bool { return x > headLevel }).Smoothed(marginMM / 1.28)
	for at, p := range head.Voxels() {
		if head.Data[at] > 0.1 { // 1.28 standard deviations outside
			points = append(points, p)
		}
	}
	return points
}

// newSimilarity samples fixed near count of the region's points. The samples lie
// off the grid, where interpolation would favour poses that align the two grids.
func newSimilarity(fixed, moving *anatomy.Volume, region []r3.Vec, count, bins int) *similarity {
	s := &similarity{bins: bins, moving: moving, toVoxel: moving.ToWorld.Inverse()}
	random := rand.New(rand.NewPCG(1, uint64(count)))
	jitter := func() float64 { return 4 * (random.Float64() - 0.5) }
	toFixed := fixed.ToWorld.Inverse()
	for i := range count {
		p := region[int((float64(i)+random.Float64())*float64(len(region)-1)/float64(count))]
		p = r3.Add(p, r3.Vec{X: jitter(), Y: jitter(), Z: jitter()})
		if at := toFixed.Apply(p); inside(fixed, at) {
			s.samples = append(s.samples, sample{p, min(int(fixed.Sample(at)*float32(bins)), bins-1)})
		}
	}
	return s
}

func inside(v *anatomy.Volume, at r3.Vec) bool {
	return at.X >= 0 && at.X < float64(v.Size[0]-1) &&
		at.Y >= 0 && at.Y < float64(v.Size[1]-1) &&
		at.Z >= 0 && at.Z < float64(v.Size[2]-1)
}

// measure returns the normalized mutual information less 1, where the scans
// overlap, and the share of the samples that lie there.
func (s *similarity) measure(toMoving anatomy.Affine) (information, overlap float64) {
	var joint [maxBins][maxBins + 1]float64
	toVoxel := toMoving.Then(s.toVoxel)
	top := float32(s.bins - 1)
	total := 0.0
	for _, p := range s.samples {
		at := toVoxel.Apply(p.position)
		if !inside(s.moving, at) {
			continue
		}
		// Sharing a sample between two bins makes the measure continuous.
		x := s.moving.Sample(at) * top
		bin := int(x)
		upper := float64(x - float32(bin))
		joint[p.bin][bin] += 1 - upper
		joint[p.bin][bin+1] += upper
		total++
	}
	entropy := func(count float64) float64 {
		if count <= 0 {
			return 0
		}
		return -count / total * math.Log(count/total)
	}
	var together, apart float64
	for i := range s.bins {
		var row, column float64
		for j := range s.bins {
			together += entropy(joint[i][j])
			row, column = row+joint[i][j], column+joint[j][i]
		}
		apart += entropy(row) + entropy(column)
	}
	if together <= 0 {
		return 0, 0
	}
	return apart/together - 1, total / float64(len(s.samples))
}
