package paint

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"io"
	"math"
	"strings"
)

// WriteSVG writes the drawing at a width in inches. Its text names Liberation Sans
// and the typefaces that have the same widths.
func (d *Drawing) WriteSVG(w io.Writer, title string, inches float64) error {
	var out bytes.Buffer
	mm := 25.4 * inches
	fmt.Fprintf(&out, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%smm" height="%smm" viewBox="0 0 %s"`+
		` font-family="Liberation Sans, Arial, Helvetica, sans-serif" style="font-kerning:none">
<title>%s</title>
`, decimals(mm), decimals(mm*d.Bounds.H/d.Bounds.W), decimals(d.Bounds.W, d.Bounds.H), html.EscapeString(Printable(title)))
	clips := map[Rect]int{}
	for _, s := range d.shapes {
		element, err := s.svg()
		if err != nil {
			return err
		}
		if s.clip == (Rect{}) {
			fmt.Fprintln(&out, element)
			continue
		}
		if clips[s.clip] == 0 {
			clips[s.clip] = len(clips) + 1
			fmt.Fprintf(&out, "<clipPath id=\"clip%d\"><rect %s/></clipPath>\n", clips[s.clip], svgBox(s.clip))
		}
		fmt.Fprintf(&out, "<g clip-path=\"url(#clip%d)\">%s</g>\n", clips[s.clip], element)
	}
	out.WriteString("</svg>\n")
	_, err := out.WriteTo(w)
	return err
}

func svgBox(r Rect) string {
	return fmt.Sprintf(`x="%s" y="%s" width="%s" height="%s"`, decimals(r.X), decimals(r.Y), decimals(r.W), decimals(r.H))
}

func (s shape) svgInk() string {
	ink := fmt.Sprintf(`"#%02x%02x%02x"`, s.ink.R, s.ink.G, s.ink.B)
	if s.ink.A < 255 {
		ink += ` opacity="` + decimals(float64(s.ink.A)/255) + `"`
	}
	if s.width > 0 {
		return `fill="none" stroke-width="` + decimals(s.width) + `" stroke=` + ink
	}
	return "fill=" + ink
}

func (s shape) svg() (string, error) {
	switch s.kind {
	case rectangle:
		return fmt.Sprintf("<rect %s %s/>", svgBox(s.box), s.svgInk()), nil
	case ellipse:
		at := s.box.Center()
		return fmt.Sprintf(`<circle cx="%s" cy="%s" r="%s" %s/>`, decimals(at.X), decimals(at.Y), decimals(s.box.W/2), s.svgInk()), nil
	case label:
		style := map[Align]string{Middle: ` text-anchor="middle"`, Right: ` text-anchor="end"`}[s.style.Align]
		if s.style.Bold {
			style += ` font-weight="bold"`
		}
		if strings.Contains(" "+s.text+" ", "  ") {
			style += ` xml:space="preserve"`
		}
		at := s.points[0]
		return fmt.Sprintf(`<text x="%s" y="%s" font-size="%s"%s %s>%s</text>`, decimals(at.X), decimals(at.Y), decimals(s.style.Size), style, s.svgInk(), html.EscapeString(s.text)), nil
	case picture:
		data, err := s.png()
		return fmt.Sprintf(`<image %s preserveAspectRatio="none" xlink:href="data:image/png;base64,%s"/>`, svgBox(s.box), base64.StdEncoding.EncodeToString(data)), err
	}
	end := map[kind]string{polygon: `z"`, line: `"`, curve: `" stroke-linejoin="round" stroke-linecap="round"`}[s.kind]
	return `<path d="` + svgSteps(s.points) + end + " " + s.svgInk() + "/>", nil
}

// svgSteps writes each point as a step from the last, which is half as long. The
// steps are between rounded points, so that errors do not add up.
func svgSteps(points []Point) string {
	var steps strings.Builder
	var last Point
	for i, p := range points {
		p = Point{math.Round(p.X/precision) * precision, math.Round(p.Y/precision) * precision}
		steps.WriteString(" " + decimals(p.X-last.X, p.Y-last.Y))
		if last = p; i%100 == 99 {
			steps.WriteByte('\n')
		}
	}
	return "m" + strings.NewReplacer(" -0.", "-.", " -", "-", " 0.", " .").Replace(steps.String())
}
