package viewer3d

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"
)

// Scene is everything in a picture. A solid with no size, or with a coordinate
// that is not finite, is left out.
type Scene struct {
	Surfaces  []Surface
	Spheres   []Sphere
	Cylinders []Cylinder
	Sheets    []Sheet
	// Background may be transparent.
	Background color.NRGBA
	// Bounds is what Zoom 1 frames. The camera orbits its centre.
	Bounds r3.Box
}

// Surface is a Model and its look.
type Surface struct {
	Model *Model
	// Color is the colour of a fully lit gyrus. Its alpha is ignored.
	Color color.NRGBA
	// Opacity runs from 0, invisible, through glass to 1, opaque.
	Opacity float64
	// Overlay is nil or holds a colour for each vertex, blended over Color by its
	// alpha. Where that is high the surface shows whatever its Opacity. An overlay
	// of any other length belongs to another mesh and is not drawn.
	Overlay []color.NRGBA
	// Inner marks a deep structure, such as a hippocampus. It is opaque whatever
	// its Opacity, and is seen through the glass.
	Inner bool
}

func (s *Surface) opaque() bool { return s.Inner || s.Opacity >= 1 }

func (s *Surface) overlaid() bool { return len(s.Overlay) == len(s.Model.fine.vertices) }

func (s *Surface) visible() bool {
	return s.Model != nil && (s.Inner || s.Opacity > 0 || s.overlaid())
}

// Sphere is an opaque ball, such as a contact.
type Sphere struct {
	Center r3.Vec
	Radius float64
	Color  color.NRGBA
}

// Cylinder is opaque and has flat ends: an electrode's shaft or, when short and
// wide, a disc.
type Cylinder struct {
	From, To r3.Vec
	Radius   float64
	Color    color.NRGBA
}

// Sheet is a two-sided quadrilateral, such as the silicone of a grid. It is as
// opaque as the alpha of its Color; of overlapping sheets only the nearest shows.
type Sheet struct {
	// Corners go round the edge, in either direction.
	Corners [4]r3.Vec
	Color   color.NRGBA
}
