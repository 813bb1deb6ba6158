package anywave

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"ictus/formats/internal/header"
)

// ReadBad reads a .bad file: the names of bad channels, one a line. Each is
// returned once, and an empty file has none.
func ReadBad(path string) ([]string, error) {
	names, _, err := read(path, "bad channels", parseBad)
	return names, err
}

func parseBad(content string) (names []string, err error) {
	const longestName = 80
	seen, n := map[string]bool{}, 0
	for line := range strings.Lines(content) {
		n++
		switch name := unquote(strings.TrimRight(line, ",;\t\n ")); {
		case name == "", seen[name], strings.HasPrefix(name, "//"), strings.HasPrefix(name, "# "):
		case strings.ContainsRune(name, 0):
			return nil, errNotText
		case strings.ContainsAny(name, "\t,;<"), utf8.RuneCountInString(name) > longestName:
			return nil, fmt.Errorf("line %d is not a channel's name: write one name a line, and nothing else", n)
		case len(names) == header.MaxChannels:
			return nil, errors.New("it names more channels than the limit of 1,024: check that it is the right file")
		default:
			seen[name], names = true, append(names, name)
		}
	}
	return names, nil
}

// WriteBad writes a .bad file. AnyWave knows channels by the recording's own labels.
func WriteBad(w io.Writer, names []string) error {
	var lines []string
	for _, name := range names {
		if name = oneLine(name); name != "" {
			lines = append(lines, name)
		}
	}
	return writeLines(w, lines)
}
