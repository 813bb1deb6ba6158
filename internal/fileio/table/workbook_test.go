package table_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"ictus/internal/fileio/table"
	"ictus/internal/fixture"
)

// archive packs names and contents, given in turn.
func archive(tb testing.TB, method uint16, parts ...string) []byte {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for i := 0; i < len(parts); i += 2 {
		w, err := z.CreateHeader(&zip.FileHeader{Name: parts[i], Method: method})
		fixture.Check(tb, err)
		_, err = io.WriteString(w, parts[i+1])
		fixture.Check(tb, err)
	}
	fixture.Check(tb, z.Close())
	return b.Bytes()
}

// byHand is the least workbook with these rows, shared texts and styles.
func byHand(tb testing.TB, method uint16, rows, texts, styles string) []byte {
	const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	const space = ` xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="` + relations + `">`
	link := func(kind, target string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" Type="` + relations + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	return archive(tb, method, "_rels/.rels", link("officeDocument", "xl/workbook.xml"), "xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml", "<workbook"+space+`<sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/worksheets/sheet1.xml", "<worksheet"+space+"<sheetData>"+rows+"</sheetData></worksheet>",
		"xl/sharedStrings.xml", "<sst"+space+texts+"</sst>", "xl/styles.xml", "<styleSheet"+space+styles+"</styleSheet>")
}

const (
	someRows   = `<row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2" s="1"><v>0.5</v></c></row><row r="4"><c t="inlineStr"><is><t>x</t></is></c><c><f>1/8</f><v>0.125</v></c></row>`
	someTexts  = `<si><r><t>A'</t></r><r><t>1</t></r></si>`
	someStyles = `<numFmts><numFmt numFmtId="164" formatCode="[$-F400]h:mm:ss"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs>`
)

func TestWorkbookWrittenByHand(t *testing.T) {
	rows, warnings, err := table.Read(bytes.NewReader(byHand(t, zip.Deflate, someRows, someTexts, someStyles)))
	if fmt.Sprint(rows) != "[{2 [ A'1 12:00:00]} {4 [x 0.125]}]" || warnings != nil || err != nil {
		t.Error(rows, warnings, err)
	}
}

func TestWorkbookKeepsDigitsAndTimes(t *testing.T) {
	f := excelize.NewFile()
	fixture.Check(t, f.SetCellValue("Sheet1", "B2", "A cover page"))
	for _, name := range []string{"Hidden", "Marks"} {
		_, err := f.NewSheet(name)
		fixture.Check(t, err)
		fixture.Check(t, f.SetSheetRow(name, "A1", &[]string{name, "value"}))
		fixture.Check(t, f.SetSheetRow(name, "A2", &[]string{"=text", "1:2"}))
	}
	fixture.Check(t, f.SetSheetVisible("Hidden", false))
	want := "[{1 [Marks value]} {2 [=text 1:2]}"
	for i, c := range []struct {
		format string
		value  float64
		read   string
	}{
		{"0.0", -38.23672219406411, "-38.23672219406411"}, {`#,##0 "ms";[Red]0`, 1250.5, "1250.5"}, {"0.00E+00", 0.125, "0.125"}, {"General", 0.5, "0.5"},
		{"mm:ss.0", 125.0625 / 86400, "0:02:05.0625"}, {"[h]:mm:ss", 90010.0 / 86400, "25:00:10"}, {"h:mm", 7500.0 / 86400, "2:05"},
		{"d-mmm", 43952, "5/1/20 00:00"},
	} {
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &c.format})
		fixture.Check(t, err)
		cell := fmt.Sprint("A", i+3)
		fixture.Check(t, f.SetCellDefault("Marks", cell, fmt.Sprint(c.value)))
		fixture.Check(t, f.SetCellStyle("Marks", cell, cell, style))
		want += fmt.Sprintf(" {%d [%s]}", i+3, c.read)
	}
	b, err := f.WriteToBuffer()
	fixture.Check(t, err)
	if rows, warnings, err := table.Read(b); fmt.Sprint(rows) != want+"]" || !strings.Contains(fmt.Sprint(warnings), `Only "Marks"`) {
		t.Error(rows, warnings, err)
	}
}

func TestWorkbookRefusals(t *testing.T) {
	whole := byHand(t, zip.Store, someRows, someTexts, "")
	for _, c := range []struct {
		raw  []byte
		want string
	}{
		{archive(t, zip.Store, "mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ".ods"},
		{archive(t, zip.Store, "contacts.tsv", "name"), "no .xlsx workbook"},
		{whole[:len(whole)/2], "damaged"},
		{bytes.Replace(whole, []byte("0.125"), []byte("9.125"), 1), "damaged"},
		{byHand(t, zip.Store, someRows+"<row><c>", someTexts, ""), "damaged"},
		{archive(t, zip.Deflate, "xl/workbook.xml", strings.Repeat(" ", 65<<20)), "too large"},
		{byHand(t, zip.Deflate, strings.Repeat("<row/>", 1<<20), "", ""), "too large"},
		{byHand(t, zip.Deflate, strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 5000), "", ""), "too large"},
		{byHand(t, zip.Deflate, "<row>"+strings.Repeat(`<c t="s"><v>0</v></c>`, 9000), "<si><t>"+strings.Repeat("x", 1<<20)+"</t></si>", ""), "damaged"},
		{byHand(t, zip.Deflate, "<row>"+strings.Repeat(`<c t="s"><v>0</v></c>`, 9000)+"</row>", "<si><t>"+strings.Repeat("x", 1<<20)+"</t></si>", ""), "too large"},
	} {
		_, _, err := table.Read(bytes.NewReader(c.raw))
		fixture.Refused(t, err, c.want)
	}
}

// FuzzWorkbook varies the parts, since a change to the archive only fails its checksum.
func FuzzWorkbook(f *testing.F) {
	f.Add(someRows, someTexts, someStyles)
	f.Fuzz(func(t *testing.T, rows, texts, styles string) {
		checkRows(t, byHand(t, zip.Store, rows, texts, styles))
	})
}
