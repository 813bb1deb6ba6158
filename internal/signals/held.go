package signals

import (
	"math"
	"slices"

	"ictus/analysis/eeg"
)

// heldSeconds is how long a channel keeps one value before it counts as flat, saturated
// or missing. As much again on each side, where its steps are, goes with it.
const heldSeconds = 0.1

// Held says where the recorded channels of a trace carry no signal. The trace itself
// need not show it: a bipolar one is then its other contact, between two steps.
type Held struct {
	// Spans are where one of them stops for a while, and Channels has those that do.
	Spans    []eeg.Span
	Channels []int
	// Dead has those that never vary, as a reference does. They have no Spans.
	Dead []int
}

// Blank puts NaN in the piece's held spans.
func (p Piece) Blank() {
	for _, span := range p.Held.Spans {
		samples := p.Cut(span).Samples
		for i := range samples {
			samples[i] = float32(math.NaN())
		}
	}
}

// heldRun is heldSeconds in samples. At a low rate chance alone makes shorter runs.
func heldRun(rate float64) int { return max(10, int(heldSeconds*rate)) }

// findHeld looks at a channel's samples, of which the first is at the time start.
func findHeld(x []float32, start, rate float64) (spans []eeg.Span, dead bool) {
	run := heldRun(rate)
	for i, stride := 0, run/2; i+stride < len(x); i += stride {
		if x[i] != x[i+stride] {
			continue
		}
		first, end := i, i+1
		for first > 0 && x[first-1] == x[i] {
			first--
		}
		for end < len(x) && x[end] == x[i] {
			end++
		}
		if end-first == len(x) {
			return nil, true
		}
		if end-first >= run {
			span := eeg.Span{From: start + float64(first)/rate - heldSeconds, To: start + float64(end)/rate + heldSeconds}
			if last := len(spans) - 1; last >= 0 && spans[last].Overlaps(span) {
				span.From, spans = spans[last].From, spans[:last]
			}
			spans, i = append(spans, span), end-stride
		}
	}
	return spans, false
}

// held joins what is found on each channel of a trace, given the channels' samples.
func (w window) held(d eeg.Derivation, channels []int, rows [][]float32) Held {
	start := w.recording.Header().Segments[w.segment].From + float64(w.first)/w.rate
	var all Held
	for _, term := range d.Terms {
		row, _ := slices.BinarySearch(channels, term.Channel)
		switch spans, dead := findHeld(rows[row], start, w.rate); {
		case dead:
			all.Dead = append(all.Dead, term.Channel)
		case spans != nil:
			all.Spans, all.Channels = append(all.Spans, spans...), append(all.Channels, term.Channel)
		}
	}
	return all
}
