package imaging

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// Midplane is the plane between the hemispheres. A head seldom lies straight or
// centred in the scanner, so the sign of x does not give the side.
type Midplane struct {
	// point lies on the plane, and normal is the unit vector to the patient's right.
	point, normal r3.Vec
	// doubtMM is how far from the plane the true midline may lie.
	doubtMM float64
}

// RightMM returns how far a point lies to the right of the plane. It is negative on the left.
func (m Midplane) RightMM(p r3.Vec) float64 { return r3.Dot(r3.Sub(p, m.point), m.normal) }

// Side returns the hemisphere that a point lies in.
func (m Midplane) Side(p r3.Vec) anatomy.Side {
	if m.RightMM(p) > 0 {
		return anatomy.Right
	}
	return anatomy.Left
}

// Near reports whether a point is too near the plane for its side to be certain.
func (m Midplane) Near(p r3.Vec) bool { return math.Abs(m.RightMM(p)) < m.doubtMM }

// findMidplane takes the best evidence that the brain has: the fissure, the MNI
// transform, the inner face of a lone hemisphere, or the middle of the head.
func findMidplane(brain *anatomy.Brain, bounds r3.Box) Midplane {
	left, right := cortexVertices(brain, anatomy.Left), cortexVertices(brain, anatomy.Right)
	if plane, ok := fitFissure(left, right); ok {
		return plane
	}
	if mni := brain.FromMNI; mni != nil {
		return Midplane{mni.Apply(r3.Vec{}), r3.Unit(r3.Cross(mni.Axis(1), mni.Axis(2))), 3}
	}
	estimate := Midplane{bounds.Center(), r3.Vec{X: 1}, 6}
	switch {
	case left != nil && right == nil:
		estimate.point.X = anatomy.Bounds(left).Max.X
	case right != nil && left == nil:
		estimate.point.X = anatomy.Bounds(right).Min.X
	case left == nil && brain.MRI != nil:
		if centre, ok := centreOfHead(brain.MRI); ok {
			estimate.point = centre
		}
	}
	return estimate
}

func cortexVertices(brain *anatomy.Brain, side anatomy.Side) []r3.Vec {
	i := slices.IndexFunc(brain.Surfaces, func(s anatomy.Surface) bool { return s.Structure == anatomy.Cortex && s.Side == side })
	if i < 0 {
		return nil
	}
	return brain.Surfaces[i].Mesh.Vertices
}

// fitFissure fits a plane to the places where the two cortices face each other closely.
// A resection or a wide ventricle leaves a gap there, and so does not move the plane.
func fitFissure(left, right []r3.Vec) (Midplane, bool) {
	const cellMM, widestGapMM, fewestCells = 6, 8, 30
	type cell struct{ y, z int }
	innermost := func(vertices []r3.Vec, inward float64) map[cell]float64 {
		faces := map[cell]float64{}
		for _, v := range vertices {
			at := cell{int(math.Floor(v.Y / cellMM)), int(math.Floor(v.Z / cellMM))}
			if x, seen := faces[at]; !seen || inward*v.X > inward*x {
				faces[at] = v.X
			}
		}
		return faces
	}
	leftFace, rightFace := innermost(left, 1), innermost(right, -1)
	var cells []cell
	for at, x := range leftFace {
		if across, faced := rightFace[at]; faced && math.Abs(across-x) < widestGapMM {
			cells = append(cells, at)
		}
	}
	if len(cells) < fewestCells {
		return Midplane{}, false
	}
	slices.SortFunc(cells, func(a, b cell) int { return cmp.Or(a.y-b.y, a.z-b.z) }) // the same sums on every run
	places, middles := mat.NewDense(len(cells), 3, nil), mat.NewVecDense(len(cells), nil)
	for i, at := range cells {
		places.SetRow(i, []float64{1, (float64(at.y) + 0.5) * cellMM, (float64(at.z) + 0.5) * cellMM})
		middles.SetVec(i, (leftFace[at]+rightFace[at])/2)
	}
	var fit mat.VecDense // x = fit[0] + fit[1] y + fit[2] z
	if fit.SolveVec(places, middles) != nil {
		return Midplane{}, false
	}
	return Midplane{r3.Vec{X: fit.AtVec(0)}, r3.Unit(r3.Vec{X: 1, Y: -fit.AtVec(1), Z: -fit.AtVec(2)}), 1.5}, true
}

// centreOfHead returns the mean position of the voxels that are brighter than air.
func centreOfHead(mri *anatomy.Volume) (r3.Vec, bool) {
	const step = 3 // voxels
	air := float32(0.15 * usualRange(mri).High)
	var sum r3.Vec
	count := 0.0
	for k := 0; k < mri.Size[2]; k += step {
		for j := 0; j < mri.Size[1]; j += step {
			for i := 0; i < mri.Size[0]; i += step {
				if mri.Data[mri.Index(i, j, k)] > air {
					sum = r3.Add(sum, r3.Vec{X: float64(i), Y: float64(j), Z: float64(k)})
					count++
				}
			}
		}
	}
	return mri.ToWorld.Apply(r3.Scale(1/count, sum)), count > 0
}

// Reaches reports whether any of the electrode's contacts clearly lies in a hemisphere.
// One that lies wholly on the midline goes by its first contact.
func (e Electrode) Reaches(a *Anatomy, side anatomy.Side) bool {
	clearly := slices.DeleteFunc(e.Positions(), a.Midplane.Near)
	if len(clearly) == 0 {
		clearly = e.Positions()[:min(1, len(e.Contacts))]
	}
	return slices.ContainsFunc(clearly, func(p r3.Vec) bool { return a.Midplane.Side(p) == side })
}
