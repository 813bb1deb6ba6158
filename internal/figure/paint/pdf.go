package paint

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"codeberg.org/go-pdf/fpdf"

	"ictus/internal/phrase"
)

// PDF is a document with a drawing on each page, and its typeface embedded.
type PDF struct {
	file     *fpdf.Fpdf
	pictures int
}

const pdfFamily = "LiberationSans"

// NewPDF starts a document. Its properties name only its title and the program.
func NewPDF(title, program string) *PDF {
	file := fpdf.New("P", "pt", "A4", "")
	file.SetAutoPageBreak(false, 0)
	file.SetCatalogSort(true)
	file.SetTitle(pdfText(title), true)
	file.SetCreator(pdfText(program), true)
	// fpdf writes into the font that it is given when it takes a subset.
	file.AddUTF8FontFromBytes(pdfFamily, "", bytes.Clone(FontData(false)))
	file.AddUTF8FontFromBytes(pdfFamily, "B", bytes.Clone(FontData(true)))
	file.SetFont(pdfFamily, "", 12)
	return &PDF{file: file}
}

// pdfText replaces the characters beyond 16 bits, which fpdf cannot encode.
func pdfText(text string) string {
	return strings.Map(func(r rune) rune {
		if r > 0xffff {
			return '?'
		}
		return r
	}, Printable(text))
}

// Add adds a page of some width in inches.
func (p *PDF) Add(d *Drawing, inches float64) {
	scale := 72 * inches / d.Bounds.W // points a unit
	height := scale * d.Bounds.H
	p.file.AddPageFormat("P", fpdf.SizeType{Wd: 72 * inches, Ht: height})
	// Paths are written in the drawing's units, and fpdf sets text and pictures in points.
	toPage := fmt.Sprintf("%.6f 0 0 %.6f 0 %.3f cm\n", scale, -scale, height)
	for _, s := range d.shapes {
		p.file.RawWriteStr("q")
		if r := s.clip; r != (Rect{}) {
			p.file.RawWriteStr(decimals(scale*r.X, height-scale*r.Bottom(), scale*r.W, scale*r.H) + " re W n")
		}
		if s.ink.A < 255 {
			p.file.SetAlpha(float64(s.ink.A)/255, "Normal")
		}
		ink := fmt.Sprintf("%.3f %.3f %.3f", float64(s.ink.R)/255, float64(s.ink.G)/255, float64(s.ink.B)/255)
		switch {
		case s.kind == label:
			p.file.SetFont(pdfFamily, phrase.If(s.style.Bold, "B", ""), scale*s.style.Size)
			p.file.RawWriteStr(ink + " rg")
			p.file.Text(scale*s.box.X, scale*s.points[0].Y, pdfText(s.text))
		case s.kind == picture:
			p.addPicture(s, scale)
		case s.width > 0:
			p.file.RawWriteStr(toPage + ink + " RG " + decimals(s.width) + " w " + s.pdfPath() + " S")
		default:
			p.file.RawWriteStr(toPage + ink + " rg " + s.pdfPath() + " f")
		}
		p.file.RawWriteStr("Q")
	}
}

func (p *PDF) addPicture(s shape, scale float64) {
	data, err := s.png()
	if err != nil {
		p.file.SetError(err)
		return
	}
	p.pictures++
	name, options := fmt.Sprint(p.pictures), fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	p.file.RegisterImageOptionsReader(name, options, bytes.NewReader(data))
	p.file.ImageOptions(name, scale*s.box.X, scale*s.box.Y, scale*s.box.W, scale*s.box.H, false, options, 0, "")
}

func (s shape) pdfPath() string {
	var path strings.Builder
	switch s.kind {
	case rectangle:
		return decimals(s.box.X, s.box.Y, s.box.W, s.box.H) + " re"
	case ellipse:
		const bulge = 0.5523 // of the Bézier curve that is closest to a quarter circle
		at, x, y := s.box.Center(), s.box.W/2, 0.0
		path.WriteString(decimals(at.X+x, at.Y) + " m ")
		for range 4 {
			path.WriteString(decimals(at.X+x-bulge*y, at.Y+y+bulge*x, at.X-y+bulge*x, at.Y+x+bulge*y, at.X-y, at.Y+x) + " c ")
			x, y = -y, x
		}
		return path.String() + "h"
	case curve:
		path.WriteString("1 j 1 J ")
	}
	operator := " m\n"
	for _, p := range s.points {
		path.WriteString(decimals(p.X, p.Y))
		path.WriteString(operator)
		operator = " l\n"
	}
	return path.String()
}

// Bookmark lists the last page in the document's outline, at level 0 or under the
// last entry of the level above.
func (p *PDF) Bookmark(title string, level int) { p.file.Bookmark(pdfText(title), level, 0) }

// Write ends the document.
func (p *PDF) Write(w io.Writer) error { return p.file.Output(w) }
