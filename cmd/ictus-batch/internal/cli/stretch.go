package cli

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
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

// filters holds the flags of the zero-phase filter.
type filters dsp.FilterSpec

func (f *filters) define(cmd *cobra.Command) {
	define(cmd, "highpass", "HZ", "", "high-pass cutoff (default none)", number(&f.HighPass, 0, highestRate/2))
	define(cmd, "lowpass", "HZ", "", "low-pass cutoff (default none)", number(&f.LowPass, 0, highestRate/2))
	define(cmd, "notch", "HZ", "", "notch at this frequency and its harmonics (default none)", number(&f.Notch, 0, highestRate/2))
}

func (f filters) check() error {
	_, err := dsp.NewFilter(dsp.FilterSpec(f), highestRate)
	return err
}

// at returns the filter for signals sampled at rate, and warns of idle stages.
func (f filters) at(c console, rate float64) dsp.FilterSpec {
	if hz := max(f.LowPass, f.Notch); hz >= rate/2 {
		c.warn(fmt.Sprintf("The filter at %g Hz does nothing to a signal sampled at %g Hz.", hz, rate))
	}
	return dsp.FilterSpec(f)
}
