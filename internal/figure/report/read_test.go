package report_test

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"path"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"ictus/internal/fixture"
)

// read is a report as it is read back, without the code that wrote it.
type read struct {
	pages []readPage
	// raw is every byte of the file, unpacked, with its 16-bit text also as UTF-8.
	raw string
}

type readPage struct {
	// title and tables are known in a deck only.
	title, text      string
	pictures, tables int
}

func (r read) text() (text string) {
	for _, p := range r.pages {
		text += p.text + "\n"
	}
	return text
}

// page returns the first page after the cover that holds some words.
func (r read) page(t *testing.T, words string) readPage {
	t.Helper()
	for _, p := range r.pages[1:] {
		if strings.Contains(p.text, words) {
			return p
		}
	}
	t.Fatalf("no page says %q", words)
	return readPage{}
}

var (
	pdfString = regexp.MustCompile(`(?s)(?:Td|/Title|/Creator) \(((?:[^\\)]|\\.)*)\)`)
	pdfEscape = strings.NewReplacer(`\\`, `\`, `\(`, "(", `\)`, ")", `\r`, "\r")
)

// pdfStrings decodes the UTF-16 strings in part of a PDF.
func pdfStrings(data []byte) string {
	var lines []string
	for _, match := range pdfString.FindAllSubmatch(latin(data), -1) {
		var units []uint16
		for pair := []rune(pdfEscape.Replace(string(match[1]))); len(pair) > 1; pair = pair[2:] {
			units = append(units, uint16(pair[0]<<8|pair[1]))
		}
		lines = append(lines, string(utf16.Decode(units)))
	}
	return strings.Join(lines, " ")
}

// latin gives each byte a character of its own, as regular expressions need.
func latin(data []byte) []byte {
	var text bytes.Buffer
	for _, b := range data {
		text.WriteRune(rune(b))
	}
	return text.Bytes()
}

func readPDF(t *testing.T, name string) (r read) {
	t.Helper()
	rest := fixture.Contents(t, name)
	for {
		head, body, found := bytes.Cut(rest, []byte("\nstream\n"))
		if r.raw += string(head) + pdfStrings(head); !found {
			return r
		}
		body, rest, _ = bytes.Cut(body, []byte("\nendstream"))
		if unpacked, err := zlib.NewReader(bytes.NewReader(body)); err == nil && bytes.Contains(head, []byte("/Type /Page\n")) {
			content, err := io.ReadAll(unpacked)
			fixture.Check(t, err)
			r.pages = append(r.pages, readPage{text: pdfStrings(content), pictures: bytes.Count(content, []byte(" Do Q"))})
			r.raw += r.pages[len(r.pages)-1].text
		}
	}
}

// readDeck also checks that every part is well formed, has a type and links to parts
// that exist.
func readDeck(t *testing.T, name string) (r read) {
	t.Helper()
	archive, err := zip.OpenReader(name)
	fixture.Check(t, err)
	defer archive.Close()
	parts := map[string][]byte{}
	for _, f := range archive.File {
		file, err := f.Open()
		fixture.Check(t, err)
		parts[f.Name], err = io.ReadAll(file)
		fixture.Check(t, errors.Join(err, file.Close()))
	}
	for name, data := range parts {
		if r.raw += name; path.Ext(name) == ".png" {
			_, err := png.DecodeConfig(bytes.NewReader(data))
			fixture.Check(t, err)
			continue
		}
		var links struct {
			Links []struct {
				Target string `xml:",attr"`
			} `xml:"Relationship"`
		}
		r.raw += string(data)
		fixture.Check(t, xml.Unmarshal(data, &links))
		for _, link := range links.Links {
			if parts[path.Join(path.Dir(name), "..", link.Target)] == nil {
				t.Errorf("%s links to %s, which is missing", name, link.Target)
			}
		}
		if types := parts["[Content_Types].xml"]; path.Ext(name) == ".xml" && name[0] != '[' && !bytes.Contains(types, []byte(`"/`+name+`"`)) {
			t.Errorf("%s has no type", name)
		}
	}
	if !bytes.Contains(parts["ppt/presentation.xml"], []byte(`cx="12192000" cy="6858000"`)) {
		t.Error("the slides are not 16:9")
	}
	for n := 1; parts[fmt.Sprintf("ppt/slides/slide%d.xml", n)] != nil; n++ {
		r.pages = append(r.pages, readSlide(t, parts[fmt.Sprintf("ppt/slides/slide%d.xml", n)]))
	}
	return r
}

func readSlide(t *testing.T, data []byte) readPage {
	t.Helper()
	var slide struct {
		Shapes []struct {
			Holder struct {
				Type string `xml:"type,attr"`
			} `xml:"nvSpPr>nvPr>ph"`
			Texts []string `xml:"txBody>p>r>t"`
		} `xml:"cSld>spTree>sp"`
		Pictures []struct{} `xml:"cSld>spTree>pic"`
		Tables   []struct {
			Cells []string `xml:"tr>tc>txBody>p>r>t"`
		} `xml:"cSld>spTree>graphicFrame>graphic>graphicData>tbl"`
	}
	fixture.Check(t, xml.Unmarshal(data, &slide))
	p := readPage{pictures: len(slide.Pictures), tables: len(slide.Tables)}
	for _, shape := range slide.Shapes {
		if p.text += strings.Join(shape.Texts, " ") + " "; shape.Holder.Type == "title" || shape.Holder.Type == "ctrTitle" {
			p.title = shape.Texts[0]
		}
	}
	for _, table := range slide.Tables {
		p.text += strings.Join(table.Cells, " ") + " "
	}
	if p.title == "" {
		t.Errorf("a slide has no title: %.100s", p.text)
	}
	return p
}
