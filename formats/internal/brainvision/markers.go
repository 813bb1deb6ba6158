package brainvision

import (
	"cmp"
	"math"
	"strings"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/ini"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

type marker struct {
	frame, length int64
	text          string
	// channel counts from 1, and is 0 for all.
	channel  int64
	artefact bool
}

// readMarkers places the segments that the markers declare, and then the others.
func (p *parser) readMarkers(offset, count int64) error {
	var markers []marker
	var restarts []frames.Restart
	var epoch time.Time
	entries, total, unreadable := p.markerFile().Entries("Marker Infos"), 0, 0
	for range entries {
		total++
	}
	if total > header.MaxAnnotations {
		return header.ErrAnnotations
	}
	for _, entry := range entries {
		f := split(entry, 6)
		position, ok := text.Whole(f[2]) // counts from 1
		switch kind, description := f[0], f[1]; {
		case !ok:
			unreadable++
		case strings.EqualFold(kind, "New Segment"):
			restart := frames.Restart{Frame: max(0, position-1), At: math.NaN()}
			if date, ok := parseDate(f[5]); ok {
				if epoch.IsZero() {
					epoch = date
				}
				restart.At = date.Sub(epoch).Seconds()
			}
			restarts = append(restarts, restart)
		default:
			m := marker{frame: position - 1, text: cmp.Or(description, kind)}
			if kind != "" && description != "" && !strings.EqualFold(kind, "Comment") {
				m.text = kind + "/" + description
			}
			if length, _ := text.Whole(f[3]); length > 1 { // an instant is written as 1
				m.length = length
			}
			m.channel, _ = text.Whole(f[4])
			m.artefact = strings.EqualFold(kind, "Bad Interval")
			markers = append(markers, m)
		}
	}
	if unreadable > 0 {
		header.Warn(p.h, "%d markers have no readable position and are left out.", unreadable)
	}
	if first := p.Split(offset, count, restarts); !math.IsNaN(first) {
		p.h.Start = epoch.Add(time.Duration(math.Round(first * 1e9)))
	}
	if err := p.Place(p.h); err != nil {
		return err
	}
	for _, m := range markers {
		if err := p.addMarker(m); err != nil {
			return err
		}
	}
	return nil
}

// addMarker adds an annotation, and for a bad interval an artefact too.
func (p *parser) addMarker(m marker) error {
	onset, duration := p.Span(float64(m.frame), float64(m.length))
	var channels []string
	if m.channel >= 1 && m.channel <= int64(len(p.h.Channels)) {
		channels = []string{p.h.Channels[m.channel-1].Label}
		m.text += " (" + channels[0] + ")"
	}
	if m.artefact && duration > 0 {
		p.h.Artefacts = append(p.h.Artefacts, eeg.Event{Onset: onset, Duration: duration, Text: "artefact", Channels: channels})
	}
	return header.Annotate(p.h, onset, duration, m.text)
}

func (p *parser) markerFile() ini.File {
	const lost = "so the recording's markers, start time and any gaps are unknown"
	path := p.member("MarkerFile", ".vmrk")
	if path == "" {
		if p.Get(common, "MarkerFile") != "" {
			header.Warn(p.h, "The .vmrk file is missing, %s: copy it into the same folder.", lost)
		}
		return ""
	}
	decoded, _, err := source.ReadText(path, 128)
	if err != nil {
		header.Warn(p.h, "The .vmrk file cannot be read, %s: %v.", lost, err)
	} else if !strings.Contains(strings.ToLower(decoded), "[marker") {
		header.Warn(p.h, "The .vmrk file has no list of markers, %s: copy or export it again.", lost)
	}
	return ini.File(decoded)
}

// parseDate reads YYYYMMDDhhmmssuuuuuu.
func parseDate(written string) (time.Time, bool) {
	if len(written) > 14 {
		written = written[:14] + "." + written[14:]
	}
	date, err := time.Parse("20060102150405", written)
	return date, err == nil && date.Year() > 1
}
