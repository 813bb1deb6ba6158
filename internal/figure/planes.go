package figure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/internal/figure/paint"
	"ictus/internal/phrase"
)

// Plane is one slice through the brain, as it is laid out.
type Plane struct {
	Name string
	Box  paint.Rect
	// Right and Up are the directions of the picture in RAS, and Normal is the
	// third axis.
	Right, Up, Normal r3.Vec
	// Center is the point in the middle of the box.
	Center     r3.Vec
	UnitsPerMM float64
}

// World returns the point of the slice that is drawn at a place.
func (p Plane) World(at paint.Point) r3.Vec {
	middle := p.Box.Center()
	return r3.Add(p.Center, r3.Add(r3.Scale((at.X-middle.X)/p.UnitsPerMM, p.Right), r3.Scale((middle.Y-at.Y)/p.UnitsPerMM, p.Up)))
}

// Project returns where a point falls in the picture, and how many mm it lies off
// the slice.
func (p Plane) Project(point r3.Vec) (at paint.Point, off float64) {
	d, middle := r3.Sub(point, p.Center), p.Box.Center()
	return paint.Point{X: middle.X + r3.Dot(d, p.Right)*p.UnitsPerMM, Y: middle.Y - r3.Dot(d, p.Up)*p.UnitsPerMM}, math.Abs(r3.Dot(d, p.Normal))
}

// SliceLayout says where the three planes are, and the room left for the legend.
type SliceLayout struct {
	Planes [3]Plane
	Legend paint.Rect
}

// At returns the plane under a point.
func (l SliceLayout) At(at paint.Point) (Plane, bool) {
	for _, p := range l.Planes {
		if p.Box.Contains(at) {
			return p, true
		}
	}
	return Plane{}, false
}

// Layout puts the planes in a square with the legend as its fourth, or in a row
// where that makes them larger.
func (f Slices) Layout(bounds paint.Rect) SliceLayout {
	const legendWidth, margin = 170, 34 // units, and mm around the brain
	x, y, z := r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{Z: 1}
	across := x
	if f.View.Radiological {
		across.X = -1
	}
	l := SliceLayout{Planes: [3]Plane{
		{Name: "Coronal", Right: across, Up: z, Normal: y},
		{Name: "Sagittal", Right: r3.Vec{Y: -1}, Up: z, Normal: x},
		{Name: "Axial", Right: across, Up: y, Normal: z},
	}}
	brain := f.anatomy().Bounds
	size := r3.Add(brain.Size(), r3.Vec{X: margin, Y: margin, Z: margin})
	square := min(bounds.W/(size.X+size.Y), bounds.H/(size.Z+size.Y))
	row := min((bounds.W-legendWidth)/(2*size.X+size.Y), bounds.H/max(size.Y, size.Z))
	scale := max(square, row)
	if row > square {
		unit := (bounds.W - legendWidth) / (2*size.X + size.Y)
		left := 0.0
		for i, mm := range []float64{size.X, size.Y, size.X} {
			l.Planes[i].Box, left = paint.Rect{X: left, W: mm * unit, H: bounds.H}, left+mm*unit
		}
		l.Legend = paint.Rect{X: left, W: legendWidth, H: bounds.H}
	} else {
		w, h := math.Round(bounds.W*size.X/(size.X+size.Y)), math.Round(bounds.H*size.Z/(size.Z+size.Y))
		l.Planes[0].Box, l.Planes[1].Box = paint.Rect{W: w, H: h}, paint.Rect{X: w, W: bounds.W - w, H: h}
		l.Planes[2].Box, l.Legend = paint.Rect{Y: h, W: w, H: bounds.H - h}, paint.Rect{X: w, Y: h, W: bounds.W - w, H: bounds.H - h}
	}
	for i := range l.Planes {
		p := &l.Planes[i]
		p.Box, p.UnitsPerMM = p.Box.Inset(0, 0, 1, 1), scale*f.View.Zoom
		// Zooming keeps the anchor in place, until the crosshair leaves the picture.
		center := r3.Add(brain.Center(), r3.Scale(1-1/f.View.Zoom, r3.Sub(f.View.Anchor.Vec(), brain.Center())))
		p.Center = r3.Add(center, r3.Scale(r3.Dot(r3.Sub(f.Position, center), p.Normal), p.Normal))
		if at, _ := p.Project(f.Position); f.View.Zoom > 1 && !p.Box.Contains(at) {
			p.Center = f.Position
		}
	}
	return l
}

// letter names the side of the head that a direction points to.
func letter(d r3.Vec) string {
	return map[r3.Vec]string{{X: 1}: "R", {X: -1}: "L", {Y: 1}: "A", {Y: -1}: "P", {Z: 1}: "S", {Z: -1}: "I"}[d]
}

// drawSides labels a slice. Left and right stand out.
// A sagittal slice is given its hemisphere, which is empty at the midline.
func (p Plane) drawSides(c paint.Canvas, hemisphere anatomy.Side) {
	white, shade := paint.RGB(0xffffff), paint.Alpha(paint.RGB(0), 0.55)
	style := paint.Style{Size: 11, Align: paint.Middle, Ink: paint.RGB(0xb8c0cc)}
	text, title := p.Name, paint.Style{Size: 10.5, Ink: white}
	switch {
	case p.Right.X != 0:
		style.Size, style.Bold, style.Ink = 14, true, white
	case hemisphere == "":
		text += ", midline"
	default:
		text, title.Bold = p.Name+", "+hemisphere.Title()+" hemisphere", true
		if title.Width(text) > p.Box.W-8 {
			text = hemisphere.Title()
		}
	}
	c.Tag(p.Box.X+9, p.Box.Center().Y, letter(r3.Scale(-1, p.Right)), style, shade)
	c.Tag(p.Box.Right()-9, p.Box.Center().Y, letter(p.Right), style, shade)
	c.Tag(p.Box.X+4, p.Box.Y+8, text, title, shade)
}

// drawScale draws a bar of a round length in the lower right corner.
func (p Plane) drawScale(c paint.Canvas) {
	mm := paint.Step(28 / p.UnitsPerMM)
	length, right, y := mm*p.UnitsPerMM, p.Box.Right()-8, p.Box.Bottom()-7
	if !(length < p.Box.W/2) {
		return
	}
	c.Tag(right-length/2, y-9, phrase.Plain(mm)+" mm", paint.Style{Size: 9.5, Align: paint.Middle}, paint.Alpha(paint.RGB(0), 0.55))
	c.HLine(right-length, right, y, 2, c.Ink)
}
