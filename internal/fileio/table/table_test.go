package table_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"ictus/internal/fileio/table"
)

func TestReadEveryEncodingSeparatorAndLineEnd(t *testing.T) {
	const want = "1:name/x/y 3:Hé’ 1/1,5/-2 4:B2/3/4 "
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, separator := range []string{"\t", ",", ";", "|", "  ", ", "} {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				content := strings.NewReplacer("_", separator, "/", end).Replace(`name_x_y/__/"Hé’ 1"_"1,5"_-2/B2_3_4_`)
				raw, _ := e.NewEncoder().String(content)
				rows, warnings, err := table.Read(strings.NewReader(raw))
				got := ""
				for _, row := range rows {
					got += fmt.Sprintf("%d:%s ", row.Line, strings.Join(row.Cells, "/"))
				}
				if err != nil || got != want || (warnings != nil) != (e == charmap.Windows1252) {
					t.Errorf("%v, %q: %s, %v", e, content, got, err)
				}
			}
		}
	}
}

func TestAStrayByteDoesNotSpoilUTF8(t *testing.T) {
	rows, _, err := table.Read(strings.NewReader("Hé’1,\xb5V"))
	if err != nil || fmt.Sprint(rows) != "[{1 [Hé’1 µV]}]" {
		t.Error(rows, err)
	}
}

func TestReadRefusals(t *testing.T) {
	for content, want := range map[string]string{
		strings.Repeat("a\n", 3e6):         "too many for a table",
		strings.Repeat(",", 17e6):          "too many for a table",
		"PK\x03\x04\x00":                   "workbook is damaged",
		"\xd0\xcf\x11\xe0\xa1\xb1":         "old Excel workbook",
		"\x01\x02\x03\x00\x05\x06\x07\x08": "not a text table",
		"a,b\nc,d\ne,f\ng,\"h\ni,j\nk,l\n": "line 4 opens a quotation mark",
	} {
		if _, _, err := table.Read(strings.NewReader(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNumber(t *testing.T) {
	for want, v := range map[string]float64{
		"n/a": math.NaN(), "0": math.Copysign(0, -1), "100": 100, "-0.25": -0.25, "1.234568e-09": 1.2345678e-9,
		"86400.000977": 86400 + 1.0/1024, "0.1": float64(float32(0.1)), "-Inf": math.Inf(-1),
	} {
		if got := table.Number(v); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestText(t *testing.T) {
	for text, want := range map[string]string{
		"A'1-A'2": "A'1-A'2", "=1+1": "'=1+1", "\t@x": "'@x", "- note": "'- note", "a\tb\nc": "a b c", `"=1"`: `'"=1"`, "": "",
	} {
		if got := table.Text(text); got != want || table.Text(got) != got {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func ExampleWrite() {
	rows := [][]string{{"A'1-A'2", table.Number(-1.5)}, {"=note", table.Number(math.NaN())}}
	if err := table.Write(os.Stdout, []string{"channel", "t"}, rows); err != nil {
		panic(err)
	}
	// Output:
	// channel	t
	// A'1-A'2	-1.5
	// '=note	n/a
}

func FuzzRead(f *testing.F) {
	f.Add("title\nname;x\n\"A;1\";1,5\n'=B;2\n")
	f.Add("\xff\xfea\x00\t\x00b\x00")
	f.Add("a b\n\"c d\" 1,5")
	f.Fuzz(func(t *testing.T, content string) { checkRows(t, []byte(content)) })
}

// checkRows holds any input to what Row promises.
func checkRows(t *testing.T, raw []byte) {
	rows, _, err := table.Read(bytes.NewReader(raw))
	for i, row := range rows {
		if err == nil && (row.Cell(len(row.Cells)-1) == "" || i > 0 && row.Line <= rows[i-1].Line) {
			t.Errorf("row %d is %v", i, row)
		}
	}
}
