// Package cli holds the commands of ictus-batch. They parse flags and print;
// every number comes from package review, as the window's do.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"ictus/internal/version"
)

// The exit codes.
const (
	exitOK       = 0
	exitBadInput = 1
	exitBadUsage = 2
)

// Main runs the process's command line and returns its exit code. An interrupt
// ends the work tidily, and a second one ends it at once.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	return Run(ctx, os.Args[1:], os.Stdout, os.Stderr)
}

// Run runs one command line and returns its exit code.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:   "ictus-batch",
		Short: "Ictus's analyses of intracranial EEG, with no window",
		Long: "Ictus's analyses of intracranial EEG, with no window.\n\n" +
			"Tables are TSV on standard output. Times are seconds from the recording's start,\n" +
			"and signals µV. Ictus is research software and not a medical device.",
		Version: version.String(), SilenceErrors: true, SilenceUsage: true,
	}
	root.Flags().Bool("version", false, "name the build")
	root.AddCommand(
		demoCommand(), infoCommand(), samplesCommand(), timeFreqCommand(), mapCommand(), eiCommand(), onsetCommand(), ceiCommand(),
		icaCommand(), h2Command(), leadFieldCommand(), localizeCommand(), spikesCommand(), correlateCommand(),
		tableCommand(), cohortCommand(), simulateCommand(), evaluateCommand(), figureCommand(), reportCommand(), caseCommand(),
	)
	if len(args) == 0 {
		fmt.Fprint(stderr, root.UsageString())
		return exitBadUsage
	}
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitOK
	}
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(stderr, "ictus-batch: interrupted")
		return exitBadInput
	}
	fmt.Fprintln(stderr, "ictus-batch:", err)
	if errors.As(err, new(inputError)) {
		return exitBadInput
	}
	fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
	return exitBadUsage
}

// inputError is a failure of a command line that is sound in itself. Every other
// error, cobra's included, is one of usage.
type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// task is a command's flags, with what it does.
type task interface {
	// check finds what is wrong with the flags, whatever the files hold.
	check() error
	run(ctx context.Context, c console, path string) error
}

// command returns a command that runs the task on its one argument.
func command(t task, use, short, example string) *cobra.Command {
	return &cobra.Command{
		Use: use, Short: short, Example: "  ictus-batch " + example,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 || args[0] == "" {
				return fmt.Errorf("%s takes one path, as in: ictus-batch %s", cmd.Name(), example)
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := t.check(); err != nil {
				return err
			}
			if err := t.run(cmd.Context(), console{cmd.OutOrStdout(), cmd.ErrOrStderr()}, args[0]); err != nil {
				return inputError{err}
			}
			return nil
		},
	}
}

// flagsOnly returns a command that takes no argument.
func flagsOnly(t task, use, short, example string) *cobra.Command {
	cmd := command(t, use, short, example)
	run := cmd.RunE
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) > 0 {
			return fmt.Errorf("%s takes only flags, as in: ictus-batch %s", use, example)
		}
		return nil
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return run(cmd, []string{""}) }
	return cmd
}

func require(cmd *cobra.Command, flags ...string) {
	for _, name := range flags {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
}
