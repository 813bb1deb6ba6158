package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"ictus/internal/simulation/experiment"
	"ictus/internal/study/onset"
)

type evaluateTask struct {
	rigging
	plan experiment.Plan
}

func evaluateCommand() *cobra.Command {
	t := &evaluateTask{}
	cmd := flagsOnly(t, "evaluate", "Measure how well sLORETA finds simulated patches, from the scalp and from inside the skull", "evaluate --threshold 50:90:20")
	t.define(cmd)
	define(cmd, "site", "X,Y,Z", "", "where patches grow, in mm in the anatomy's frame; may be repeated (default four frontal and parietal ones)", func(text string) error {
		p, err := point(text)
		t.plan.Sites = append(t.plan.Sites, experiment.Site{Name: fmt.Sprint("site ", len(t.plan.Sites)+1), Position: p})
		return err
	})
	define(cmd, "areas", "CM2,..", "5,10,20,40", "of the patches at each site", func(text string) error {
		parts := strings.Split(text, ",")
		t.plan.AreasCM2 = make([]float64, len(parts))
		for i, part := range parts {
			if err := area(&t.plan.AreasCM2[i])(part); err != nil {
				return err
			}
		}
		return nil
	})
	define(cmd, "threshold", "A:B:STEP", "5:100:5", "in % of the map's maximum; or one value", func(text string) error {
		first, last, step, err := progression(text, 0, 100)
		switch {
		case err != nil:
			return err
		case last < first || step < 0.1:
			return errors.New("thresholds rise from A to B, by a step of 0.1 or more")
		}
		t.plan.Thresholds = onset.Steps(first, last, step)
		return nil
	})
	define(cmd, "snr", "V", "3", snrUsage, number(&t.plan.SNR, 0, 1000))
	return cmd
}

func (t *evaluateTask) run(ctx context.Context, c console, _ string) error {
	rig, err := t.open(ctx, c)
	if err != nil {
		return err
	}
	if t.plan.Seed, t.plan.Rhythms = t.seed, t.background == "rhythms"; len(t.plan.Sites) == 0 {
		if t.plan.Sites, err = rig.PaperSites(); err != nil {
			return fmt.Errorf("%w with --site", err)
		}
	}
	watched, done := c.watch(ctx, "evaluate")
	accuracy, err := rig.Evaluate(watched, t.plan)
	done()
	if c.warn(rig.Warnings...); err != nil {
		return err
	}
	return accuracy.Write(c.out)
}
