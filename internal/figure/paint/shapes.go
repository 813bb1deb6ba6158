package paint

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/vector"
)

func boundsOf(points []Point) Rect {
	low, high := points[0], points[0]
	for _, p := range points {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return Rect{low.X, low.Y, high.X - low.X, high.Y - low.Y}
}

// Polygon fills a shape, antialiased.
func (c Canvas) Polygon(points []Point, ink color.NRGBA) {
	if c.drawing != nil {
		c.recordPath(points, 0, ink)
		return
	}
	around := boundsOf(points)
	box := c.Pixels(around).Inset(-1).Intersect(c.clip)
	if box.Empty() || math.IsNaN(around.X+around.Y) {
		return
	}
	shape := vector.NewRasterizer(box.Dx(), box.Dy())
	offset := c.origin.Sub(box.Min)
	for i, p := range points {
		x, y := float32(p.X*c.Scale)+float32(offset.X), float32(p.Y*c.Scale)+float32(offset.Y)
		if i == 0 {
			shape.MoveTo(x, y)
		} else {
			shape.LineTo(x, y)
		}
	}
	shape.ClosePath()
	shape.Draw(c.image, box, image.NewUniform(ink), image.Point{})
}

// Line draws a straight line at any angle.
func (c Canvas) Line(from, to Point, width float64, ink color.NRGBA) {
	length := math.Hypot(to.X-from.X, to.Y-from.Y)
	if length == 0 {
		return
	}
	if c.drawing != nil && width > 0 {
		c.recordPath([]Point{from, to}, width, ink)
		return
	}
	dx, dy := (to.Y-from.Y)/length*width/2, (from.X-to.X)/length*width/2
	c.Polygon([]Point{{from.X + dx, from.Y + dy}, {to.X + dx, to.Y + dy}, {to.X - dx, to.Y - dy}, {from.X - dx, from.Y - dy}}, ink)
}

// Arrow draws a line with a head at its end.
func (c Canvas) Arrow(from, to Point, width float64, ink color.NRGBA) {
	length := math.Hypot(to.X-from.X, to.Y-from.Y)
	if length == 0 {
		return
	}
	head := min(length, 5+2*width)
	dx, dy := (to.X-from.X)/length*head, (to.Y-from.Y)/length*head
	neck := Point{to.X - dx, to.Y - dy}
	c.Line(from, Point{neck.X + dx/8, neck.Y + dy/8}, width, ink)
	c.Polygon([]Point{to, {neck.X + dy/2, neck.Y - dx/2}, {neck.X - dy/2, neck.Y + dx/2}}, ink)
}

func circle(center Point, radius, turn float64) []Point {
	sides := 32
	if radius > 12 {
		sides = 128
	}
	points := make([]Point, sides+1)
	for i := range points {
		sin, cos := math.Sincos(turn * 2 * math.Pi * float64(i) / float64(sides))
		points[i] = Point{center.X + radius*cos, center.Y + radius*sin}
	}
	return points
}

// Disc fills a circle.
func (c Canvas) Disc(center Point, radius float64, ink color.NRGBA) {
	if c.drawing != nil {
		c.recordCircle(center, radius, 0, ink)
		return
	}
	c.Polygon(circle(center, radius, 1), ink)
}

// Ring outlines a circle.
func (c Canvas) Ring(center Point, radius, width float64, ink color.NRGBA) {
	if c.drawing != nil && width > 0 {
		c.recordCircle(center, radius, width, ink)
		return
	}
	c.Polygon(append(circle(center, radius+width/2, 1), circle(center, radius-width/2, -1)...), ink)
}
