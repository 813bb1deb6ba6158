package eeg

import (
	"cmp"
	"slices"
)

// Span is a stretch of time in seconds, From inclusive and To exclusive.
type Span struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// Duration is the span's length in seconds, and 0 where To is not after From.
func (s Span) Duration() float64 { return max(0, s.To-s.From) }

// Contains reports whether the time t lies in the span.
func (s Span) Contains(t float64) bool { return s.From <= t && t < s.To }

// Intersect returns the part common to both spans. Its Duration is 0 where
// there is none.
func (s Span) Intersect(other Span) Span {
	return Span{From: max(s.From, other.From), To: min(s.To, other.To)}
}

// Overlaps reports whether the spans share any time.
func (s Span) Overlaps(other Span) bool { return s.Intersect(other).Duration() > 0 }

// Without returns, in time order, what is left of the span once the holes are
// cut out. The holes may overlap and come in any order.
func (s Span) Without(holes []Span) []Span {
	if s.Duration() == 0 {
		return nil
	}
	var within, parts []Span
	for _, hole := range holes {
		if hole.Overlaps(s) {
			within = append(within, hole)
		}
	}
	slices.SortFunc(within, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	for _, hole := range append(within, Span{s.To, s.To}) {
		if hole.From > s.From {
			parts = append(parts, Span{s.From, hole.From})
		}
		s.From = max(s.From, hole.To)
	}
	return parts
}

// Annotation is an event stored in a recording, with its times in seconds.
type Annotation struct {
	Onset    float64 `json:"onset"`
	Duration float64 `json:"duration"`
	Text     string  `json:"text"`
}

// Band is a range of frequencies in Hz, both ends included.
type Band struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Event is a mark that is exchanged with another program, with its times in seconds.
type Event struct {
	Onset, Duration float64
	Text            string
	// Channels names the channels that it is on, as written. None means all.
	Channels []string
}
