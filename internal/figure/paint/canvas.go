// Package paint draws shapes, text, traces and colour scales into an image, or
// records them as a Drawing for SVG and PDF.
//
// Lengths are in units of a 96th of an inch, as the window's are, so a figure is
// laid out once for every pixel density.
package paint

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/draw"
)

// CM is a centimetre in units.
const CM = 96 / 2.54

// Point is a position in units, with y growing downwards.
type Point struct{ X, Y float64 }

// Rect is a rectangle in units.
type Rect struct{ X, Y, W, H float64 }

// Right is the x of the right edge.
func (r Rect) Right() float64 { return r.X + r.W }

// Bottom is the y of the lower edge.
func (r Rect) Bottom() float64 { return r.Y + r.H }

// Center is the middle of the rectangle.
func (r Rect) Center() Point { return Point{r.X + r.W/2, r.Y + r.H/2} }

// Contains reports whether p is inside.
func (r Rect) Contains(p Point) bool {
	return p.X >= r.X && p.X < r.Right() && p.Y >= r.Y && p.Y < r.Bottom()
}

// Overlaps reports whether the rectangles share any area.
func (r Rect) Overlaps(o Rect) bool {
	return r.X < o.Right() && o.X < r.Right() && r.Y < o.Bottom() && o.Y < r.Bottom()
}

// Inset returns the rectangle less its margins, at least 1 wide and high.
func (r Rect) Inset(left, top, right, bottom float64) Rect {
	return Rect{r.X + left, r.Y + top, max(1, r.W-left-right), max(1, r.H-top-bottom)}
}

// Canvas is a part of an image to draw on. Copies share the image.
type Canvas struct {
	Theme
	// Bounds is the canvas in its own coordinates, which start at 0, 0.
	Bounds Rect
	// Scale is the number of pixels in a unit.
	Scale float64
	// Screen is set in the window, where figures also draw their controls.
	Screen bool

	// A canvas has an image or a drawing, whose pixels are those of its pictures.
	image   *image.RGBA
	drawing *Drawing
	origin  image.Point
	clip    image.Rectangle
}

// New returns a canvas over the whole image, filled with the theme's background.
func New(img *image.RGBA, scale float64, theme Theme) Canvas {
	size := img.Rect.Size()
	c := Canvas{
		Theme: theme, Bounds: Rect{W: float64(size.X) / scale, H: float64(size.Y) / scale}, Scale: scale,
		image: img, origin: img.Rect.Min, clip: img.Rect,
	}
	c.Fill(c.Bounds, theme.Background)
	return c
}

// Clip returns the canvas with drawing confined to r.
func (c Canvas) Clip(r Rect) Canvas {
	c.clip = c.clip.Intersect(c.Pixels(r))
	return c
}

// Sub returns r as a canvas of its own.
func (c Canvas) Sub(r Rect) Canvas {
	origin := c.Pixels(r).Min
	c = c.Clip(r)
	c.origin, c.Bounds = origin, Rect{W: r.W, H: r.H}
	return c
}

// Pixels returns the pixels of the image that r covers.
func (c Canvas) Pixels(r Rect) image.Rectangle {
	snap := func(v float64) int { return int(math.Round(min(max(v*c.Scale, -1e6), 1e6))) }
	return image.Rectangle{image.Pt(snap(r.X), snap(r.Y)), image.Pt(snap(r.Right()), snap(r.Bottom()))}.Add(c.origin)
}

// Units returns the point at some pixel coordinates of the image.
func (c Canvas) Units(x, y float64) Point {
	return Point{(x - float64(c.origin.X)) / c.Scale, (y - float64(c.origin.Y)) / c.Scale}
}

// Image returns the part of the image under r, for a renderer of its own.
func (c Canvas) Image(r Rect) *image.RGBA {
	if c.drawing != nil {
		return c.recordImage(r)
	}
	return c.image.SubImage(c.Pixels(r).Intersect(c.clip)).(*image.RGBA)
}

// blend lays a colour over one pixel, with a coverage out of 256.
func blend(pixel []uint8, ink color.NRGBA, cover int32) {
	_ = pixel[2]
	pixel[0] += uint8((int32(ink.R) - int32(pixel[0])) * cover >> 8)
	pixel[1] += uint8((int32(ink.G) - int32(pixel[1])) * cover >> 8)
	pixel[2] += uint8((int32(ink.B) - int32(pixel[2])) * cover >> 8)
}

