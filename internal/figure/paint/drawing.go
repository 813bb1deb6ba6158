package paint

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/draw"
	"golang.org/x/text/unicode/norm"
)

// Drawing is what was drawn on a canvas, kept as shapes, text and pictures.
type Drawing struct {
	// Bounds is in units.
	Bounds Rect

	mu     sync.Mutex // a figure may draw its parts side by side
	shapes []shape
}

type kind int

const (
	rectangle kind = iota
	ellipse
	polygon
	line
	curve // a line with round ends and corners
	label
	picture
)

// shape is one thing drawn, in the drawing's own units.
type shape struct {
	kind kind
	// box is the whole of a rectangle, an ellipse or a picture, and bounds the others.
	box Rect
	// clip is empty where the shape needs none.
	clip Rect
	ink  color.NRGBA
	// width is that of the stroke, or 0 for a filled shape.
	width  float64
	points []Point // a label has one, on its baseline
	text   string
	style  Style
	image  image.Image
	packed []byte // the image as PNG, in its place
}

// Record returns a canvas that keeps what is drawn on it. It is laid out as an image
// of that many pixels would be, and its pictures have that image's resolution.
func Record(width, height int, scale float64, theme Theme) (Canvas, *Drawing) {
	d := &Drawing{Bounds: Rect{W: float64(width) / scale, H: float64(height) / scale}}
	c := Canvas{Theme: theme, Bounds: d.Bounds, Scale: scale, drawing: d, clip: image.Rect(0, 0, width, height)}
	c.Fill(c.Bounds, theme.Background)
	return c, d
}

// place moves a point from the canvas's units to the drawing's.
func (c Canvas) place(p Point) Point {
	return Point{p.X + float64(c.origin.X)/c.Scale, p.Y + float64(c.origin.Y)/c.Scale}
}

// covered returns the part of the drawing that some pixels cover.
func (c Canvas) covered(r image.Rectangle) Rect {
	return Rect{float64(r.Min.X) / c.Scale, float64(r.Min.Y) / c.Scale, float64(r.Dx()) / c.Scale, float64(r.Dy()) / c.Scale}
}

func (r Rect) intersect(o Rect) Rect {
	x, y := max(r.X, o.X), max(r.Y, o.Y)
	return Rect{x, y, min(r.Right(), o.Right()) - x, min(r.Bottom(), o.Bottom()) - y}
}

// record keeps a shape that can be seen, with a clip only where it needs one.
func (c Canvas) record(s shape) {
	clip, reach := c.covered(c.clip), s.width/2
	inked := Rect{s.box.X - reach, s.box.Y - reach, s.box.W + s.width, s.box.H + s.width}
	seen := inked.intersect(clip)
	if !(seen.W > 0 && seen.H > 0) || math.IsInf(inked.W+inked.H, 0) || s.ink.A == 0 {
		return
	}
	if seen.W < inked.W-precision || seen.H < inked.H-precision {
		s.clip = clip
	}
	c.drawing.mu.Lock()
	defer c.drawing.mu.Unlock()
	c.drawing.shapes = append(c.drawing.shapes, s)
}

func (c Canvas) recordFill(r Rect, ink color.NRGBA) {
	const thinnest = 0.25 // so that a brief event is still seen
	at := c.place(Point{r.X, r.Y})
	c.record(shape{kind: rectangle, box: Rect{at.X, at.Y, max(r.W, thinnest), max(r.H, thinnest)}.intersect(c.covered(c.clip)), ink: ink})
}

// recordPath keeps a line, or with no width a polygon.
func (c Canvas) recordPath(points []Point, width float64, ink color.NRGBA) {
	s := shape{kind: polygon, points: make([]Point, len(points)), width: width, ink: ink}
	if width > 0 {
		s.kind = line
	}
	for i, p := range points {
		s.points[i] = c.place(p)
	}
	s.box = boundsOf(s.points)
	c.record(s)
}

func (c Canvas) recordCircle(center Point, radius, width float64, ink color.NRGBA) {
	at, radius := c.place(center), math.Abs(radius)
	c.record(shape{kind: ellipse, box: Rect{at.X - radius, at.Y - radius, 2 * radius, 2 * radius}, width: width, ink: ink})
}

// Printable returns a line of text as a document can hold it: with its accents
// composed, and with no control characters or broken UTF-8.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, norm.NFC.String(text))
}

func (c Canvas) recordText(x, y float64, text string, s Style) {
	if text = Printable(text); strings.TrimSpace(text) == "" {
		return
	}
	s.Size = s.size()
	at, width := c.place(Point{x, s.baseline(y)}), s.Width(text)
	box := Rect{at.X - width*float64(s.Align), at.Y - 0.9*s.Size, width, 1.12 * s.Size}
	c.record(shape{kind: label, box: box, ink: s.Ink, points: []Point{at}, text: text, style: s})
}

// recordImage keeps a picture that the caller has yet to draw.
func (c Canvas) recordImage(r Rect) *image.RGBA {
	img := image.NewRGBA(c.Pixels(r).Intersect(c.clip))
	draw.Draw(img, img.Rect, image.NewUniform(c.Background), image.Point{}, draw.Src)
	c.record(shape{kind: picture, box: c.covered(img.Rect), ink: c.Ink, image: img})
	return img
}

// recordLayer is recordImage for a picture that is clear until it is painted. Its
// clear pixels have the background's colour, which viewers blend into the edges.
func (c Canvas) recordLayer(box image.Rectangle) *image.RGBA {
	layer := &image.NRGBA{Rect: box, Stride: 4 * box.Dx(), Pix: bytes.Repeat([]byte{c.Background.R, c.Background.G, c.Background.B, 0}, box.Dx()*box.Dy())}
	c.record(shape{kind: picture, box: c.covered(box), ink: c.Ink, image: layer})
	return (*image.RGBA)(layer)
}

// Pack compresses the pictures of a finished drawing, which then takes little memory.
func (d *Drawing) Pack() (err error) {
	for i := range d.shapes {
		if s := &d.shapes[i]; s.image != nil && err == nil {
			s.packed, err = s.png()
			s.image = nil
		}
	}
	return err
}

func (s shape) png() ([]byte, error) {
	if s.image == nil {
		return s.packed, nil
	}
	var data bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, s.image)
	return data.Bytes(), err
}

// precision is that of the coordinates in a file, in units.
const precision = 0.01

// decimals writes some numbers to that precision, with spaces between them.
func decimals(values ...float64) string {
	var text []byte
	for i, v := range values {
		if i > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendFloat(text, math.Round(v/precision)/(1/precision)+0, 'f', -1, 64)
	}
	return string(text)
}
