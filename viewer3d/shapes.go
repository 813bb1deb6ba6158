package viewer3d

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// shape is a solid's geometry, in pixels right, down and away.
type shape interface {
	// span bounds the shape along the row at y. It may be wider than the shape.
	span(y float64) (left, right float64)
	// hit returns the depth and unit normal of the shape's front at (x, y).
	hit(x, y float64) (depth float64, normal vec, ok bool)
}

type ball struct {
	center r3.Vec
	radius float64
}

func (b *ball) span(y float64) (left, right float64) {
	y -= b.center.Y
	half := math.Sqrt(max(b.radius*b.radius-y*y, 0))
	return b.center.X - half, b.center.X + half
}

func (b *ball) hit(x, y float64) (depth float64, normal vec, ok bool) {
	x, y = x-b.center.X, y-b.center.Y
	square := b.radius*b.radius - x*x - y*y
	if square < 0 {
		return 0, vec{}, false
	}
	z := -math.Sqrt(square)
	return b.center.Z + z, narrow(r3.Vec{X: x, Y: y, Z: z}).scale(float32(1 / b.radius)), true
}

// rod is a cylinder that runs from its nearer end along a unit axis.
type rod struct {
	near, axis     r3.Vec
	length, radius float64
}

func newRod(from, to r3.Vec, radius float64) *rod {
	if to.Z < from.Z {
		from, to = to, from
	}
	along := r3.Sub(to, from)
	return &rod{near: from, axis: r3.Unit(along), length: r3.Norm(along), radius: radius}
}

func (r *rod) span(y float64) (left, right float64) {
	from, to := 0.0, r.length
	if math.Abs(r.axis.Y) > 1e-6 {
		a, b := (y-r.radius-r.near.Y)/r.axis.Y, (y+r.radius-r.near.Y)/r.axis.Y
		from, to = max(from, min(a, b)), min(to, max(a, b))
	}
	a, b := r.near.X+from*r.axis.X, r.near.X+to*r.axis.X
	return min(a, b) - r.radius, max(a, b) + r.radius
}

func (r *rod) hit(x, y float64) (depth float64, normal vec, ok bool) {
	x, y = x-r.near.X, y-r.near.Y
	along := x*r.axis.X + y*r.axis.Y
	// Only the nearer end can face the viewer.
	if r.axis.Z > 1e-9 {
		if z := -along / r.axis.Z; x*x+y*y+z*z <= r.radius*r.radius {
			return r.near.Z + z, narrow(r.axis).scale(-1), true
		}
	}
	// The side is at the lesser root of a z² - 2 b z + c.
	a, b, c := 1-r.axis.Z*r.axis.Z, along*r.axis.Z, x*x+y*y-along*along-r.radius*r.radius
	discriminant := b*b - a*c
	if a < 1e-12 || discriminant < 0 {
		return 0, vec{}, false
	}
	z := (b - math.Sqrt(discriminant)) / a
	if along += z * r.axis.Z; along < 0 || along > r.length {
		return 0, vec{}, false
	}
	outward := r3.Sub(r3.Vec{X: x, Y: y, Z: z}, r3.Scale(along, r.axis))
	return r.near.Z + z, narrow(outward).scale(float32(1 / r.radius)), true
}

// facet is half of a sheet, with its corners in order from the top.
type facet struct {
	a, b, c r3.Vec
	// dzdx and dzdy are the slopes of its plane.
	dzdx, dzdy float64
}

func newFacet(a, b, c r3.Vec) *facet {
	if b.Y < a.Y {
		a, b = b, a
	}
	if c.Y < b.Y {
		b, c = c, b
	}
	if b.Y < a.Y {
		a, b = b, a
	}
	n := r3.Triangle{a, b, c}.Normal()
	return &facet{a: a, b: b, c: c, dzdx: -n.X / n.Z, dzdy: -n.Y / n.Z}
}

// span is exact.
func (f *facet) span(y float64) (left, right float64) {
	if y < f.a.Y || y >= f.c.Y {
		return 0, 0
	}
	cross := func(from, to r3.Vec) float64 { return from.X + (y-from.Y)*(to.X-from.X)/(to.Y-from.Y) }
	from, to := f.a, f.b
	if y >= f.b.Y {
		from, to = f.b, f.c
	}
	long, short := cross(f.a, f.c), cross(from, to)
	return min(long, short), max(long, short)
}

// hit holds only within span, and gives no normal: a sheet is lit as a whole.
func (f *facet) hit(x, y float64) (depth float64, normal vec, ok bool) {
	return f.a.Z + f.dzdx*(x-f.a.X) + f.dzdy*(y-f.a.Y), vec{}, true
}
