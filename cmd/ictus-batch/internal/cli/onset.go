package cli

import (
	"context"

	"github.com/spf13/cobra"

	"ictus/internal/casefile"
	"ictus/internal/study/onset"
)

type onsetTask struct {
	selection selection
	marks     seizureFlags
}

func onsetCommand() *cobra.Command {
	t := &onsetTask{}
	cmd := command(t, "onset REC", "Print the order of recruitment: channel, time, pattern, rank and suspect",
		"onset seizure.edf --onset 10 --baseline 0:8")
	t.selection.defineAnalysis(cmd)
	t.marks.define(cmd)
	require(cmd, "onset", "baseline")
	return cmd
}

func (t *onsetTask) check() error { return nil }

func (t *onsetTask) run(ctx context.Context, c console, path string) error {
	seizure, err := t.marks.open(ctx, c, path, &t.selection)
	if err != nil {
		return err
	}
	defer seizure.Montaged.File.Close()
	recruitments, err := onset.RecruitmentJob(seizure).Do(ctx)
	if err != nil {
		return err
	}
	warnOfScalp(c, recruitments.Traces)
	settings := casefile.DefaultSettings()
	ratios, err := onset.RatioJobAround(seizure, settings.EIStretch).Do(ctx)
	if err != nil {
		return err
	}
	if difference := recruitments.DifferenceFrom(ratios.EI(settings.Detector, nil)); difference != "" {
		c.warn(difference)
	}
	return c.print(recruitments.Table())
}
