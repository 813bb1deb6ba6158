package phrase

import (
	"fmt"
	"strings"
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
	return Capital(text)
}

// List writes some names, and counts the rest.
func List(names []string) string { return ListUpTo(12, names) }

// Few is List where there is little room.
func Few(names []string) string { return ListUpTo(3, names) }

// ListUpTo writes so many items at most, the count being one.
func ListUpTo(most int, names []string) string {
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names, ", ")
}

// Count writes a number with its noun, in the plural where it needs that.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Capital starts some words with a capital.
func Capital(words string) string {
	first, size := utf8.DecodeRuneInString(words)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + words[size:]
}

// If chooses between two wordings.
func If(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
