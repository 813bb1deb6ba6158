package segment

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

const (
	// ballMM is the radius of the ball that is rolled over a brain to bridge its sulci.
	ballMM = 12
	// HullStepMM is the side of the voxels of a hull.
	HullStepMM   = 2
	hullMarginMM = ballMM + 4*HullStepMM
	// scalpMM is the usual depth of the brain under the skin.
	scalpMM = 15
)

// Hull returns the distance in mm above a brain's outer boundary, negative inside. It wraps
// the cortex, or else the atlas, or else the MRI, and is nil without any.
func Hull(b *anatomy.Brain) *anatomy.Volume {
	if solid := cortexVoxels(b); solid != nil {
		return wrap(solid)
	}
	if b.Atlas != nil && b.Atlas.Labels != nil {
		if solid := voxelsAbove(b.Atlas.Labels, 0); solid != nil {
			return wrap(solid)
		}
	}
	if b.MRI == nil {
		return nil
	}
	height, stripped := outline(b.MRI)
	if height != nil && !stripped {
		for at := range height.Data {
			height.Data[at] += scalpMM
		}
	}
	return height
}

// cortexVoxels marks the voxels that the cortex passes through.
func cortexVoxels(b *anatomy.Brain) *anatomy.Volume {
	var meshes []*anatomy.Mesh
	var corners []r3.Vec
	for _, s := range b.Surfaces {
		if (s.Structure == anatomy.Cortex || s.Structure == anatomy.White) && s.Mesh != nil && len(s.Mesh.Triangles) > 0 {
			box := anatomy.Bounds(s.Mesh.Vertices)
			meshes, corners = append(meshes, s.Mesh), append(corners, box.Min, box.Max)
		}
	}
	if meshes == nil {
		return nil
	}
	solid := anatomy.VolumeAround(anatomy.Bounds(corners), hullMarginMM, HullStepMM)
	toIndex := solid.ToWorld.Inverse()
	for _, m := range meshes {
		for _, p := range m.Vertices {
			solid.Set(toIndex.Apply(p), 1)
		}
		for i := range m.Triangles {
			t := m.Triangle(i)
			u, w := r3.Sub(t[1], t[0]), r3.Sub(t[2], t[0])
			n := min(32, math.Ceil(math.Sqrt(max(r3.Norm2(u), r3.Norm2(w)))/HullStepMM))
			for a := 0.0; a <= n && n > 1; a++ {
				for c := 0.0; a+c <= n; c++ {
					solid.Set(toIndex.Apply(r3.Add(t[0], r3.Add(r3.Scale(a/n, u), r3.Scale(c/n, w)))), 1)
				}
			}
		}
	}
	return solid
}

// voxelsAbove marks, on a hull's grid, where the volume is above level. It is nil if nowhere.
func voxelsAbove(v *anatomy.Volume, level float32) *anatomy.Volume {
	part := cropped(v, func(value float32) bool { return value > level }, 0)
	if part == nil {
		return nil
	}
	solid := anatomy.VolumeAround(part.Bounds(), hullMarginMM, HullStepMM)
	toSolid := part.ToWorld.Then(solid.ToWorld.Inverse())
	for at, index := range (&anatomy.Volume{Size: part.Size, ToWorld: toSolid}).Voxels() {
		if part.Data[at] != 0 {
			solid.Set(index, 1)
		}
	}
	return solid
}

// wrap returns the signed distance to the morphological closing of the marked voxels.
func wrap(solid *anatomy.Volume) *anatomy.Volume {
	toSolid, _ := distances(solid)
	air := anatomy.NewVolume(solid.Size, solid.ToWorld)
	air.Data[0] = 1
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, next := range neighbours(air, queue[0]) {
			if next >= 0 && next < len(toSolid) && air.Data[next] == 0 && toSolid[next] > ballMM*ballMM {
				air.Data[next] = 1
				queue = append(queue, next)
			}
		}
	}
	toAir, _ := distances(air)
	// Rounding to the grid pushes the boundary out by about half a voxel.
	rounding := spacing(solid, 0) / 2
	for at := range air.Data {
		if air.Data[at] != 0 {
			air.Data[at] = float32(math.Sqrt(float64(toSolid[at])) + rounding)
		} else {
			air.Data[at] = float32(ballMM - math.Sqrt(float64(toAir[at])) + rounding)
		}
	}
	return air
}
