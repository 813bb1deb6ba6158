package report

import (
	"archive/zip"
	"bytes"
	"context"
	"embed"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strings"
	"text/template"
	"time"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
)

// A deck is a zip of XML parts (ECMA-376), which these templates write.
//
//go:embed parts/*.xml
var partFiles embed.FS

var parts = template.Must(template.New("").Funcs(template.FuncMap{
	"text": func(words string) string { return html.EscapeString(paint.Printable(words)) },
	"emu":  func(units float64) int { return int(math.Round(units * 914400 * pageInches / pageWidth)) },
	// A size is in hundredths of a point.
	"size":    func(units float64) int { return int(math.Round(units * 7200 * pageInches / pageWidth)) },
	"hex":     func(ink color.NRGBA) string { return fmt.Sprintf("%02X%02X%02X", ink.R, ink.G, ink.B) },
	"leading": leading,
	"plus":    func(a, b int) int { return a + b },
}).ParseFS(partFiles, "parts/*.xml"))

// deck is what the parts outside the slides say.
type deck struct {
	Label, Program, Made, Footer string
	Slides                       []slide
	Layouts                      []int
	Theme                        paint.Theme
	// The places and sizes of the master's placeholders.
	Page, Title, Body, Foot, Number, Cover, Subtitle paint.Rect
	TitleSize, CoverSize, BodySize, FooterSize       float64
}

// The slide layouts, as their parts are numbered.
const (
	coverLayout = iota + 1
	titleLayout
	bodyLayout
)

type slide struct {
	Number, Layout int
	Title, Footer  string
	// TitleSize is 0 for the layout's.
	TitleSize float64
	Pictures  []slidePicture
	Texts     []slideText
	Tables    []slideTable
}

type slidePicture struct {
	ID                int
	Box               paint.Rect
	File, Description string
	data              []byte
}

type slideText struct {
	ID         int
	Box        paint.Rect
	Body       bool
	Paragraphs []slideParagraph
}

type slideParagraph struct {
	Text  string
	Style paint.Style
	Above float64
	// Plate is a cell's.
	Plate color.NRGBA
}

type slideTable struct {
	ID              int
	Box             paint.Rect
	Widths, Heights []float64
	Across, Down    float64
	Rows            [][]slideParagraph
}

func (d *document) slide(ctx context.Context, i int) (slide, error) {
	p := d.pages[i]
	footer, simulated := d.margins()
	s := slide{Number: i + 1, Layout: titleLayout, Title: p.title, Footer: footer}
	id := 4 // the group, the title, the footer and the number come first
	next := func() int { id++; return id }
	for _, panel := range p.panels {
		picture, err := panel.picture(ctx)
		if err != nil {
			return s, err
		}
		picture.ID = next()
		picture.File = fmt.Sprintf("slide%d-%d.png", s.Number, picture.ID)
		s.Pictures = append(s.Pictures, picture)
	}
	for _, t := range append(simulated, p.texts...) {
		box := slideText{ID: next(), Box: t.box, Body: t.body}
		for _, p := range t.paragraphs {
			box.Paragraphs = append(box.Paragraphs, slideParagraph{Text: p.text, Style: p.style, Above: p.above})
		}
		if box.Paragraphs[0].Above = 0; t.body {
			s.Layout = bodyLayout
		}
		s.Texts = append(s.Texts, box)
	}
	for _, t := range p.tables {
		s.Tables = append(s.Tables, t.onSlide(next()))
	}
	usual := float64(titleSize)
	if p.cover {
		s.Layout, usual = coverLayout, coverSize
	}
	if _, style, _ := p.heading(); style.Size != usual {
		s.TitleSize = style.Size
	}
	return s, nil
}

func (p panel) picture(ctx context.Context) (slidePicture, error) {
	img := image.NewRGBA(image.Rect(0, 0, int(math.Round(density*p.box.W)), int(math.Round(density*p.box.H))))
	if err := p.figure.Draw(ctx, paint.New(img, density, theme)); err != nil {
		return slidePicture{}, err
	}
	var data bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, img)
	return slidePicture{Box: p.box, Description: p.figure.Caption(), data: data.Bytes()}, err
}

