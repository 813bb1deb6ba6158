package bids

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"

	"ictus/formats/internal/bidspath"
	"ictus/internal/fileio/text"
)

// Run is one recording with its side files.
type Run struct {
	// Label is the name without subject and suffix, such as "ses-1 task-ictal run-01".
	Label string
	// Path is the recording. Channels and Events are its tables, or empty.
	Path, Channels, Events string
	// Mains is the PowerLineFrequency in Hz, or 0 where none is given.
	Mains float64
}

// SideFiles finds the side files of one recording. A BIDS name inherits them
// from the folders above. Any other, such as x.edf, has x_channels.tsv and
// x_events.tsv beside it.
func SideFiles(recording string) Run {
	absolute, err := filepath.Abs(recording)
	if err != nil {
		absolute = recording
	}
	run := newFinder().run(bidspath.Parse(absolute))
	run.Path = recording
	return run
}

// finder looks through a dataset, and lists each folder once.
type finder struct{ bidspath.Folders }

func newFinder() finder { return finder{bidspath.Folders{}} }

func namesSignals(f bidspath.File) bool {
	return f.Entities["sub"] != "" && among(f.Suffix, "ieeg eeg")
}

func (known finder) run(f bidspath.File) Run {
	stem := strings.TrimSuffix(f.Path, filepath.Ext(f.Path))
	run := Run{Label: filepath.Base(stem), Path: f.Path}
	if !namesSignals(f) {
		beside := func(name string) string {
			if _, err := os.Lstat(stem + name); err != nil {
				return ""
			}
			return stem + name
		}
		run.Channels, run.Events = beside("_channels.tsv"), beside("_events.tsv")
		return run
	}
	parts := strings.Split(run.Label, "_")
	run.Label = cmp.Or(strings.Join(parts[1:max(1, len(parts)-1)], " "), f.Suffix)
	run.Channels, run.Events = cmp.Or(known.Inherited(f, "channels", "tsv")...), cmp.Or(known.Inherited(f, "events", "tsv")...)
	for _, path := range known.Inherited(f, f.Suffix, "json") {
		if hz, stated := parseMains(readSmall(path)); stated {
			run.Mains = hz
			break
		}
	}
	return run
}

// parseMains gives 0 for "n/a", and for a frequency that no mains has.
func parseMains(raw []byte) (hz float64, stated bool) {
	var side struct{ PowerLineFrequency json.RawMessage }
	content, _ := text.File(raw)
	if json.Unmarshal([]byte(content), &side) != nil || side.PowerLineFrequency == nil {
		return 0, false
	}
	if hz, _ = text.Number(strings.Trim(string(side.PowerLineFrequency), `" Hz`)); hz != 50 && hz != 60 {
		hz = 0
	}
	return hz, true
}
