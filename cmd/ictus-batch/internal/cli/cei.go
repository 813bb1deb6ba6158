package cli

import (
	"context"

	"github.com/spf13/cobra"

	"ictus/internal/casefile"
	"ictus/internal/study/onset"
)

type ceiTask struct {
	selection selection
	marks     seizureFlags
}

func ceiCommand() *cobra.Command {
	t := &ceiTask{}
	cmd := command(t, "cei REC", "Print the connectivity epileptogenicity index: channel, ei, outdegree, cei and suspect", "cei seizure.edf --onset 10")
	t.selection.defineAnalysis(cmd)
	t.marks.define(cmd)
	require(cmd, "onset")
	return cmd
}

func (t *ceiTask) check() error { return nil }

func (t *ceiTask) run(ctx context.Context, c console, path string) error {
	seizure, err := t.marks.open(ctx, c, path, &t.selection)
	if err != nil {
		return err
	}
	defer seizure.Montaged.File.Close()
	settings := casefile.DefaultSettings()
	watched, done := c.watch(ctx, "Connectivity")
	degrees, err := onset.OutDegreeJob(seizure, settings.EIStretch).Do(watched)
	done()
	if err != nil {
		return err
	}
	warnOfScalp(c, degrees.Ratios.Traces)
	return c.print(degrees.Index(settings.Detector, nil).Table())
}
