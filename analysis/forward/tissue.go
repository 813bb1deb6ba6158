package forward

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/numeric/order"
)

// tissue returns points of the brain that the inner skull must hold.
func tissue(brain *anatomy.Brain) ([]r3.Vec, error) {
	const stemMM = 25 // how far below the cerebrum the posterior fossa is followed
	missing := errors.New("a head model needs the cortex of both hemispheres, an atlas or a skull-stripped MRI: load the FreeSurfer folder, or use the template")
	if brain == nil {
		return nil, missing
	}
	var points, seen []r3.Vec
	sides := map[anatomy.Side]bool{}
	for _, s := range brain.Surfaces {
		if wellFormed(s.Mesh) {
			points = append(points, s.Mesh.Vertices...)
			sides[s.Side] = sides[s.Side] || s.Structure == anatomy.Cortex || s.Structure == anatomy.White
		}
	}
	if brain.Atlas != nil {
		seen = solid(brain.Atlas.Labels)
	}
	if seen == nil {
		seen = solid(brain.MRI)
	}
	if seen == nil && sides[anatomy.Left] != sides[anatomy.Right] || len(points)+len(seen) == 0 {
		return nil, missing
	}
	if sides[anatomy.Left] || sides[anatomy.Right] {
		floor := anatomy.Bounds(points).Min.Z - stemMM
		seen = slices.DeleteFunc(seen, func(p r3.Vec) bool { return p.Z < floor })
	}
	return append(points, seen...), nil
}

// solid returns points 3 mm apart amid the positive voxels of a volume, leaving out
// specks and membranes. It is nil unless they fill about as much as a brain.
func solid(v *anatomy.Volume) (points []r3.Vec) {
	const stepMM, minMM3, maxMM3 = 3, 2e5, 2.1e6
	if !readable(v) {
		return nil
	}
	var stride [3]int
	cell := math.Abs(v.ToWorld.Determinant())
	for axis := range stride {
		stride[axis] = max(1, int(min(stepMM/r3.Norm(v.ToWorld.Axis(axis)), 1024)+0.5))
		cell *= float64(stride[axis])
	}
	filled := 0.0
	for k := 0; k < v.Size[2]; k += stride[2] {
		for j := 0; j < v.Size[1]; j += stride[1] {
			for i := 0; i < v.Size[0]; i += stride[0] {
				if !(v.At(i, j, k) > 0) {
					continue
				}
				if filled += cell; filled > maxMM3 {
					return nil
				}
				a, b, c := (stride[0]+1)/2, (stride[1]+1)/2, (stride[2]+1)/2
				if min(v.At(i-a, j, k), v.At(i+a, j, k), v.At(i, j-b, k), v.At(i, j+b, k), v.At(i, j, k-c), v.At(i, j, k+c)) > 0 {
					points = append(points, v.ToWorld.Apply(r3.Vec{X: float64(i), Y: float64(j), Z: float64(k)}))
				}
			}
		}
	}
	if filled < minMM3 {
		return nil
	}
	return points
}

func readable(v *anatomy.Volume) bool {
	return v != nil && len(v.Data) == v.Size[0]*v.Size[1]*v.Size[2] && v.ToWorld.Determinant() != 0
}

// thickness returns the mm from each vertex of the inner skull to the skin, which is
// the outermost thing on its ray with a third of the brain's brightness. Over the
// face and neck the skin is cut short.
func (w *wrap) thickness(mri *anatomy.Volume, brain []r3.Vec) []float64 {
	const minMM, maxMM, stepMM = 7, 25, 0.5
	usual := slices.Repeat([]float64{skullMM + scalpMM}, len(w.around))
	if !readable(mri) {
		return usual
	}
	toIndex := mri.ToWorld.Inverse()
	var levels []float32
	for i := 0; i < len(brain); i += 1 + len(brain)/2000 {
		halfway := r3.Scale(0.5, r3.Add(brain[i], w.centre))
		levels = append(levels, mri.Sample(toIndex.Apply(halfway)))
	}
	level := order.Quantile(levels, 0.5, order.Above) / 3

	found, measured := 0, slices.Clone(usual)
	for v, slant := range w.slants() {
		for mm := float64(maxMM); mm > 2; mm -= stepMM {
			if mri.Sample(toIndex.Apply(step(w.mesh.Vertices[v], mm*slant, w.ray(v)))) > level {
				measured[v] = max(mm+stepMM/2, minMM)
				found++
				break
			}
		}
	}
	if !(level > 0) || found < len(usual)/2 {
		return usual // the image is of the brain alone
	}
	return w.blur(measured, 2)
}
