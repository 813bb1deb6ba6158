package signals

import (
	"slices"
	"sort"

	"ictus/analysis/eeg"
)

// Overlapping returns the spans that overlap another.
func Overlapping(spans []eeg.Span, whole eeg.Span) []eeg.Span {
	return slices.DeleteFunc(slices.Clone(spans), func(s eeg.Span) bool { return !s.Overlaps(whole) })
}

// InOne reports whether a time lies in one of some spans, which are in order and apart.
func InOne(spans []eeg.Span, t float64) bool {
	i := sort.Search(len(spans), func(i int) bool { return spans[i].To > t })
	return i < len(spans) && spans[i].Contains(t)
}

// TotalDuration sums the spans' lengths, in s.
func TotalDuration(spans []eeg.Span) float64 {
	total := 0.0
	for _, s := range spans {
		total += s.Duration()
	}
	return total
}