// Fill paints a rectangle on whole pixels, at least one wide and high.
func (c Canvas) Fill(r Rect, ink color.NRGBA) {
	if !(r.W > 0 && r.H > 0) {
		return
	}
	if c.drawing != nil {
		c.recordFill(r, ink)
		return
	}
	box := c.Pixels(r)
	box.Max = image.Pt(max(box.Max.X, box.Min.X+1), max(box.Max.Y, box.Min.Y+1))
	box = box.Intersect(c.clip)
	var first []uint8
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row := c.image.Pix[c.image.PixOffset(box.Min.X, y):][:4*box.Dx()]
		switch {
		case ink.A < 255:
			for x := 0; x < len(row); x += 4 {
				blend(row[x:], ink, int32(ink.A))
			}
		case first != nil:
			copy(row, first)
		default:
			for x := 0; x < len(row); x += 4 {
				row[x], row[x+1], row[x+2], row[x+3] = ink.R, ink.G, ink.B, 255
			}
			first = row
		}
	}
}

// VLine draws a crisp vertical line.
func (c Canvas) VLine(x, top, bottom, width float64, ink color.NRGBA) {
	c.Fill(Rect{x - width/2, top, width, bottom - top}, ink)
}

// HLine draws a crisp horizontal line.
func (c Canvas) HLine(left, right, y, width float64, ink color.NRGBA) {
	c.Fill(Rect{left, y - width/2, right - left, width}, ink)
}

// VDashes draws a dashed vertical line.
func (c Canvas) VDashes(x, top, bottom float64, ink color.NRGBA) {
	for y := top; y < bottom; y += 7 {
		c.VLine(x, y, min(y+4, bottom), 1, ink)
	}
}

// HDashes draws a dashed horizontal line.
func (c Canvas) HDashes(left, right, y float64, ink color.NRGBA) {
	for x := left; x < right; x += 7 {
		c.HLine(x, min(x+4, right), y, 1, ink)
	}
}

// Frame outlines a rectangle on its inside.
func (c Canvas) Frame(r Rect, width float64, ink color.NRGBA) {
	c.Fill(Rect{r.X, r.Y, r.W, width}, ink)
	c.Fill(Rect{r.X, r.Bottom() - width, r.W, width}, ink)
	c.Fill(Rect{r.X, r.Y, width, r.H}, ink)
	c.Fill(Rect{r.Right() - width, r.Y, width, r.H}, ink)
}

// Shade paints each pixel of r with the colour for its centre, which is given as
// a fraction of r's width and height. It calls row once for each row of pixels.
// A clear colour leaves the pixel as it is.
func (c Canvas) Shade(r Rect, row func(v float64) func(u float64) color.NRGBA) {
	whole := c.Pixels(r)
	box := whole.Intersect(c.clip)
	if c.drawing != nil {
		c.image = c.recordLayer(box)
	}
	for y := box.Min.Y; y < box.Max.Y; y++ {
		at := row((float64(y-whole.Min.Y) + 0.5) / float64(whole.Dy()))
		pixels := c.image.Pix[c.image.PixOffset(box.Min.X, y):]
		for x := range box.Dx() {
			ink := at((float64(box.Min.X+x-whole.Min.X) + 0.5) / float64(whole.Dx()))
			if ink.A > 0 {
				pixels[4*x], pixels[4*x+1], pixels[4*x+2], pixels[4*x+3] = ink.R, ink.G, ink.B, 255
			}
		}
	}
}

// Picture draws an image as large as fits in r, in the middle of it.
func (c Canvas) Picture(r Rect, img *image.RGBA) {
	size := img.Rect.Size()
	scale := min(r.W/float64(size.X), r.H/float64(size.Y))
	w, h := scale*float64(size.X), scale*float64(size.Y)
	fitted := Rect{r.Center().X - w/2, r.Center().Y - h/2, w, h}
	draw.ApproxBiLinear.Scale(c.Image(fitted), c.Pixels(fitted), img, img.Rect, draw.Src, nil)
}
