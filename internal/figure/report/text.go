package report

import (
	"math"
	"slices"
	"strings"

	"ictus/internal/figure/paint"
)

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

func secondary(words string, size float64) paragraph {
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
