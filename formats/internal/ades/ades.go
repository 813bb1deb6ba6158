package ades

import (
	"cmp"
	"strings"
	"time"

	"ictus/analysis/eeg"
	"ictus/formats/internal/frames"
	"ictus/formats/internal/header"
	"ictus/formats/internal/ini"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/text"
)

// Recognize reports whether a file that starts with these bytes is an .ades.
func Recognize(head []byte) bool {
	start := ini.Head(head)
	return strings.HasPrefix(start, "#ades") || strings.Contains(start, "\nsamplingrate") && strings.Contains(start, "\nnumberofsamples")
}

// description is what a header says.
type description struct {
	settings map[string]string // by key in lower case
	units    map[string]string // by type in capitals
	channels [][2]string       // name, and type in capitals
}

// Open reads an .ades file, and identifies its channels. A channel keeps its
// declared type, and one without is judged by its name.
func Open(path string) (eeg.Recording, error) {
	decoded, path, err := source.ReadText(path, 1)
	if err != nil {
		return nil, err
	}
	f, err := source.OpenMember(source.Beside(path, source.Stem(path)+".dat"), path, ".dat")
	if err != nil {
		return nil, err
	}
	d := parse(decoded)
	h := &eeg.Header{Format: "AnyWave", Files: []string{path, f.Path}, Start: d.start()}
	return frames.Open(f, h, func(l *frames.Layout) error {
		l.Number = frames.Float32
		l.Rate, _ = text.Number(d.settings["samplingrate"])
		if err := cmp.Or(header.CheckChannels(len(d.channels)), header.CheckRate(l.Rate)); err != nil {
			return err
		}
		d.addChannels(l, h)
		claimed, _ := text.Whole(d.settings["numberofsamples"])
		if err := l.CheckWidth(claimed, f.Size, ".dat"); err != nil {
			return err
		}
		l.Split(0, header.Length(h, claimed, f.Size/l.FrameBytes(), 1/l.Rate), nil)
		return l.Place(h)
	})
}

func parse(decoded string) description {
	d := description{settings: map[string]string{}, units: map[string]string{}}
	for line := range strings.Lines(decoded) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		key, value, _ := strings.Cut(line, "=")
		key, value = ini.Value(key), ini.Value(value)
		_, typed := eeg.ParseType(value)
		switch lower := strings.ToLower(key); {
		case typed:
			d.channels = append(d.channels, [2]string{key, strings.ToUpper(value)})
		case lower == "unit":
			kind, unit, _ := strings.Cut(value, ",")
			d.units[strings.ToUpper(strings.TrimSpace(kind))] = strings.TrimSpace(unit)
		case lower == "samplingrate", lower == "numberofsamples", lower == "date", lower == "time", lower == "layouts":
			d.settings[lower] = value
		default:
			d.channels = append(d.channels, [2]string{key, strings.ToUpper(value)})
		}
	}
	return d
}

func (d description) addChannels(l *frames.Layout, h *eeg.Header) {
	var unknown []string
	for _, c := range d.channels {
		kind, known := eeg.ParseType(c[1])
		if !known && c[1] != "" {
			kind, unknown = eeg.Other, append(unknown, c[0])
		}
		unit, given := d.units[cmp.Or(c[1], "EEG")]
		if !given && kind != eeg.Trigger && c[1] != "MEG" && c[1] != "GRAD" {
			unit = eeg.Microvolts
		}
		l.Add(h, eeg.Channel{Label: c[0], Type: kind, Unit: unit}, frames.Scale{Gain: 1})
	}
	if unknown != nil {
		header.Warn(h, "%d channels, from %s on, have an unknown type and are not taken for the brain's.", len(unknown), unknown[0])
	}
}

// start is the zero time unless the header gives a time and a date that can be
// read in one way only.
func (d description) start() time.Time {
	var found time.Time
	for _, layout := range []string{"2006-1-2", "2006/1/2", "2006.1.2", "2.1.2006", "2-1-2006", "2/1/2006", "1/2/2006"} {
		if start, err := time.Parse(layout+" 15:4:5", d.settings["date"]+" "+d.settings["time"]); err == nil {
			if !found.IsZero() && !found.Equal(start) {
				return time.Time{}
			}
			found = start
		}
	}
	return found
}
