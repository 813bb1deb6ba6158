package paint

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Align says which part of a text lies at its x.
type Align float64

// The alignments.
const (
	Left   Align = 0
	Middle Align = 0.5
	Right  Align = 1
)

// Style is how text is set. The zero Size is 12 units, and the zero Ink is the
// theme's.
type Style struct {
	Size  float64
	Bold  bool
	Align Align
	Ink   color.NRGBA
}

// FontData returns the TrueType file of the figures' typeface.
func FontData(bold bool) []byte {
	if bold {
		return liberationsansbold.TTF
	}
	return liberationsansregular.TTF
}

// phases is the number of horizontal positions of a glyph within a pixel.
const phases = 3

type glyph struct {
	mask    *image.Alpha // placed about the pen
	advance float64
}

// face caches the glyphs of one size. A font.Face is not safe to share.
type face struct {
	mu     sync.Mutex
	face   font.Face
	glyphs map[[2]rune]glyph // by rune and phase
}

type faceKey struct {
	quarterPixels int
	bold          bool
}

var (
	facesMu sync.Mutex
	faces   = map[faceKey]*face{}
)

func (s Style) size() float64 {
	if s.Size == 0 {
		return 12
	}
	return s.Size
}

// baseline is that of a line with the middle of its capitals at y.
func (s Style) baseline(y float64) float64 { return y + 0.35*s.size() }

func (s Style) face(scale float64) *face {
	key := faceKey{int(math.Round(4 * s.size() * scale)), s.Bold}
	facesMu.Lock()
	defer facesMu.Unlock()
	if faces[key] == nil {
		parsed, err := opentype.Parse(FontData(s.Bold))
		if err != nil {
			panic(err) // the font is compiled in
		}
		sized, err := opentype.NewFace(parsed, &opentype.FaceOptions{Size: float64(key.quarterPixels) / 4, DPI: 72})
		if err != nil {
			panic(err)
		}
		faces[key] = &face{face: sized, glyphs: map[[2]rune]glyph{}}
	}
	return faces[key]
}

func (f *face) glyph(r rune, phase int) glyph {
	if unicode.IsControl(r) {
		r = ' '
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	key := [2]rune{r, rune(phase)}
	g, ok := f.glyphs[key]
	if !ok {
		box, mask, at, advance, _ := f.face.Glyph(fixed.Point26_6{X: fixed.Int26_6(phase * 64 / phases)}, r)
		g = glyph{mask: image.NewAlpha(box), advance: float64(advance) / 64}
		if mask != nil {
			draw.Draw(g.mask, box, mask, at, draw.Src)
		}
		f.glyphs[key] = g
	}
	return g
}

func (f *face) width(text string) float64 {
	width := 0.0
	for _, r := range text {
		width += f.glyph(r, 0).advance
	}
	return width
}

// Width returns the length of a text, in units.
func (s Style) Width(text string) float64 { return s.face(4).width(text) / 4 }

// Fit shortens a text, with an ellipsis, to at most the width.
func (s Style) Fit(text string, width float64) string {
	if s.Width(text) <= width+0.01 {
		return text
	}
	used := s.Width("…")
	for i, r := range text {
		if used += s.Width(string(r)); used > width {
			if i == 0 {
				return ""
			}
			return strings.TrimRight(text[:i], " ") + "…"
		}
	}
	return text
}

// Wrap breaks a text at spaces into lines of at most the width.
func (s Style) Wrap(text string, width float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && s.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, s.Fit(word, width))
		}
	}
	return lines
}

// Box returns the rectangle that a text drawn at x, y takes, with a small margin.
func (s Style) Box(x, y float64, text string) Rect {
	width := s.Width(text)
	return Rect{x - width*float64(s.Align) - 3, y - s.size()/2 - 2, width + 6, s.size() + 4}
}

// Text draws one line, with the middle of its capitals at y.
func (c Canvas) Text(x, y float64, text string, s Style) {
	if s.Ink.A == 0 {
		s.Ink = c.Ink
	}
	if c.drawing != nil {
		c.recordText(x, y, text, s)
		return
	}
	f := s.face(c.Scale)
	pen := x*c.Scale + float64(c.origin.X) - f.width(text)*float64(s.Align)
	baseline := int(math.Round(s.baseline(y)*c.Scale)) + c.origin.Y
	for _, r := range text {
		whole := math.Floor(pen)
		g := f.glyph(r, int((pen-whole)*phases))
		offset := image.Pt(int(whole), baseline)
		box := g.mask.Rect.Add(offset).Intersect(c.clip)
		for py := box.Min.Y; py < box.Max.Y; py++ {
			cover := g.mask.Pix[g.mask.PixOffset(box.Min.X-offset.X, py-offset.Y):][:box.Dx()]
			row := c.image.Pix[c.image.PixOffset(box.Min.X, py):]
			for i, a := range cover {
				if a > 0 {
					blend(row[4*i:], s.Ink, (int32(a)+1)*(int32(s.Ink.A)+1)>>8)
				}
			}
		}
		pen += g.advance
	}
}

// Tag draws text on a plate, so that it reads over anything.
func (c Canvas) Tag(x, y float64, text string, s Style, plate color.NRGBA) {
	c.Fill(s.Box(x, y, text), plate)
	c.Text(x, y, text, s)
}
