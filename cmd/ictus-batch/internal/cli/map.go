package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
	"ictus/analysis/epileptogenicity"
	"ictus/internal/casefile"
	"ictus/internal/measure"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

const (
	mostLatencies = 1000
	// furthestLatency is in s, on either side of the onset.
	furthestLatency = 3600
)

type mapTask struct {
	selection selection
	anatomy   anatomyFlags
	marks     seizureFlags
	window    float64 // s
	band      eeg.Band
	latencies []float64
}

func mapCommand() *cobra.Command {
	t := &mapTask{}
	cmd := command(t, "map REC", "Print the epileptogenicity map: channel, latency, t, family-wise p and suspect",
		"map seizure.edf --onset 10 --baseline 0:8 --latency 0:10:2")
	t.selection.defineAnalysis(cmd)
	t.anatomy.define(cmd)
	usual := casefile.DefaultSettings().Band
	t.marks.define(cmd)
	define(cmd, "band", "LO:HI", plain(usual.Low)+":"+plain(usual.High), "the band tested, in Hz", band(&t.band, 0))
	define(cmd, "latency", "A:B:STEP", "0", "seconds from the onset, B included, or a single one (default 0)", t.parseLatencies)
	define(cmd, "window", "S", plain(epileptogenicity.IctalSeconds), "the length of the stretch that is tested at each latency",
		number(&t.window, epileptogenicity.MinIctalSeconds, epileptogenicity.MaxIctalSeconds))
	require(cmd, "onset", "baseline")
	return cmd
}

func (t *mapTask) parseLatencies(text string) error {
	first, last, step, err := progression(text, -furthestLatency, furthestLatency)
	switch {
	case err != nil:
		return err
	case last < first:
		return errors.New("the last latency must not come before the first")
	case step <= 0:
		return errors.New("the step must be above 0")
	case (last-first)/step >= mostLatencies:
		return fmt.Errorf("that makes more than %d latencies: lengthen the step", mostLatencies)
	}
	t.latencies = onset.Steps(first, last, step)
	return nil
}

func (t *mapTask) check() error {
	settings := casefile.DefaultSettings()
	settings.Band = t.band
	return cmp.Or(settings.Check(), t.anatomy.check())
}

func (t *mapTask) run(ctx context.Context, c console, path string) error {
	var brain *imaging.Anatomy
	var contacts casefile.Implantation
	if t.anatomy.out != "" {
		var err error
		if brain, contacts, err = t.anatomy.place(ctx, c); err != nil {
			return err
		}
		t.selection.checkPositions = func(montaged *signals.Montaged) (*signals.ChannelCheck, error) {
			implant, err := imaging.NewImplant(brain, montaged, contacts)
			if err != nil {
				return nil, err
			}
			return implant.CheckChannels(montaged), nil
		}
	}
	montaged, err := t.selection.open(ctx, c, path)
	if err != nil {
		return err
	}
	defer montaged.File.Close()
	seizure, err := t.marks.seizure(c, montaged, t.selection.excluded)
	if err != nil {
		return err
	}
	inputs := onset.MapInputs{Seizures: []measure.Seizure{seizure}, Band: t.band, Latencies: t.latencies, Seconds: t.window}
	m, err := inputs.Job().Do(ctx)
	if err != nil {
		return err
	}
	warnOfScalp(c, slices.DeleteFunc(slices.Clone(m.Traces), func(d eeg.Derivation) bool { return inputs.Tests(d, m.Traces) }))
	if brain != nil {
		implant, err := imaging.NewImplant(brain, montaged, contacts)
		if err == nil {
			err = t.anatomy.write(ctx, c, m, implant)
		}
		if err != nil {
			return err
		}
	}
	return c.print(m.Table())
}
