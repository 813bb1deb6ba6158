package report

import (
	"math"
	"slices"
	"strings"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
)

// A page is a slide of 13⅓ by 7½ inches, in units of 0.9 points.
const (
	pageInches = 40.0 / 3
	pageWidth  = 80 * pageInches
	pageHeight = 600
	margin     = 28
	// density is the pixels in a unit: 160 an inch.
	density = 2

	titleSize   = 22
	coverSize   = 38
	footerSize  = 9.5
	captionSize = 10
	bodySize    = 14
)

// The places that all pages share.
var (
	titleBox     = paint.Rect{X: margin, Y: 14, W: pageWidth - 2*margin - 150, H: 34}
	simulatedBox = paint.Rect{X: titleBox.Right(), Y: 23, W: 150, H: 17}
	bodyBox      = paint.Rect{X: margin, Y: 56, W: pageWidth - 2*margin, H: 516}
	footerBox    = paint.Rect{X: margin, Y: 578, W: bodyBox.W - 60, H: 14}
	numberBox    = paint.Rect{X: footerBox.Right(), Y: footerBox.Y, W: 60, H: footerBox.H}
	coverBox     = paint.Rect{X: 64, Y: 130, W: 580, H: 130}
	subtitleBox  = paint.Rect{X: coverBox.X, Y: 276, W: coverBox.W, H: 270}

	theme = paint.Light()
)

type page struct {
	title string
	// section is set on the first page of one, for the contents and the outline.
	section string
	cover   bool
	panels  []panel
	texts   []text
	tables  []table
}

// heading returns the title's box, and its lines at the largest size that fits.
func (p page) heading() (paint.Rect, paint.Style, []string) {
	box, style := titleBox, paint.Style{Size: titleSize, Bold: true}
	if p.cover {
		box, style.Size = coverBox, coverSize
	}
	for style.Size > 11 && float64(len(wrap(style, p.title, box.W)))*leading(style) > box.H {
		style.Size--
	}
	return box, style, figure.FitLines(style, strings.Join(wrap(style, p.title, box.W), "\n"), box.W+1, int(box.H/leading(style)))
}

// panel is a figure in its place.
type panel struct {
	box    paint.Rect
	figure figure.Figure
}

// text is some paragraphs in a box.
type text struct {
	box        paint.Rect
	paragraphs []paragraph
	// body is set for a page's main text, which a slide holds in a placeholder.
	body bool
}

type paragraph struct {
	text  string
	style paint.Style
	// above is the space before it, unless it is the first in its box.
	above float64
}

func plain(words string, size float64) paragraph {
	return paragraph{words, paint.Style{Size: size, Ink: theme.Ink}, size / 3}
}

func subheading(words string, size float64) paragraph {
	return paragraph{words, paint.Style{Size: size, Bold: true, Ink: theme.Accent}, size}
}

func aside(words string, size float64) paragraph {
	return paragraph{words, paint.Style{Size: size, Ink: theme.Muted}, size / 3}
}

// typed returns a paragraph for each line of what the user wrote.
func typed(words string, size float64) (paragraphs []paragraph) {
	for line := range strings.Lines(words) {
		if line = strings.TrimSpace(line); line != "" {
			paragraphs = append(paragraphs, plain(line, size))
		}
	}
	return paragraphs
}

// leading is the distance between lines.
func leading(style paint.Style) float64 { return math.Round(1.25 * style.Size) }

// wrap breaks words into lines, and within a word that is longer than a line. It
// leaves a little room, since a slide's program breaks the lines for itself.
func wrap(style paint.Style, words string, width float64) []string {
	width *= 0.99
	var pieces []string
	for word := range strings.FieldsSeq(paint.Printable(words)) {
		start, used := 0, 0.0
		for i, r := range word {
			advance := style.Width(string(r))
			if used += advance; used > width && i > start {
				pieces, start, used = append(pieces, word[start:i]), i, advance
			}
		}
		pieces = append(pieces, word[start:])
	}
	return style.Wrap(strings.Join(pieces, " "), width)
}

