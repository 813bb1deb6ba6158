package review

import (
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// Counting says how a file of events counts time in a recording with gaps.
type Counting int

// The ways to count.
const (
	// AsItsFormat is without the gaps for AnyWave's markers, and with them for a table.
	AsItsFormat Counting = iota
	WithGaps
	WithoutGaps
)

// placeEvents puts the events of a file on a recording's timeline, and says how it
// counted where that matters. The origin is the time from which the file counts.
func placeEvents(h *eeg.Header, path string, events []eeg.Event, origin float64, counting Counting) (placed []eeg.Event, notes []string) {
	s := signals.StoredTimeOf(h)
	found := s.Evidence(events, origin)
	note := ""
	switch markers := hasExtension(path, ".mrk"); {
	case found.Affected == 0, counting != AsItsFormat:
	case markers && found.Beyond > 0 && found.InGap == 0:
		note = "Its times fit the recording only if they include the gaps, unlike AnyWave's, and are read so. Check a mark after the first gap."
	case markers:
		counting = WithoutGaps
		note = fmt.Sprintf("AnyWave's times skip the recording's gaps, which are added to those of %s.", phrase.Count(found.Affected, "event"))
	case found.Beyond > 0:
		note = "Its times are taken to include the recording's gaps, since they would not fit without them."
	case found.InGap > 0:
		note = fmt.Sprintf("Its times are taken to include the recording's gaps, which puts %s where nothing was recorded. "+
			"They probably skip the gaps: if so, delete its marks and use File → Import → Marks, which asks.", phrase.Count(found.InGap, "event"))
	default:
		note = "Its times are taken to include the recording's gaps. Some tools count without them: check a mark after the first gap."
	}
	if note != "" {
		notes = []string{note}
	}
	if counting == WithoutGaps {
		return s.WithGaps(events, origin), notes
	}
	placed = slices.Clone(events)
	for i := range placed {
		placed[i].Onset += origin
	}
	return placed, notes
}
