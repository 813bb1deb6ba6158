package anywave

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ictus/analysis/eeg"
	"ictus/formats/internal/header"
	"ictus/internal/fileio/text"
)

const markerHeader = "// AnyWave Marker File"

var colour = regexp.MustCompile(`^#[[:xdigit:]]{6}$`)

// ReadMarkers reads a .mrk file, in its order. A marker's value stands in for
// its label where that is empty, and is otherwise dropped, as is its colour.
// A line that cannot be read is left out. The warnings are for the user.
//
// The times are as written. AnyWave counts stored samples, so they skip a recording's gaps.
func ReadMarkers(path string) (events []eeg.Event, warnings []string, err error) {
	var lost header.LostLines
	events, assumed, err := read(path, "markers", func(content string) ([]eeg.Event, error) { return parseMarkers(content, &lost) })
	if err != nil {
		return nil, nil, err
	}
	if assumed {
		warnings = []string{"The markers are not in Unicode and are read as Western European. If letters look wrong, save the file as UTF-8."}
	}
	return events, append(warnings, lost.Warnings()...), nil
}

func parseMarkers(content string, lost *header.LostLines) (events []eeg.Event, err error) {
	if content == "" {
		return nil, errors.New("the file is empty: save the markers again")
	}
	n := 0
	for line := range strings.Lines(content) {
		n++
		bare := strings.TrimSpace(line)
		if bare == "" || strings.HasPrefix(strings.TrimPrefix(bare, `"`), "//") && strings.Count(bare, "\t") < 2 {
			continue
		}
		if len(events) == header.MaxAnnotations {
			return nil, errors.New("it has more markers than the limit of 1,000,000: keep those of a shorter stretch")
		}
		if len(line) > 1<<20 {
			return nil, fmt.Errorf("line %d is too long for a marker: check that this is the right file", n)
		}
		e, err := parseMarker(strings.Split(line, "\t"))
		if err != nil {
			lost.Add(n, fmt.Errorf("line %d %w", n, err))
			continue
		}
		events = append(events, e)
	}
	if events == nil {
		return nil, lost.First
	}
	return events, nil
}

func parseMarker(fields []string) (e eeg.Event, err error) {
	if slices.ContainsFunc(fields, func(field string) bool { return strings.ContainsRune(field, 0) }) {
		return e, errors.New("is damaged, and holds a NUL character: type it again")
	}
	if len(fields) < 4 {
		return e, errors.New("is not an AnyWave marker: it needs label, value, onset and duration, separated by tabs")
	}
	var numbers [3]float64
	for i, name := range []string{"value", "onset", "duration"} {
		field, ok := unquote(fields[i+1]), false
		if numbers[i], ok = text.Number(field); !ok && (field != "" || name == "onset") {
			return e, fmt.Errorf("has %.30q for the %s, which is not a number: correct it", field, name)
		}
	}
	e = eeg.Event{Text: unquote(fields[0]), Onset: numbers[1], Duration: numbers[2]}
	if !header.Possible(e) {
		return e, errors.New("has a negative duration, or a time over the limit of 31 days: give seconds from the start of the recording")
	}
	if e.Text == "" && numbers[0] != -1 {
		e.Text = unquote(fields[1])
	}
	for _, field := range fields[4:] {
		for name := range strings.SplitSeq(unquote(field), ",") {
			if name = strings.TrimSpace(name); name != "" && !colour.MatchString(name) {
				e.Channels = append(e.Channels, name)
			}
		}
	}
	return e, nil
}

// WriteMarkers writes a .mrk file. Times keep every digit, and tabs and line
// ends in a text become spaces.
func WriteMarkers(w io.Writer, events []eeg.Event) error {
	lines := []string{markerHeader}
	for _, e := range events {
		if err := header.CheckEvent(e); err != nil {
			return err
		}
		fields := []string{quote(oneLine(e.Text)), "-1", strconv.FormatFloat(e.Onset, 'f', -1, 64), strconv.FormatFloat(e.Duration, 'f', -1, 64)}
		if len(e.Channels) > 0 {
			fields = append(fields, quote(oneLine(strings.Join(e.Channels, ","))))
		}
		lines = append(lines, strings.Join(fields, "\t"))
	}
	return writeLines(w, lines)
}

// quote protects only a text that unquote would change.
func quote(field string) string {
	if unquote(field) == field {
		return field
	}
	return `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
}
