package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ictus/internal/figure"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
)

type figureTask struct {
	view          figure.View
	out           string
	width, height int
	seizure       int // from 1; 0 keeps the case's view
}

func figureCommand() *cobra.Command {
	t := &figureTask{}
	cmd := command(t, "figure CASE", "Export a view of a case, as the window does", "figure patient/demo.ictus --view brain --out brain.png")
	var names []string
	for _, v := range figure.Views() {
		names = append(names, v.Name)
	}
	choices := strings.Join(names, ", ")
	define(cmd, "view", "V", "review", "one of "+choices, func(text string) error {
		i := slices.Index(names, text)
		if i < 0 {
			return errors.New("choose one of " + choices)
		}
		t.view = figure.Views()[i]
		return nil
	})
	cmd.Flags().StringVar(&t.out, "out", "", "the `F.png` to write")
	cmd.Flags().IntVar(&t.width, "width", 1920, "in pixels")
	cmd.Flags().IntVar(&t.height, "height", 1080, "in pixels")
	cmd.Flags().IntVar(&t.seizure, "seizure", 0, "show the case's `N`th seizure at its onset (default the view as it was left)")
	require(cmd, "out")
	return cmd
}

func (t *figureTask) check() error {
	switch {
	case !strings.EqualFold(filepath.Ext(t.out), ".png"):
		return errors.New("--out must name a .png file")
	case min(t.width, t.height) < figure.SmallestSide || max(t.width, t.height) > figure.LargestSide:
		return fmt.Errorf("--width and --height must be %d to %d pixels", figure.SmallestSide, figure.LargestSide)
	case t.seizure < 0:
		return errors.New("--seizure counts from 1")
	}
	return nil
}

func (t *figureTask) run(ctx context.Context, c console, path string) error {
	if !strings.EqualFold(filepath.Ext(path), casefile.Extension) {
		return fmt.Errorf("%s is not a case: mark the recording in Ictus, then give its %s file", filepath.Base(path), casefile.Extension)
	}
	s, err := review.OpenReadOnly(path)
	if err != nil {
		return err
	}
	defer s.Close()
	if s.Holds(t.out) {
		return fmt.Errorf("%s is part of the case: choose another name for --out", t.out)
	}
	if err := protect(t.out); err != nil {
		return err
	}
	if seizures := s.State().Seizures; t.seizure > len(seizures) {
		return fmt.Errorf("there is no seizure %d: the case has %d", t.seizure, len(seizures))
	} else if t.seizure > 0 {
		s.ShowSeizure(seizures[t.seizure-1].ID)
	}
	f, err := figure.Await(s, t.view.Show)
	if need, ok := errors.AsType[review.Need](err); ok {
		return fmt.Errorf("the case is not ready for the %s view, so open it in Ictus. %w", t.view.Name, need)
	} else if err != nil {
		return err
	}
	if ranking, _ := s.State().Ranking(); !ranking.Stale { // a view may do without it
		c.warn(ranking.Warnings()...)
	}
	return figure.NewSheet(s.State(), f).WritePNG(ctx, t.out, t.width, t.height)
}
