package spatial

import (
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
)

// Geometry is how a volume lies in the scanner, in FreeSurfer's terms.
type Geometry struct {
	// Axes are the directions of the indices i, j and k.
	Axes [3]r3.Vec
	// Centre is c_ras, the position of the voxel at half the volume's size.
	Centre r3.Vec
}

// Conformed returns the geometry of FreeSurfer's own volumes, whose indices run
// left, down and forward.
func Conformed(centre r3.Vec) Geometry {
	return Geometry{[3]r3.Vec{{X: -1}, {Z: -1}, {Y: 1}}, centre}
}

// GeometryOf returns a volume's geometry.
func GeometryOf(v *anatomy.Volume) Geometry {
	a := v.ToWorld
	return Geometry{[3]r3.Vec{r3.Unit(a.Axis(0)), r3.Unit(a.Axis(1)), r3.Unit(a.Axis(2))}, a.Apply(half(v.Size))}
}

func half(size [3]int) r3.Vec {
	return r3.Vec{X: float64(size[0]) / 2, Y: float64(size[1]) / 2, Z: float64(size[2]) / 2}
}

// Affine takes mm along the indices, from the centre, to scanner RAS.
func (g Geometry) Affine() anatomy.Affine {
	i, j, k, c := g.Axes[0], g.Axes[1], g.Axes[2], g.Centre
	return anatomy.Affine{{i.X, j.X, k.X, c.X}, {i.Y, j.Y, k.Y, c.Y}, {i.Z, j.Z, k.Z, c.Z}}
}

// FromSurface returns the transform from surface RAS to scanner RAS. Only for a
// conformed volume is that a mere shift by Centre.
func (g Geometry) FromSurface() anatomy.Affine {
	return Conformed(r3.Vec{}).Affine().Inverse().Then(g.Affine())
}
