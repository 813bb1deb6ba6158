package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"ictus/internal/casefile"
	"ictus/internal/review"
)

func caseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "case", Short: "Make a case, or mark a seizure in one",
		RunE: func(*cobra.Command, []string) error {
			return errors.New("case takes new or mark, as in: ictus-batch case new patient.ictus seizure.edf")
		},
	}
	cmd.AddCommand(caseNewCommand(), caseMarkCommand())
	return cmd
}

type caseNewTask struct {
	label      string
	recordings []string
}

func caseNewCommand() *cobra.Command {
	t := &caseNewTask{}
	const example = "case new patient.ictus seizure1.edf seizure2.edf --label P07"
	cmd := command(t, "new CASE REC...", "Make a case of some recordings, with their side files", example)
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) < 2 || !isCase(args[0]) {
			return fmt.Errorf("case new takes a %s file and then recordings, as in: ictus-batch %s", casefile.Extension, example)
		}
		t.recordings = args[1:]
		return nil
	}
	cmd.Flags().StringVar(&t.label, "label", "", "the `TEXT` that names the case in exports (default a code that names no one)")
	return cmd
}

func (t *caseNewTask) check() error { return nil }

func (t *caseNewTask) run(ctx context.Context, c console, path string) error {
	s, err := review.Create(ctx, path, t.label, t.recordings...)
	if err != nil {
		return err
	}
	st := s.State()
	c.warn(s.Notes...)
	for _, r := range st.Recordings {
		if montaged, err := st.MontagedOf(r.ID); err == nil {
			c.warn(montaged.Header().Warnings...)
		}
	}
	for _, d := range st.Doubts {
		c.warn(d.Text)
	}
	for _, n := range st.NotedSeizures() {
		number := 1 + slices.IndexFunc(st.Recordings, func(r casefile.Recording) bool { return r.ID == n.Recording })
		c.warn(fmt.Sprintf("Recording %d has the note %q at %g s, which may be a seizure that is not marked.", number, n.Text, n.From))
	}
	if err := s.Close(); err != nil {
		return err
	}
	_, err = fmt.Fprintln(c.out, s.Path)
	return err
}

type caseMarkTask struct {
	recording int
	times     review.SeizureMarks
	name      string
}

func caseMarkCommand() *cobra.Command {
	t := &caseMarkTask{}
	cmd := command(t, "mark CASE", "Mark a seizure, or change the one whose onset is within 5 s",
		"case mark patient.ictus --recording 1 --onset 30 --baseline 2:22")
	define(cmd, "recording", "N", "", "the case's Nth recording; it may be left out where there is one", whole(&t.recording, 1, mostInCase))
	define(cmd, "onset", "S", "", "the seizure's onset", seconds(&t.times.Onset))
	define(cmd, "baseline", "A:B", "", "its baseline", func(text string) (err error) {
		t.times.Baseline, err = parseSpan(text)
		return err
	})
	define(cmd, "end", "S", "", "its end", seconds(&t.times.End))
	cmd.Flags().StringVar(&t.name, "name", "", "the `TEXT` that names the seizure (default its number in the order of time)")
	require(cmd, "onset")
	return cmd
}

func (t *caseMarkTask) check() error { return nil }

func (t *caseMarkTask) run(ctx context.Context, c console, path string) (err error) {
	if !isCase(path) {
		return fmt.Errorf("%s is not a case: make one with ictus-batch case new", filepath.Base(path))
	}
	s, err := review.Open(ctx, path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Close()) }()
	recordings := s.State().Recordings
	switch {
	case t.recording > len(recordings):
		return fmt.Errorf("there is no recording %d: the case has %d", t.recording, len(recordings))
	case t.recording == 0 && len(recordings) > 1:
		return fmt.Errorf("the case has %d recordings: say which with --recording", len(recordings))
	}
	s.BeginGesture()
	id, err := s.MarkSeizure(recordings[max(t.recording, 1)-1].ID, t.times)
	if err != nil {
		return err
	}
	if t.name != "" {
		if err := s.RenameSeizure(id, t.name); err != nil {
			s.Undo()
			return err
		}
	}
	z := s.State().SeizureOf(id)
	c.warn(s.State().BaselineWarnings(z)...)
	_, err = fmt.Fprintln(c.out, z.Name)
	return err
}
