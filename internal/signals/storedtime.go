package signals

import (
	"math"
	"slices"
	"sort"

	"ictus/analysis/eeg"
)

// StoredTime converts between a recording's timeline and the seconds of signal that its
// file stores, which skip the gaps. AnyWave counts those, as do some tables.
type StoredTime struct {
	segments []eeg.Span
	// before holds the stored seconds before each segment.
	before []float64
	total  float64
}

// StoredTimeOf returns the conversion for a recording's segments.
func StoredTimeOf(h *eeg.Header) StoredTime {
	s := StoredTime{segments: h.Segments}
	for _, segment := range h.Segments {
		s.before = append(s.before, s.total)
		s.total = toNanosecond(s.total + segment.Duration())
	}
	return s
}

func toNanosecond(t float64) float64 { return math.Round(t*1e9) / 1e9 }

// segmentAt returns the last segment that starts at or before a time, or else the first.
func (s StoredTime) segmentAt(t float64) int {
	return max(0, sort.Search(len(s.segments), func(k int) bool { return s.segments[k].From > t })-1)
}

// stored returns the seconds of signal before a time. All of a gap has one value.
func (s StoredTime) stored(t float64) float64 {
	k := s.segmentAt(t)
	return toNanosecond(s.before[k] + min(t, s.segments[k].To) - s.segments[k].From)
}

// timeline undoes stored. At a gap, an end lies before it and any other time after it.
func (s StoredTime) timeline(stored float64, isEnd bool) float64 {
	k := sort.Search(len(s.before), func(k int) bool { return s.before[k] > stored || isEnd && s.before[k] == stored })
	k = max(0, k-1)
	return toNanosecond(s.segments[k].From + stored - s.before[k])
}

// inGap reports whether a time lies between two segments.
func (s StoredTime) inGap(t float64) bool {
	k := s.segmentAt(t)
	return k+1 < len(s.segments) && t > s.segments[k].To
}

// WithoutGaps returns events with their times in stored seconds.
func (s StoredTime) WithoutGaps(events []eeg.Event) []eeg.Event {
	events = slices.Clone(events)
	for i, e := range events {
		events[i].Onset = s.stored(e.Onset)
		events[i].Duration = toNanosecond(s.stored(e.Onset+e.Duration) - events[i].Onset)
	}
	return events
}

// WithGaps puts on the timeline events whose stored seconds count from a time on it.
func (s StoredTime) WithGaps(events []eeg.Event, origin float64) []eeg.Event {
	events = slices.Clone(events)
	for i, e := range events {
		from := toNanosecond(s.stored(origin) + e.Onset)
		events[i].Onset = s.timeline(from, false)
		if e.Duration > 0 {
			events[i].Duration = toNanosecond(s.timeline(toNanosecond(from+e.Duration), true) - events[i].Onset)
		}
	}
	return events
}

// GapEvidence is what the times of a file's events show about how they count.
type GapEvidence struct {
	// Affected counts the events whose place depends on it.
	Affected int
	// InGap counts those that would start where nothing was recorded if the times
	// included the gaps, and beyond those that would lie past the end if they did not.
	InGap, Beyond int
}

// Evidence counts the events that tell whether their times include the gaps.
func (s StoredTime) Evidence(events []eeg.Event, origin float64) (found GapEvidence) {
	for i, moved := range s.WithGaps(events, origin) {
		e := events[i]
		if math.Abs(moved.Onset+moved.Duration-(origin+e.Onset+e.Duration)) > 1e-6 {
			found.Affected++
		}
		if s.inGap(origin + e.Onset) {
			found.InGap++
		}
		if end := s.segments[len(s.segments)-1].To; moved.Onset > end && origin+e.Onset <= end {
			found.Beyond++
		}
	}
	return found
}
