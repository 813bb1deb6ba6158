package cli

import (
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/internal/casefile"
	"ictus/internal/simulation/experiment"
	"ictus/internal/study/imaging"
)

// rigging holds the flags of a simulated head.
type rigging struct {
	anatomyFlags
	head, background string
	noScalp, skull80 bool
	seed             uint64
}

func (f *rigging) define(cmd *cobra.Command) {
	f.definePlace(cmd)
	cmd.Flags().StringVar(&f.head, "head", "", "the `DIR` of the anatomy's BEM surfaces (default those that come with it, or its envelopes)")
	cmd.Flags().BoolVar(&f.noScalp, "no-scalp", false, "leave out the scalp, whose head model takes longest")
	defineSkull(cmd, &f.skull80)
	cmd.Flags().Uint64Var(&f.seed, "seed", 1, "the `N` that chooses the signals")
	define(cmd, "background", "NAME", "masses", "what the resting cortex is: masses, or the demo's 1/f noise and rhythms", oneOf(&f.background, "masses", "rhythms"))
}

func (f *rigging) check() error {
	if f.frame != "" && f.contacts == "" {
		return errors.New("--frame is that of --contacts: give both")
	}
	return nil
}

func (f *rigging) open(ctx context.Context, c console) (*experiment.Rig, error) {
	var a *imaging.Anatomy
	var given casefile.Implantation
	var err error
	if f.contacts == "" {
		a, err = f.openAnatomy(ctx)
	} else {
		a, given, err = f.place(ctx, c)
	}
	if err != nil {
		return nil, err
	}
	rig, err := experiment.NewRig(a, f.anatomy, f.head, given, !f.noScalp)
	if err == nil {
		rig.Skull80 = f.skull80
	}
	return rig, err
}

// point parses X,Y,Z in mm.
func point(text string) (r3.Vec, error) {
	if strings.Count(text, ",") != 2 {
		return r3.Vec{}, errors.New("write a place as X,Y,Z")
	}
	v, err := numbers(strings.ReplaceAll(text, ",", ":"), "X:Y:Z", -1000, 1000)
	if err != nil {
		return r3.Vec{}, err
	}
	return r3.Vec{X: v[0], Y: v[1], Z: v[2]}, nil
}

func area(dst *float64) func(string) error { return number(dst, 0.1, 200) }