func heightOf(paragraphs []paragraph, width float64) (height float64) {
	for i, p := range paragraphs {
		if height += leading(p.style) * float64(len(wrap(p.style, p.text, width))); i > 0 {
			height += p.above
		}
	}
	return height
}

// flow fills as many pages as the paragraphs need. A subheading stays with what follows.
func flow(title string, paragraphs []paragraph) (pages []page) {
	paragraphs = slices.Clone(paragraphs)
	for len(paragraphs) > 0 {
		n := 1
		for n < len(paragraphs) && heightOf(paragraphs[:n+1], bodyBox.W) <= bodyBox.H {
			n++
		}
		if n > 1 && n < len(paragraphs) && paragraphs[n-1].style.Bold {
			n--
		}
		if first := paragraphs[0]; heightOf(paragraphs[:1], bodyBox.W) > bodyBox.H {
			lines, fit := wrap(first.style, first.text, bodyBox.W), int(bodyBox.H/leading(first.style))
			paragraphs[0].text, first.text = strings.Join(lines[:fit], " "), strings.Join(lines[fit:], " ")
			paragraphs = slices.Insert(paragraphs, 1, first)
		}
		pages = append(pages, page{title: continued(title, len(pages)), texts: []text{{bodyBox, paragraphs[:n], true}}})
		paragraphs = paragraphs[n:]
	}
	return pages
}

func continued(title string, earlier int) string {
	if earlier > 0 {
		return title + " (continued)"
	}
	return title
}

// framed returns a page with some words at its head and a caption at its foot, and
// the room that is left between them.
func framed(title string, lead []paragraph, caption string) (page, paint.Rect) {
	p, room := page{title: title}, bodyBox
	if height := heightOf(lead, room.W); height > 0 {
		p.texts = append(p.texts, text{box: paint.Rect{X: room.X, Y: room.Y, W: room.W, H: height}, paragraphs: lead})
		room = room.Inset(0, height+8, 0, 0)
	}
	foot := []paragraph{aside(caption, captionSize)}
	if height := heightOf(foot, room.W); height > 0 {
		p.texts = append(p.texts, text{box: room.Inset(0, room.H-height, 0, 0), paragraphs: foot})
		room = room.Inset(0, 0, 0, height+6)
	}
	return p, room
}

// captionOf joins the figures' captions, with each sentence once.
func captionOf(figures ...figure.Figure) string {
	var kept []string
	for _, f := range figures {
		if f == nil {
			continue
		}
		for sentence := range strings.SplitAfterSeq(f.Caption()+" ", ". ") {
			if !slices.Contains(kept, sentence) {
				kept = append(kept, sentence)
			}
		}
	}
	return strings.TrimSpace(strings.Join(kept, ""))
}

// split divides an area in two, and gives the first part a share of it.
type split func(area paint.Rect) (first, second paint.Rect)

func beside(share float64) split {
	return func(area paint.Rect) (paint.Rect, paint.Rect) {
		at := math.Round(share * area.W)
		return area.Inset(0, 0, area.W-at+6, 0), area.Inset(at+6, 0, 0, 0)
	}
}

func above(share float64) split {
	return func(area paint.Rect) (paint.Rect, paint.Rect) {
		at := math.Round(share * area.H)
		return area.Inset(0, 0, 0, area.H-at+3), area.Inset(0, at+3, 0, 0)
	}
}

// pair returns the page of two figures. One that is nil leaves its room to the other,
// and with neither there is no page.
func pair(title string, divide split, first, second figure.Figure) []page {
	if first == nil || second == nil {
		if first == nil {
			first = second
		}
		return single(title, first)
	}
	p, room := framed(title, nil, captionOf(first, second))
	a, b := divide(room)
	p.panels = []panel{{a, first}, {b, second}}
	return []page{p}
}

func single(title string, f figure.Figure, lead ...paragraph) []page {
	if f == nil {
		return nil
	}
	p, room := framed(title, lead, captionOf(f))
	p.panels = []panel{{room, f}}
	return []page{p}
}
