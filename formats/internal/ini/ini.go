// Package ini reads the text headers of recordings. They look like INI files,
// but hold repeated keys, free text and semicolons that are not comments.
package ini

import (
	"iter"
	"strings"

	"golang.org/x/text/width"

	"ictus/internal/fileio/text"
)

// File is decoded text with lines that end in \n.
type File string

// Lines yields a section's lines, trimmed, less blank ones and comments. Case
// and spaces in its name do not matter.
func (f File) Lines(section string) iter.Seq[string] {
	return func(yield func(string) bool) {
		inside := false
		for line := range strings.Lines(string(f)) {
			switch line = strings.TrimSpace(strings.ReplaceAll(line, "\u00a0", " ")); {
			case line == "" || line[0] == ';':
			case line[0] == '[' && line[len(line)-1] == ']':
				inside = strings.EqualFold(strings.ReplaceAll(line[1:len(line)-1], " ", ""), strings.ReplaceAll(section, " ", ""))
			case inside && !yield(line):
				return
			}
		}
	}
}

// Entries yields a section's keys and values in order.
func (f File) Entries(section string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		for line := range f.Lines(section) {
			if key, value, found := strings.Cut(line, "="); found && !yield(strings.TrimSpace(key), unquote(value)) {
				return
			}
		}
	}
}

// Get returns the first Value of a key in any case, or "".
func (f File) Get(section, key string) string {
	for k, value := range f.Entries(section) {
		if strings.EqualFold(k, key) {
			return Value(value)
		}
	}
	return ""
}

// Value cleans a setting or a name, but not free text, of what typing adds: a
// comment, quotes, and the wide letters of an East Asian keyboard.
func Value(written string) string {
	for _, comment := range []string{" # ", " ; "} {
		written, _, _ = strings.Cut(written, comment)
	}
	return unquote(width.Fold.String(written))
}

func unquote(value string) string {
	value = strings.TrimSpace(value)
	if n := len(value); n >= 2 && value[0] == '"' && strings.IndexByte(value[1:], '"') == n-2 {
		return value[1 : n-1]
	}
	return value
}

// Head returns the start of a text file in lower case, for recognizing it.
func Head(raw []byte) string {
	decoded, _ := text.File(raw)
	return strings.ToLower(strings.TrimSpace(decoded))
}
