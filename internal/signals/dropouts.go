package signals

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"ictus/analysis/eeg"
	"ictus/internal/phrase"
)

// Dropouts holds, for each trace, the first stretch that an analysis had to leave out
// because a contact was flat, saturated or missing. It is zero where there is none.
type Dropouts []eeg.Span

// Blank puts NaN in a piece's dropouts, and notes the first that touches the parts used.
func (d Dropouts) Blank(trace int, p Piece, used []eeg.Span) {
	p.Blank()
	for _, span := range p.Held.Spans {
		if d[trace].Duration() == 0 && slices.ContainsFunc(used, span.Overlaps) {
			d[trace] = span
		}
	}
}

// Warnings names the traces that have one, followed by what that means for the result.
func (d Dropouts) Warnings(traces []eeg.Derivation, consequence string) []string {
	var names []string
	var first eeg.Span
	for i, span := range d {
		if span.Duration() == 0 {
			continue
		}
		names = append(names, traces[i].Name)
		if len(names) == 1 || span.From < first.From {
			first = span
		}
	}
	return dropoutWarnings(names, first, consequence)
}

func dropoutWarnings(names []string, first eeg.Span, consequence string) []string {
	if names == nil {
		return nil
	}
	return []string{
		fmt.Sprintf(
			"Signal is flat, saturated or missing on %s, first from %.1f to %.1f s. %s",
			phrase.ListUpTo(4, names),
			max(0, first.From),
			first.To,
			consequence,
		),
	}
}

// ringing is how long, in s, the steps of a dropout last through a high-pass of 1 Hz.
const ringing = 1

// JointDropouts gathers the dropouts of channels that are analysed together.
type JointDropouts struct {
	mu       sync.Mutex
	spans    map[eeg.Span]bool
	channels map[int]bool
	// reads has the channels that never vary in each span that was read.
	reads map[eeg.Span]map[int]bool
}

// NewJointDropouts returns an empty record.
func NewJointDropouts() *JointDropouts {
	return &JointDropouts{spans: map[eeg.Span]bool{}, channels: map[int]bool{}, reads: map[eeg.Span]map[int]bool{}}
}

// add notes those of a piece, read over a span. It does nothing on a nil one.
func (l *JointDropouts) add(held Held, read eeg.Span) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, span := range Overlapping(held.Spans, read) {
		l.spans[span] = true
		for _, channel := range held.Channels {
			l.channels[channel] = true
		}
	}
	if l.reads[read] == nil {
		l.reads[read] = map[int]bool{}
	}
	for _, channel := range held.Dead {
		l.reads[read][channel] = true
	}
}

// Found reports whether there is any, once all is read. A channel that is flat through
// one read has a dropout there, unless it is flat through all.
func (l *JointDropouts) Found() bool {
	flat := map[int][]eeg.Span{}
	for read, channels := range l.reads {
		for channel := range channels {
			flat[channel] = append(flat[channel], read)
		}
	}
	for channel, spans := range flat {
		for i := 0; i < len(spans) && len(spans) < len(l.reads); i++ {
			l.spans[spans[i]], l.channels[channel] = true, true
		}
	}
	return len(l.spans) > 0
}

// around returns what is left of some parts, away from the dropouts.
func (l *JointDropouts) around(parts []eeg.Span) (left []eeg.Span) {
	var holes []eeg.Span
	for span := range l.spans {
		holes = append(holes, eeg.Span{From: span.From - ringing, To: span.To + ringing})
	}
	for _, part := range parts {
		left = append(left, part.Without(holes)...)
	}
	return left
}

// Warnings names the channels that have one, followed by what that means.
func (l *JointDropouts) Warnings(s *Montaged, consequence string) []string {
	var names []string
	for _, channel := range slices.Sorted(maps.Keys(l.channels)) {
		names = append(names, s.Channels[channel].Name)
	}
	first := eeg.Span{From: math.Inf(1)}
	for span := range l.spans {
		if cmp.Or(cmp.Compare(span.From, first.From), cmp.Compare(first.To, span.To)) < 0 {
			first = span
		}
	}
	return dropoutWarnings(names, first, consequence)
}
