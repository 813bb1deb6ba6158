package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"ictus/internal/simulation/demo"
)

type demoTask struct{ seed uint64 }

func demoCommand() *cobra.Command {
	t := &demoTask{}
	cmd := command(t, "demo DIR", "Write the simulated patient's recordings, contacts and marked case", "demo patient")
	cmd.Flags().Uint64Var(&t.seed, "seed", demo.Seed, "the `N` that chooses the signals; contacts and sources stay the same")
	return cmd
}

func (t *demoTask) check() error { return nil }

func (t *demoTask) run(ctx context.Context, c console, dir string) error {
	path, err := demo.Write(ctx, dir, t.seed)
	if err == nil {
		_, err = fmt.Fprintln(c.out, path)
	}
	return err
}
