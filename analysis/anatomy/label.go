package anatomy

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// labelReachMM is how far a label is looked for.
const labelReachMM = 10

func mentions(name string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(name, word) })
}

func isGrey(name string) bool {
	return name != "" && !mentions(strings.ToLower(name), "white matter", "corpus callosum", "ventricle", "fluid", "plexus", "vessel", "chiasm")
}

func isHindbrain(name string) bool {
	return mentions(strings.ToLower(name), "cerebell", "vermis", "brainstem")
}

func isCerebral(name string) bool { return isGrey(name) && !isHindbrain(name) }

// Near labels a contact. It gives the grey-matter region at p, or the commonest
// within 3 mm; else the white matter or ventricle at p, where the atlas has them;
// else, on the outside of the brain, the nearest cerebral region within 10 mm.
// It is empty otherwise, and for a nil atlas.
func (a *Atlas) Near(p r3.Vec) string {
	if a == nil || a.Labels == nil {
		return ""
	}
	here := a.Region(p)
	if isGrey(here) {
		return here
	}
	// Electrodes are aimed at the cerebrum, so it wins over the cerebellum beside it.
	for _, wanted := range []func(string) bool{isCerebral, isGrey} {
		if name := a.best(p, 3, wanted, func(votes, _ float64) float64 { return votes + 1 }); name != "" {
			return name
		}
	}
	if here != "" && !mentions(here, "fluid", "vessel") {
		return here
	}
	if a.surrounds(p) {
		return ""
	}
	return a.best(p, labelReachMM, isCerebral, func(score, distance float64) float64 { return max(score, 1/(1+distance)) })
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

var nearestGrey derived[Atlas, *Volume]

// Locator returns a function that names the nearest grey-matter region within
// 10 mm, or "". The first call for an atlas builds a table, after which each
// position is one look-up. The function is safe for concurrent use.
func (a *Atlas) Locator() func(p r3.Vec) string {
	var table *Volume
	if a != nil && a.Labels != nil {
		table = nearestGrey.of(a, func() *Volume {
			grey := a.Labels.cropped(a.labelled(isGrey), labelReachMM)
			if grey == nil {
				return nil
			}
			return grey.Spread(labelReachMM)
		})
	}
	if table == nil {
		return func(r3.Vec) string { return "" }
	}
	toIndex := table.ToWorld.Inverse()
	return func(p r3.Vec) string {
		if label := int(table.Nearest(toIndex.Apply(p))); label != 0 {
			return a.Names[label]
		}
		return ""
	}
}

// labelled returns a test for the labels whose names are wanted.
func (a *Atlas) labelled(wanted func(name string) bool) func(float32) bool {
	var labels []float32
	for label, name := range a.Names {
		if label != 0 && wanted(name) {
			labels = append(labels, float32(label))
		}
	}
	slices.Sort(labels)
	return func(label float32) bool {
		_, found := slices.BinarySearch(labels, label)
		return found
	}
}
