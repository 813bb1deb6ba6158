package anywave

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

const maxBytes = 64 << 20

var errNotText = errors.New("this is not a text file: choose the file that AnyWave saved")

// read decodes a text file for a parser, and names the file in any error. It reports
// whether the code page had to be assumed.
func read[T any](path, what string, parse func(content string) ([]T, error)) (items []T, assumed bool, err error) {
	content, assumed, err := load(path)
	if err == nil {
		items, err = parse(content)
	}
	if err != nil {
		return nil, false, fmt.Errorf("cannot read %s from %s: %w", what, filepath.Base(path), err)
	}
	return items, assumed, nil
}

func load(path string) (content string, assumed bool, err error) {
	// An empty file is how a list of no bad channels is saved.
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() == 0 {
		return "", false, nil
	}
	f, err := source.Open(path)
	if err != nil {
		return "", false, err
	}
	defer f.Close()
	if f.Size > maxBytes {
		return "", false, errors.New("the file is over 64 MB, too large for a side file: check that it is the right one")
	}
	raw, err := f.Bytes(0, f.Size)
	if err != nil {
		return "", false, err
	}
	content, assumed = text.File(raw)
	if text.Binary(content) {
		return "", false, errNotText
	}
	return content, assumed, nil
}

// oneLine keeps a user's text from breaking a line or a field.
func oneLine(s string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s))
}

// unquote trims a field, and undoes the quoting of a spreadsheet.
func unquote(field string) string {
	field = strings.TrimSpace(field)
	if len(field) > 1 && field[0] == '"' && field[len(field)-1] == '"' {
		return strings.TrimSpace(strings.ReplaceAll(field[1:len(field)-1], `""`, `"`))
	}
	return field
}

func writeLines(w io.Writer, lines []string) error {
	_, err := io.WriteString(w, strings.Join(append(lines, ""), "\n"))
	return err
}
