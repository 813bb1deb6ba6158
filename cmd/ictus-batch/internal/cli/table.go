package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"ictus/internal/engine"
	"ictus/internal/review"
	"ictus/internal/study/interictal"
)

type tableTask struct {
	name   string
	focus  focus
	detect bool
}

func tableCommand() *cobra.Command {
	t := &tableTask{}
	cmd := command(t, "table CASE", "Print a table of a case, as the window exports it", "table patient/demo.ictus --name types --recording 4 --detect")
	cmd.Long = cmd.Short + ". The tables are:\n"
	var names []string
	for _, kind := range review.Tables() {
		names = append(names, kind.Name)
		cmd.Long += fmt.Sprintf("\n  %-14s%s", kind.Name, kind.Title)
	}
	define(cmd, "name", "NAME", "", "the table", oneOf(&t.name, names...))
	t.focus.define(cmd)
	cmd.Flags().BoolVar(&t.detect, "detect", false, "detect spikes first where the recording has no detection; the case is not changed")
	require(cmd, "name")
	return cmd
}

func (t *tableTask) check() error { return nil }

func (t *tableTask) run(ctx context.Context, c console, path string) error {
	s, err := openCase(path)
	if err != nil {
		return err
	}
	defer s.Close()
	if err := t.focus.show(s); err != nil {
		return err
	}
	if t.detect {
		watched, done := c.watch(ctx, "detecting")
		err := s.DetectUnsaved(watched)
		if done(); err != nil {
			return err
		}
	}
	return t.print(ctx, c, s)
}

// print waits for the table's results.
func (t *tableTask) print(ctx context.Context, c console, s *review.Session) error {
	kinds := review.Tables()
	kind := kinds[slices.IndexFunc(kinds, func(k review.TableKind) bool { return k.Name == t.name })]
	for {
		result, err := kind.Make(s.State())
		switch need, needy := errors.AsType[engine.Need](err); {
		case err == nil:
			return c.print(result)
		case errors.Is(err, interictal.NeedSpikes):
			return fmt.Errorf("the case has no spikes for %s: add --detect, or choose another --recording", s.State().Recording().Name())
		case needy:
			return fmt.Errorf("the case is not ready for the %s table, so open it in Ictus. %w", t.name, need)
		case !errors.Is(err, engine.ErrStale):
			return err
		}
		settled := make(chan struct{})
		go func() { s.Wait(); close(settled) }()
		select {
		case <-settled:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}
