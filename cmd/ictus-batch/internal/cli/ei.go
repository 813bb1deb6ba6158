package cli

import (
	"context"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"ictus/analysis/epileptogenicity"
	"ictus/internal/casefile"
	"ictus/internal/study/onset"
)

type eiTask struct {
	selection selection
	stretch   stretch
	marks     seizureFlags
	settings  casefile.Settings
}

func eiCommand() *cobra.Command {
	t := &eiTask{settings: casefile.DefaultSettings()}
	cmd := command(t, "ei REC", "Print the epileptogenicity index: channel, ei, detection time and suspect", "ei seizure.edf --from 0 --to 30")
	t.selection.defineAnalysis(cmd)
	t.stretch.define(cmd)
	t.marks.define(cmd)
	const largest = 1e6
	preset := epileptogenicity.DefaultDetector()
	define(cmd, "bias", "V", plain(preset.Bias), "the rise of the energy ratio that the detector ignores", number(&t.settings.Detector.Bias, 0, largest))
	define(cmd, "threshold", "V", plain(preset.Threshold), "the accumulated rise that makes a detection", number(&t.settings.Detector.Threshold, 0, largest))
	return cmd
}

func (t *eiTask) check() error {
	if err := t.stretch.check(); err != nil {
		return err
	}
	return t.settings.Check()
}

func (t *eiTask) run(ctx context.Context, c console, path string) error {
	montaged, span, err := t.stretch.open(ctx, c, path, &t.selection)
	if err != nil {
		return err
	}
	defer montaged.File.Close()
	seizure, err := t.marks.seizure(c, montaged, t.selection.excluded)
	if err != nil {
		return err
	}
	ratios, err := onset.RatioJob(seizure, span).Do(ctx)
	if err != nil {
		return err
	}
	warnOfScalp(c, ratios.Traces)
	index := ratios.EI(t.settings.Detector, nil)
	if index.IsMeasured() && !slices.ContainsFunc(index.Detections, func(at float64) bool { return !math.IsNaN(at) }) {
		c.warn("No fast discharge was detected: start --from before the seizure, or lower --threshold.")
	}
	return c.print(index.Table())
}
