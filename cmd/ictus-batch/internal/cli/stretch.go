package cli

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
	"ictus/internal/signals"
)

// stretch holds --from and --to.
type stretch eeg.Span

func (s *stretch) define(cmd *cobra.Command) {
	s.To = math.Inf(1)
	define(cmd, "from", "S", "", "the first time, included (default the recording's start)", seconds(&s.From))
	define(cmd, "to", "S", "", "the last time, not included (default the recording's end)", seconds(&s.To))
}

func (s stretch) check() error {
	if s.To <= s.From {
		return fmt.Errorf("--to %s must come after --from %s", plain(s.To), plain(s.From))
	}
	return nil
}

// within returns the part of the stretch that precedes the recording's end.
func (s stretch) within(c console, h *eeg.Header) (eeg.Span, error) {
	end := h.Duration()
	if s.From >= end {
		return eeg.Span{}, fmt.Errorf("--from %s lies outside the recording, which lasts %s s", plain(s.From), clock(end))
	}
	if s.To > end+1e-6 && !math.IsInf(s.To, 1) {
		c.warn(fmt.Sprintf("The recording ends at %s s, before --to.", clock(end)))
	}
	return eeg.Span{From: s.From, To: min(s.To, end)}, nil
}

// open returns the selected traces of a recording, and the part of the stretch that it
// holds. The caller closes the source's File.
func (s stretch) open(ctx context.Context, c console, path string, traces *selection) (*signals.Montaged, eeg.Span, error) {
	montaged, err := traces.open(ctx, c, path)
	if err != nil {
		return nil, eeg.Span{}, err
	}
	span, err := s.within(c, montaged.Header())
	if err != nil {
		return nil, eeg.Span{}, errors.Join(err, montaged.File.Close())
	}
	return montaged, span, nil
}
