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

// margins returns the words that stand on every page but for its number.
func (d *document) margins() (footer string, simulated []text) {
	if d.simulated {
		simulated = []text{{box: simulatedBox, paragraphs: []paragraph{{text: figure.Simulated, style: paint.Style{Size: 13, Bold: true, Align: paint.Right, Ink: theme.Warning}}}}}
	}
	return paint.Style{Size: footerSize}.Fit(d.label, footerBox.W/2) + "  ·  " + figure.Disclaimer, simulated
}

// panel is a figure in its place.
type panel struct {
	box    paint.Rect
	figure figure.Figure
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
	foot := []paragraph{secondary(caption, captionSize)}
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
