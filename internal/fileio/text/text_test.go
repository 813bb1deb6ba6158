package text

import (
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

func TestOtherScriptsAreToldFromWesternText(t *testing.T) {
	for e, notes := range map[encoding.Encoding][]string{
		charmap.Windows1251: {"приступ"}, charmap.Windows1253: {"A1 κρίση"}, japanese.ShiftJIS: {"けいれん"}, simplifiedchinese.GBK: {"癫痫发作"},
		charmap.Windows1252: {"«\u00a0Été…\u00a0»", "créée, convulsão", "pää, þýðing", "…………", "50 µV ±½°"},
		unicode.UTF8:        {"приступ", "けいれん", "début"},
	} {
		for _, note := range notes {
			raw, err := e.NewEncoder().Bytes([]byte(note))
			if decoded := Field(raw); err != nil || Garbled(decoded) != (decoded != note) {
				t.Errorf("%q is read as %q, which is garbled: %v, %v", note, decoded, Garbled(decoded), err)
			}
		}
	}
}