func (t table) onSlide(id int) slideTable {
	s := slideTable{ID: id, Box: paint.Rect{X: t.at.X, Y: t.at.Y, W: bodyBox.W, H: t.height()}, Widths: t.widths, Across: padAcross, Down: padDown}
	for row, cells := range t.rows {
		s.Heights, s.Rows = append(s.Heights, t.rowHeight(row)), append(s.Rows, make([]slideParagraph, len(cells)))
		for column, words := range cells {
			style, plate := t.cell(row, column)
			s.Rows[row][column] = slideParagraph{Text: words, Style: style, Plate: plate}
		}
	}
	return s
}

// archive writes a deck's parts, and keeps the first error.
type archive struct {
	*zip.Writer
	made time.Time
	err  error
}

func (a *archive) add(name string, method uint16, data []byte) {
	if a.err != nil {
		return
	}
	var w io.Writer
	if w, a.err = a.CreateHeader(&zip.FileHeader{Name: name, Method: method, Modified: a.made}); a.err == nil {
		_, a.err = w.Write(data)
	}
}

// fill adds a part that a template writes. The line breaks are the template's own, since
// no text has any, and are dropped.
func fill[T deck | slide](a *archive, name, part string, data T) {
	var xml strings.Builder
	if err := parts.ExecuteTemplate(&xml, part, data); err != nil {
		a.err = err
	}
	a.add(name, zip.Deflate, []byte(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`+"\n"+strings.NewReplacer("\r", "", "\n", "").Replace(xml.String())))
}

func (d *document) writeDeck(ctx context.Context, w io.Writer) error {
	footer, _ := d.margins()
	all := deck{
		Label: d.label, Program: figure.Program(), Made: d.made.UTC().Format(time.RFC3339), Footer: footer,
		Slides: make([]slide, len(d.pages)), Layouts: []int{coverLayout, titleLayout, bodyLayout}, Theme: theme,
		Page: paint.Rect{W: pageWidth, H: pageHeight}, Title: titleBox, Body: bodyBox, Foot: footerBox, Number: numberBox, Cover: coverBox, Subtitle: subtitleBox,
		TitleSize: titleSize, CoverSize: coverSize, BodySize: bodySize, FooterSize: footerSize,
	}
	err := d.eachPage(ctx, func(ctx context.Context, i int) (err error) {
		all.Slides[i], err = d.slide(ctx, i)
		return err
	})
	if err != nil {
		return err
	}
	a := &archive{Writer: zip.NewWriter(w), made: d.made}
	for _, part := range [][2]string{
		{"[Content_Types].xml", "types"}, {"_rels/.rels", "root links"}, {"docProps/core.xml", "core"}, {"docProps/app.xml", "app"},
		{"ppt/presentation.xml", "presentation"}, {"ppt/_rels/presentation.xml.rels", "presentation links"},
		{"ppt/presProps.xml", "properties"}, {"ppt/tableStyles.xml", "table styles"}, {"ppt/theme/theme1.xml", "theme"},
		{"ppt/slideMasters/slideMaster1.xml", "master"}, {"ppt/slideMasters/_rels/slideMaster1.xml.rels", "master links"},
	} {
		fill(a, part[0], part[1], all)
	}
	for _, n := range all.Layouts {
		fill(a, fmt.Sprintf("ppt/slideLayouts/slideLayout%d.xml", n), fmt.Sprint("layout ", n), all)
		fill(a, fmt.Sprintf("ppt/slideLayouts/_rels/slideLayout%d.xml.rels", n), "layout links", all)
	}
	for _, s := range all.Slides {
		fill(a, fmt.Sprintf("ppt/slides/slide%d.xml", s.Number), "slide", s)
		fill(a, fmt.Sprintf("ppt/slides/_rels/slide%d.xml.rels", s.Number), "slide links", s)
		for _, picture := range s.Pictures {
			a.add("ppt/media/"+picture.File, zip.Store, picture.data)
		}
	}
	if a.err != nil {
		return a.err
	}
	return a.Close()
}
