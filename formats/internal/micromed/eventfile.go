package micromed

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"ictus/formats/internal/header"
	"ictus/formats/internal/source"
)

// fileEvent is an event of an .EVT file. Who made it is not read.
type fileEvent struct {
	Begin, End, Text, ExtraText string
	Definition                  string `xml:"EventDefinitionGuid"`
}

// eventFile is what an .EVT file holds.
type eventFile struct {
	events []fileEvent
	// kinds gives the name of each kind of event, by its identifier in lower case.
	kinds map[string]string
}

// readEventFile adds the events that newer systems keep in an XML file beside the
// recording. One that is damaged costs only a warning.
func (p *parser) readEventFile() error {
	path := cmp.Or(source.Beside(p.file.Path, source.Stem(p.file.Path)+".EVT"), source.Beside(p.file.Path, filepath.Base(p.file.Path)+".EVT"))
	if path == "" {
		return nil
	}
	p.h.Files = append(p.h.Files, path)
	content, _, err := source.ReadText(path, 128)
	if err != nil {
		header.Warn(p.h, "The .EVT file with the recording's events cannot be read: %v.", err)
		return nil
	}
	file, err := parseEventFile(content)
	if err != nil {
		header.Warn(p.h, "The .EVT file is damaged, or is not Micromed's, so its events after the first %d are left out.", len(file.events))
	}
	if p.h.Start.IsZero() && len(file.events) > 0 {
		header.Warn(p.h, "The recording's date was removed, so the events of the .EVT file cannot be placed and are left out.")
		return nil
	}
	return p.addEvents(file)
}

// addEvents places events by their clock times, which count the gaps as the timeline does.
func (p *parser) addEvents(file eventFile) error {
	unreadable, outside, universal := 0, 0, false
	for _, e := range file.events {
		begin, ok := parseClock(e.Begin)
		if !ok {
			unreadable++
			continue
		}
		onset, duration := begin.Sub(p.h.Start).Seconds(), 0.0
		if end, ok := parseClock(e.End); ok {
			duration = min(max(0, end.Sub(begin).Seconds()), header.MaxDuration)
		}
		if onset+duration < 0 || onset > p.h.Duration() {
			outside++
			continue
		}
		universal = universal || strings.HasSuffix(strings.TrimSpace(e.Begin), "Z")
		if err := header.Annotate(p.h, onset, duration, file.words(e)); err != nil {
			return err
		}
	}
	if unreadable > 0 {
		header.Warn(p.h, "Events of the .EVT file that have no readable time are left out: %d of %d.", unreadable, len(file.events))
	}
	if outside > 0 {
		header.Warn(p.h, "Events of the .EVT file that lie outside the recording are left out: %d of %d. "+
			"The recording may have been cut, or its date changed.", outside, len(file.events))
	}
	if universal {
		header.Warn(p.h, "The .EVT file marks its times as UTC, and the recording has no time zone. "+
			"Both are taken to be on one clock: check an event against the signal.")
	}
	return nil
}

// words returns an event's text on one line, or else the name of its kind.
func (file eventFile) words(e fileEvent) string {
	oneLine := func(s string) string { return strings.Join(strings.Fields(s), " ") }
	kind := file.kinds[strings.ToLower(strings.TrimSpace(e.Definition))]
	parts := []string{cmp.Or(oneLine(e.Text), oneLine(kind), "Event")}
	if extra := oneLine(e.ExtraText); extra != "" {
		parts = append(parts, extra)
	}
	return strings.Join(slices.Compact(parts), ": ")
}

var timeZone = regexp.MustCompile(`(Z|[+-]\d\d:\d\d)$`)

// parseClock reads a time as the wall clock showed it, as the recording's start is.
func parseClock(written string) (time.Time, bool) {
	written = timeZone.ReplaceAllString(strings.TrimSpace(written), "")
	clock, err := time.Parse("2006-01-02T15:04:05", strings.Replace(written, " ", "T", 1))
	return clock, err == nil
}

// parseEventFile also returns the events that precede an error.
func parseEventFile(content string) (eventFile, error) {
	file, recognized := eventFile{kinds: map[string]string{}}, false
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.Strict = false
	// The text is already decoded, whatever encoding it declares.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && recognized {
			return file, nil
		}
		if err != nil {
			return file, err
		}
		switch start, _ := token.(xml.StartElement); start.Name.Local {
		case "EventFile":
			recognized = true
		case "Definition":
			var kind struct {
				Name string `xml:"Name,attr"`
				ID   string `xml:"Guid"`
			}
			if err := decoder.DecodeElement(&kind, &start); err != nil {
				return file, err
			}
			file.kinds[strings.ToLower(strings.TrimSpace(kind.ID))] = kind.Name
		case "Event":
			var e fileEvent
			if err := decoder.DecodeElement(&e, &start); err != nil {
				return file, err
			}
			file.events = append(file.events, e)
		}
	}
}
