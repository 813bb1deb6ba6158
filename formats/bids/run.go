package bids

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ictus/internal/formats/text"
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
	run := folders{}.run(parseName(absolute))
	run.Path = recording
	return run
}

func (f file) namesSignals() bool { return f.entities["sub"] != "" && among(f.suffix, "ieeg eeg") }

func (known folders) run(f file) Run {
	stem := strings.TrimSuffix(f.path, filepath.Ext(f.path))
	run := Run{Label: filepath.Base(stem), Path: f.path}
	if !f.namesSignals() {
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
	run.Label = cmp.Or(strings.Join(parts[1:max(1, len(parts)-1)], " "), f.suffix)
	run.Channels, run.Events = cmp.Or(known.inherited(f, "channels", "tsv")...), cmp.Or(known.inherited(f, "events", "tsv")...)
	for _, path := range known.inherited(f, f.suffix, "json") {
		if hz, stated := parseMains(readSmall(path)); stated {
			run.Mains = hz
			break
		}
	}
	return run
}

// inherited returns the side files that apply to a recording: the nearest
// first, and in one folder the most specific.
func (known folders) inherited(recording file, suffix, extension string) (paths []string) {
	chain := lineage(filepath.Dir(recording.path))
	for _, dir := range chain {
		found := slices.DeleteFunc(slices.Clone(known.list(dir)), func(f file) bool {
			// Outside a dataset, a plain events.tsv may be anyone's.
			return !f.is(suffix, extension) || !f.describes(recording) || len(chain) == 1 && f.entities["sub"] == ""
		})
		slices.SortStableFunc(found, func(a, b file) int { return len(b.entities) - len(a.entities) })
		for _, f := range found {
			paths = append(paths, f.path)
		}
	}
	return paths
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
