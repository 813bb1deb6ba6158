package review

import (
	"unicode"
	"unicode/utf8"
)

// Sentence writes an error for the user. A first word that is a file's or a
// channel's name keeps its case.
func Sentence(err error) string {
	text := err.Error()
	for _, r := range text {
		if r == ' ' || r == ':' {
			break
		}
		if !unicode.IsLower(r) {
			return text
		}
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}
