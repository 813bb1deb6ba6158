package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/simulate"
	"ictus/internal/signals"
	"ictus/internal/simulation/experiment"
)

func activity(dst *simulate.Activity) func(string) error {
	return oneOf(dst, simulate.Background, simulate.SporadicSpikes, simulate.SustainedSpikes, simulate.FastActivity, simulate.Ictal)
}

type simulateTask struct {
	rigging
	// usual holds what a patch has unless it says otherwise.
	usual   simulate.Patch
	patches []simulate.Patch
	links   [][]float64 // from, to and weight
	seconds int
}

func simulateCommand() *cobra.Command {
	t := &simulateTask{}
	cmd := command(t, "simulate [DIR]", "Simulate patches of cortex on depth, subdural and scalp electrodes, and write EDF+, the truth and a case",
		"simulate out\n  ictus-batch simulate out --patch -50,-48,52:10:spikes --patch -46,26,40:5:spikes --couple 1:2:150")
	run := cmd.RunE
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) == 1 && t.out == "" {
			t.out, args = args[0], nil
		}
		if len(args) > 0 || t.out == "" {
			return errors.New("simulate takes one folder, as in: ictus-batch simulate out")
		}
		return nil
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return run(cmd, []string{t.out}) }
	t.define(cmd)
	cmd.Flags().StringVar(&t.out, "out", "", "the `DIR` to write, if it is not the argument")
	define(cmd, "patch", "X,Y,Z[:CM2[:ACTIVITY[:FROM]]]", "", "a source, in mm in the anatomy's frame; may be repeated (default one in the left temporal lobe)", t.addPatch)
	define(cmd, "area", "CM2", "10", "of a patch that gives none", area(&t.usual.AreaCM2))
	define(cmd, "activity", "NAME", "spikes", "of a patch that gives none: background, spikes, sustained, fast or seizure", activity(&t.usual.Activity))
	define(cmd, "couple", "FROM:TO:WEIGHT", "", "has one patch drive another, counting from 1; 150 is a strong weight; may be repeated", func(text string) error {
		v, err := numbers(text, "FROM:TO:WEIGHT", 0, 1000)
		t.links = append(t.links, v)
		return err
	})
	define(cmd, "duration", "S", "100", "of the recording", whole(&t.seconds, 2, 3600))
	return cmd
}

// unset is the From of a patch that gives none.
const unset = -1

func (t *simulateTask) addPatch(text string) (err error) {
	p, parts := simulate.Patch{From: unset}, strings.Split(text, ":")
	fields := []func(string) error{
		func(text string) (err error) { p.Centre, err = point(text); return err },
		area(&p.AreaCM2), activity(&p.Activity), seconds(&p.From),
	}
	if len(parts) > len(fields) {
		return errors.New("write it as X,Y,Z:CM2:ACTIVITY:FROM")
	}
	for i, part := range parts {
		if err := fields[i](part); err != nil {
			return err
		}
	}
	t.patches = append(t.patches, p)
	return nil
}

func (t *simulateTask) check() error {
	for _, link := range t.links {
		for _, n := range link[:2] {
			if n != float64(int(n)) || n < 1 || int(n) > len(t.patches) || link[0] == link[1] {
				return fmt.Errorf("--couple joins two different patches, by their numbers among the %d given with --patch", len(t.patches))
			}
		}
	}
	if slices.ContainsFunc(t.patches, func(p simulate.Patch) bool { return p.From >= float64(t.seconds) }) {
		return fmt.Errorf("a patch starts after the recording's end at %d s: lengthen --duration", t.seconds)
	}
	return t.rigging.check()
}

func (t *simulateTask) scenario(rig *experiment.Rig) (simulate.Scenario, error) {
	s := simulate.Scenario{Patches: t.patches, Seconds: t.seconds, Seed: t.seed, Rhythms: t.background == "rhythms"}
	if len(s.Patches) == 0 {
		centre, err := rig.FromMNI(r3.Vec{X: -66, Y: -30, Z: -8})
		if err != nil {
			return s, fmt.Errorf("%w with --patch", err)
		}
		s.Patches = []simulate.Patch{{Centre: centre, From: unset}}
	}
	for i := range s.Patches {
		p := &s.Patches[i]
		p.AreaCM2, p.Activity = cmp.Or(p.AreaCM2, t.usual.AreaCM2), cmp.Or(p.Activity, t.usual.Activity)
		if p.From == unset && p.Activity == simulate.Ictal { // after a baseline
			p.From = float64(min(30, t.seconds/3))
		}
		p.From = max(p.From, 0)
	}
	for _, link := range t.links {
		to := &s.Patches[int(link[1])-1]
		to.Inputs = append(to.Inputs, simulate.Link{Patch: int(link[0]) - 1, Weight: link[2]})
	}
	return s, nil
}

func (t *simulateTask) run(ctx context.Context, c console, dir string) error {
	if slices.ContainsFunc(experiment.Files(dir), func(path string) bool { return signals.SameFile(path, t.contacts) }) {
		return fmt.Errorf("%s is one of the inputs and is never written over: choose another folder", t.contacts)
	}
	rig, err := t.open(ctx, c)
	if err != nil {
		return err
	}
	scenario, err := t.scenario(rig)
	if err != nil {
		return err
	}
	watched, done := c.watch(ctx, "simulate")
	patches, err := rig.Write(watched, dir, scenario)
	done()
	if c.warn(rig.Warnings...); err != nil {
		return err
	}
	return patches.Write(c.out)
}
