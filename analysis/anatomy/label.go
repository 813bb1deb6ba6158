package anatomy

import (
	"math"

	"ictus/internal/tissue/regions"

	"gonum.org/v1/gonum/spatial/r3"
)

// labelReachMM is how far a label is looked for.
const labelReachMM = 10

// Near labels a contact. It gives the grey-matter region at p, or the commonest
// within 3 mm; else the white matter or ventricle at p, where the atlas has them;
// else, on the outside of the brain, the nearest cerebral region within 10 mm.
// It is empty otherwise, and for a nil atlas.
func (a *Atlas) Near(p r3.Vec) string {
	if a == nil || a.Labels == nil {
		return ""
	}
	here := a.Region(p)
	if regions.Grey(here) {
		return here
	}
	// Electrodes are aimed at the cerebrum, so it wins over the cerebellum beside it.
	for _, wanted := range []func(string) bool{regions.Cerebral, regions.Grey} {
		if name := a.best(p, 3, wanted, func(votes, _ float64) float64 { return votes + 1 }); name != "" {
			return name
		}
	}
	if here != "" && !regions.Mentions(here, "fluid", "vessel") {
		return here
	}
	if a.surrounds(p) {
		return ""
	}
	return a.best(p, labelReachMM, regions.Cerebral, func(score, distance float64) float64 { return max(score, 1/(1+distance)) })
}

// best folds the voxels within reach into a score for each label, and names the
// wanted label with the highest.
func (a *Atlas) best(p r3.Vec, reachMM float64, wanted func(string) bool, fold func(score, distance float64) float64) string {
	v, toIndex := a.Labels, a.Labels.ToWorld.Inverse()
	centre := toIndex.Apply(p)
	var lo, hi [3]int
	for axis, c := range [3]float64{centre.X, centre.Y, centre.Z} {
		reach := reachMM * r3.Norm(r3.Vec{X: toIndex[axis][0], Y: toIndex[axis][1], Z: toIndex[axis][2]})
		if !(c+reach >= 0 && c-reach < float64(v.Size[axis])) {
			return ""
		}
		lo[axis], hi[axis] = int(max(0, math.Ceil(c-reach))), int(min(float64(v.Size[axis]-1), c+reach))
	}
	scores := map[int]float64{}
	for k := lo[2]; k <= hi[2]; k++ {
		for j := lo[1]; j <= hi[1]; j++ {
			for i := lo[0]; i <= hi[0]; i++ {
				label := int(v.Data[v.Index(i, j, k)])
				if label == 0 {
					continue
				}
				if d := r3.Norm2(r3.Sub(v.ToWorld.Apply(r3.Vec{X: float64(i), Y: float64(j), Z: float64(k)}), p)); d <= reachMM*reachMM {
					scores[label] = fold(scores[label], math.Sqrt(d))
				}
			}
		}
	}
	name, highest := "", 0.0
	for label, score := range scores {
		if n := a.Names[label]; (score > highest || score == highest && n < name) && wanted(n) {
			name, highest = n, score
		}
	}
	return name
}

// surrounds reports whether labels lie on all six sides of p. In an atlas of
// grey matter alone, that is the white matter.
func (a *Atlas) surrounds(p r3.Vec) bool {
	toIndex := a.Labels.ToWorld.Inverse()
	for side := range 6 {
		step, met := r3.Scale(float64(side%2*2-1), Identity().Axis(side/2)), false
		for mm := 1.0; mm < 200 && !met; mm++ {
			met = a.Labels.Nearest(toIndex.Apply(r3.Add(p, r3.Scale(mm, step)))) != 0
		}
		if !met {
			return false
		}
	}
	return true
}

// Region names the region at the position p. It is empty where there is none,
// and for a nil atlas.
func (a *Atlas) Region(p r3.Vec) string {
	if a == nil || a.Labels == nil {
		return ""
	}
	label := int(a.Labels.Nearest(a.Labels.ToWorld.Inverse().Apply(p)))
	if label == 0 {
		return ""
	}
	return a.Names[label]
}
