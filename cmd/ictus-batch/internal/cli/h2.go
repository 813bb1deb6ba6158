package cli

import (
	"context"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
	"ictus/internal/signals"
	"ictus/internal/study/components"
)

type h2Task struct {
	selection selection
	stretch   stretch
	band      eeg.Band
}

func h2Command() *cobra.Command {
	t := &h2Task{}
	cmd := command(t, "h2 REC", "Print the nonlinear correlation of each ordered pair: from, to, h2, lag and direction",
		"h2 components.edf --channels IC1,IC4,IC7 --from 60 --to 90")
	t.selection.define(cmd, eeg.Recorded)
	t.selection.defineMains(cmd)
	t.selection.defineExclude(cmd)
	t.stretch.define(cmd)
	define(cmd, "band", "LO:HI", "", "filter to this band in Hz, less the mains (default unfiltered)", band(&t.band, 0))
	return cmd
}

func (t *h2Task) check() error { return t.stretch.check() }

func (t *h2Task) run(ctx context.Context, c console, path string) error {
	montaged, span, err := t.stretch.open(ctx, c, path, &t.selection)
	if err != nil {
		return err
	}
	defer montaged.File.Close()
	traces, err := joint(c, montaged, t.selection.orUnknown(c, montaged, eeg.Type.Brain), "brain")
	if err != nil {
		return err
	}
	filters{LowPass: t.band.High}.at(c, signals.TopRate(traces))
	graph, err := components.ComputeGraph(ctx, montaged, montaged.Reader(traces), t.band, span, t.selection.excluded)
	if err != nil {
		return err
	}
	c.warn(graph.Warnings...)
	return graph.Table().Write(c.out)
}
