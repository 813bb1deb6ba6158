package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"ictus/internal/engine"
	"ictus/internal/figure"
)

type figureTask struct {
	view       figure.View
	out, label string
	size       figure.Size
	focus      focus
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
		view, known := figure.ViewNamed(strings.ToLower(text))
		if !known {
			return errors.New("choose one of " + choices)
		}
		t.view = view
		return nil
	})
	cmd.Flags().StringVar(&t.out, "out", "", "the `F.png`, .svg or .pdf to write, or a .gif or .mp4 of the propagation")
	cmd.Flags().IntVar(&t.size.Width, "width", figure.Slide.Width, "in `PIXELS`")
	cmd.Flags().IntVar(&t.size.Height, "height", figure.Slide.Height, "in `PIXELS`")
	cmd.Flags().IntVar(&t.size.DPI, "dpi", figure.Slide.DPI, "`N` pixels an inch, which give the size on paper")
	t.focus.define(cmd)
	defineLabel(cmd, &t.label)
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
	if format.Animated && t.view.Name != figure.AnimatedView {
		return fmt.Errorf("only the propagation is animated: leave out --view, or give --view %s", figure.AnimatedView)
	}
	return format.Check(t.size)
}

func (t *figureTask) run(ctx context.Context, c console, path string) error {
	s, err := openForExport(path, t.out)
	if err != nil {
		return err
	}
	defer s.Close()
	if err := t.focus.show(s); err != nil {
		return err
	}
	f, err := figure.Await(s, t.view.Show)
	if need, ok := errors.AsType[engine.Need](err); ok {
		return fmt.Errorf("the case is not ready for the %s view, so open it in Ictus. %w", t.view.Name, need)
	} else if err != nil {
		return err
	}
	if ranking, _ := s.State().Ranking(); !ranking.Stale { // a view may do without it
		c.warn(ranking.Warnings()...)
	}
	labelled := *s.State()
	labelled.Label = cmp.Or(t.label, labelled.Label)
	watched, done := c.watch(ctx, "figure")
	defer done()
	return figure.NewSheet(&labelled, f).Write(watched, t.out, t.size)
}
