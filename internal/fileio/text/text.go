// Package text decodes text and numbers as other programs and people write them, and
// words the lists in warnings.
package text

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Field decodes UTF-8, or else Windows-1252, which includes Latin-1. A stray
// byte does not spoil text that is mostly UTF-8.
func Field(raw []byte) string {
	if utf8.Valid(raw) {
		return string(raw)
	}
	var mixed strings.Builder
	balance := 0 // UTF-8 sequences less stray bytes
	for rest := raw; len(rest) > 0; {
		r, n := utf8.DecodeRune(rest)
		if n > 1 {
			balance++
		} else if r == utf8.RuneError {
			r = charmap.Windows1252.DecodeByte(rest[0])
			balance--
		}
		mixed.WriteRune(r)
		rest = rest[n:]
	}
	if balance > 0 {
		return mixed.String()
	}
	return decode(charmap.Windows1252, raw)
}

// Garbled reports whether decoded text seems to have been in a code page of another
// script, such as Cyrillic or Japanese. No Western word has four accented letters or
// signs in a row, of which three differ.
func Garbled(decoded string) bool {
	var run []rune
	for _, r := range decoded {
		if b, western := charmap.Windows1252.EncodeRune(r); r != utf8.RuneError && (!western || b < utf8.RuneSelf || r == '\u00a0') {
			run = run[:0]
		} else if run = append(run, r); len(run) >= 4 && len(slices.Compact(slices.Sorted(slices.Values(run[len(run)-4:])))) >= 3 {
			return true
		}
	}
	return false
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\x1a", "")

// File decodes a whole text file, which may also be UTF-16 or UTF-32. Lines
// end in \n, and byte-order marks are dropped. It reports whether the file was
// not Unicode, so that its code page had to be assumed.
func File(raw []byte) (decoded string, assumed bool) {
	var zeros [2]int
	for i, b := range raw {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(raw, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		decoded = decode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), raw)
	case starts("\xff\xfe"), starts("\xfe\xff"), zeros[1] > len(raw)/4:
		decoded = decode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), raw)
	case zeros[0] > len(raw)/4:
		decoded = decode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), raw)
	default:
		decoded, assumed = Field(bytes.TrimPrefix(raw, []byte("\ufeff"))), !utf8.Valid(raw)
	}
	return strings.TrimRight(lineEnds.Replace(decoded), "\x00"), assumed
}

// Binary reports whether the NULs in a decoded file are too many to be damage to
// some lines of a text: the first line has one, or most lines do.
func Binary(decoded string) bool {
	lines, damaged := 0, 0
	for line := range strings.Lines(decoded) {
		if strings.ContainsRune(line, 0) {
			damaged++
		}
		lines++
		if lines == 1 && damaged == 1 {
			return true
		}
	}
	return 2*damaged > lines
}

func decode(e encoding.Encoding, raw []byte) string {
	decoded, _ := e.NewDecoder().Bytes(raw) // these decoders substitute U+FFFD and never fail
	return string(decoded)
}

var numberSigns = strings.NewReplacer(",", ".", "−", "-", "–", "-")

// Number reads a finite decimal number with a point or a comma as its decimal
// mark, and no thousands separator.
func Number(field string) (value float64, ok bool) {
	field = numberSigns.Replace(strings.TrimSpace(field))
	value, err := strconv.ParseFloat(field, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) || strings.ContainsAny(field, "xX_") {
		return 0, false
	}
	return value, true
}

// Whole is Number for a whole number, and gives 0 for anything else.
func Whole(field string) (value int64, ok bool) {
	if v, ok := Number(field); ok && v == math.Trunc(v) && math.Abs(v) < 1<<53 {
		return int64(v), true
	}
	return 0, false
}

// Padded decodes a field of fixed width, padded with spaces or NULs.
func Padded(raw []byte) string {
	raw, _, _ = bytes.Cut(bytes.TrimLeft(raw, "\x00"), []byte{0})
	return strings.TrimSpace(Field(raw))
}

// List joins the first six items, and counts the others.
func List(items []string) string {
	const shown = 6
	if len(items) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
	}
	return strings.Join(items, ", ")
}
