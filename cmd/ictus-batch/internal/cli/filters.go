package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"ictus/analysis/dsp"
)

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
