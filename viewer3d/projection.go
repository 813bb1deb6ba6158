package viewer3d

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// fill is the share of the image that the bounds take at Zoom 1.
	fill             = 0.92
	minZoom, maxZoom = 0.01, 1000
	// headMM stands in for bounds that have no size.
	headMM = 200
)

// Projection maps the scene to an image.
type Projection struct {
	center, right, down, away r3.Vec
	// x and y are where center falls.
	x, y, scale float64
}

// NewProjection returns the mapping that Render uses for an image with bounds rect.
// At Zoom 1 the box fits every standard view, and the scale does not change with
// azimuth.
func NewProjection(bounds r3.Box, camera Camera, rect image.Rectangle) Projection {
	camera = camera.usable()
	right, up, toward := camera.Axes()
	size, center := bounds.Size(), bounds.Center()
	if !finiteVec(size) || !finiteVec(center) {
		size, center = r3.Vec{}, r3.Vec{}
	}
	width := max(math.Abs(size.X), math.Abs(size.Y))
	height := math.Hypot(size.Z*up.Z, width*toward.Z)
	if max(width, height) < 1e-6 {
		width, height = headMM, headMM
	}
	scale := fill * min(float64(max(rect.Dx(), 1))/width, float64(max(rect.Dy(), 1))/height)
	if camera.Zoom > 0 {
		scale *= min(max(camera.Zoom, minZoom), maxZoom)
	}
	return Projection{
		center: center, right: right, down: r3.Scale(-1, up), away: r3.Scale(-1, toward),
		x:     float64(rect.Min.X+rect.Max.X)/2 + camera.PanX*scale,
		y:     float64(rect.Min.Y+rect.Max.Y)/2 - camera.PanY*scale,
		scale: scale,
	}
}

// Project returns where p falls in the image, in which pixel (i, j) has its centre
// at (i+0.5, j+0.5). Depth is mm behind the centre of the bounds: less is nearer.
func (pr Projection) Project(p r3.Vec) (x, y, depth float64) {
	p = r3.Sub(p, pr.center)
	return pr.x + pr.scale*r3.Dot(p, pr.right), pr.y + pr.scale*r3.Dot(p, pr.down), r3.Dot(p, pr.away)
}

// PixelsPerMM returns the scale, which is the same at every depth.
func (pr Projection) PixelsPerMM() float64 { return pr.scale }

// toPixels is Project with depth in pixels too, so that shapes keep their form.
func (pr Projection) toPixels(p r3.Vec) r3.Vec {
	x, y, depth := pr.Project(p)
	return r3.Vec{X: x, Y: y, Z: depth * pr.scale}
}

func (pr Projection) unproject(x, y, depth float64) r3.Vec {
	return r3.Add(pr.center, pr.toScene(r3.Vec{X: (x - pr.x) / pr.scale, Y: (y - pr.y) / pr.scale, Z: depth}))
}

// toScene turns a direction given as right, down and away into RAS.
func (pr Projection) toScene(d r3.Vec) r3.Vec {
	return r3.Add(r3.Add(r3.Scale(d.X, pr.right), r3.Scale(d.Y, pr.down)), r3.Scale(d.Z, pr.away))
}
