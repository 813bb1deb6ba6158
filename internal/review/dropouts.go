package review

import (
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/review/signals"
)

// dropouts holds, for each trace, the first stretch that an analysis had to leave out
// because a contact was flat, saturated or missing. It is zero where there is none.
type dropouts []eeg.Span

// blank puts NaN in a piece's dropouts, and notes the first that touches the parts used.
func (d dropouts) blank(trace int, p signals.Piece, used []eeg.Span) {
	p.Blank()
	for _, span := range p.Held.Spans {
		if d[trace].Duration() == 0 && slices.ContainsFunc(used, span.Overlaps) {
			d[trace] = span
		}
	}
}

// warnings names the traces that have one, followed by what that means for the result.
func (d dropouts) warnings(traces []eeg.Derivation, consequence string) []string {
	const mostNamed = 4
	var names []string
	var first eeg.Span
	for i, span := range d {
		if span.Duration() == 0 {
			continue
		}
		if names = append(names, traces[i].Name); len(names) == 1 || span.From < first.From {
			first = span
		}
	}
	if names == nil {
		return nil
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed-1], fmt.Sprintf("%d more", len(names)-mostNamed+1))
	}
	return []string{fmt.Sprintf("Signal is flat, saturated or missing on %s, first from %.1f to %.1f s. %s", List(names), max(0, first.From), first.To, consequence)}
}
