package eeg_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"ictus/analysis/eeg"
)

func TestSpansAgreeWithTheirPoints(t *testing.T) {
	span := rapid.Custom(func(t *rapid.T) eeg.Span {
		return eeg.Span{From: float64(rapid.IntRange(0, 12).Draw(t, "from")), To: float64(rapid.IntRange(0, 12).Draw(t, "to"))}
	})
	rapid.Check(t, func(t *rapid.T) {
		s, other, holes := span.Draw(t, "s"), span.Draw(t, "other"), rapid.SliceOfN(span, 0, 4).Draw(t, "holes")
		parts := s.Without(holes)
		var length, common float64
		for at := 0.0; at <= 12; at++ {
			holds := func(s eeg.Span) bool { return s.Contains(at) }
			if slices.ContainsFunc(parts, holds) != (holds(s) && !slices.ContainsFunc(holes, holds)) {
				t.Fatalf("%v is wrong at %v", parts, at)
			}
			if holds(s) {
				length++
			}
			if holds(s) && holds(other) {
				common++
			}
		}
		if s.Duration() != length || s.Intersect(other).Duration() != common || s.Overlaps(other) != (common > 0) {
			t.Fatalf("want length %v, of which %v in common", length, common)
		}
		for i, p := range parts {
			if p.Duration() == 0 || i > 0 && p.From <= parts[i-1].To {
				t.Fatalf("%v is not in order", parts)
			}
		}
	})
}

func TestHeaderSpansItsGaps(t *testing.T) {
	h := eeg.Header{Channels: []eeg.Channel{{Rate: 1000}}, Segments: []eeg.Span{{To: 0.31}, {From: 10.1, To: 10.72}}}
	if h.Duration() != 10.72 || h.Samples(1, 0) != 620 || !slices.Equal(h.Gaps(), []eeg.Span{{From: 0.31, To: 10.1}}) {
		t.Error(h.Duration(), h.Samples(1, 0), h.Gaps())
	}
	if empty := (&eeg.Header{}); empty.Duration() != 0 || empty.Gaps() != nil {
		t.Error("an empty header has a duration or gaps")
	}
}
