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
	"ictus/internal/review/engine"
)

type figureTask struct {
	view    figure.View
	out     string
	size    figure.Size
	seizure int // from 1; 0 keeps the case's view
}

func figureCommand() *cobra.Command {
	t := &figureTask{}
	cmd := command(t, "figure CASE", "Export a view of a case, as the window does", "figure patient/demo.ictus --view brain --out brain.png")
	var names []string
	for _, v := range figure.Views() {
		names = append(names, v.Name)
	}
	choices := strings.Join(names, ", ")
	define(cmd, "view", "V", "", "one of "+choices+" (default review, or strip for an animation)", func(text string) error {
		i := slices.Index(names, text)
		if i < 0 {
			return errors.New("choose one of " + choices)
		}
		t.view = figure.Views()[i]
		return nil
	})
	cmd.Flags().StringVar(&t.out, "out", "", "the `F.png`, .svg or .pdf to write, or a .gif or .mp4 of the propagation")
	cmd.Flags().IntVar(&t.size.Width, "width", figure.Slide.Width, "in pixels")
	cmd.Flags().IntVar(&t.size.Height, "height", figure.Slide.Height, "in pixels")
	cmd.Flags().IntVar(&t.size.DPI, "dpi", figure.Slide.DPI, "pixels an inch, which give the size on paper")
	cmd.Flags().IntVar(&t.seizure, "seizure", 0, "show the case's `N`th seizure at its onset (default the view as it was left)")
	require(cmd, "out")
	return cmd
}

func (t *figureTask) check() error {
	format, err := figure.FormatOf(t.out)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	if t.view.Name == "" {
		t.view = figure.Views()[format.FirstView()]
	}
	switch {
	case format.Animated && t.view.Name != figure.AnimatedView:
		return fmt.Errorf("only the propagation is animated: leave out --view, or give --view %s", figure.AnimatedView)
	case t.seizure < 0:
		return errors.New("--seizure counts from 1")
	}
	return format.Check(t.size)
}

// openForExport opens a case, unless the file to be written would replace a source.
func openForExport(path, out string) (*review.Session, error) {
	if !strings.EqualFold(filepath.Ext(path), casefile.Extension) {
		return nil, fmt.Errorf("%s is not a case: mark the recording in Ictus, then give its %s file", filepath.Base(path), casefile.Extension)
	}
	s, err := review.OpenReadOnly(path)
	if err != nil {
		return nil, err
	}
	if s.Holds(out) {
		err = fmt.Errorf("%s is part of the case: choose another name for --out", out)
	} else if err = protect(out); err == nil {
		return s, nil
	}
	return nil, errors.Join(err, s.Close())
}

func (t *figureTask) run(ctx context.Context, c console, path string) error {
	s, err := openForExport(path, t.out)
	if err != nil {
		return err
	}
	defer s.Close()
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
	return figure.NewSheet(s.State(), f).Write(engine.WithProgress(ctx, c.progress("figure")), t.out, t.size)
}
