package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"ictus/internal/simulation/demo"
)

type demoTask struct {
	seed    uint64
	patient int
}

func demoCommand() *cobra.Command {
	t := &demoTask{}
	cmd := command(t, "demo DIR", "Write a simulated patient's recordings, contacts and marked case", "demo patient")
	cmd.Flags().Uint64Var(&t.seed, "seed", demo.Seed, "the `N` that chooses the signals; contacts and sources stay the same")
	define(cmd, "patient", "N", "1", "1 has clean signals, and 2 has artefacts and a slow onset", whole(&t.patient, 1, 2))
	return cmd
}

func (t *demoTask) check() error { return nil }

func (t *demoTask) run(ctx context.Context, c console, dir string) error {
	write := demo.Write
	if t.patient == 2 {
		write = demo.WriteSecond
	}
	path, err := write(ctx, dir, t.seed)
	if err == nil {
		_, err = fmt.Fprintln(c.out, path)
	}
	return err
}
