package cli

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/internal/review/engine"
)

type tableTask struct {
	name               string
	seizure, recording int // from 1; 0 keeps the case's view
	detect             bool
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
	define(cmd, "name", "N", "", "the table", oneOf(&t.name, names...))
	cmd.Flags().IntVar(&t.seizure, "seizure", 0, "that of the case's `N`th seizure (default the view as it was left)")
	cmd.Flags().IntVar(&t.recording, "recording", 0, "that of the case's `N`th recording")
	cmd.Flags().BoolVar(&t.detect, "detect", false, "detect spikes first where the recording has no detection; the case is not changed")
	require(cmd, "name")
	cmd.MarkFlagsMutuallyExclusive("seizure", "recording")
	return cmd
}

func (t *tableTask) check() error {
	if min(t.seizure, t.recording) < 0 {
		return errors.New("--seizure and --recording count from 1")
	}
	return nil
}

func (t *tableTask) run(ctx context.Context, c console, path string) error {
	if !strings.EqualFold(filepath.Ext(path), casefile.Extension) {
		return fmt.Errorf("%s is not a case: open the recording in Ictus, then give its %s file", filepath.Base(path), casefile.Extension)
	}
	s, err := review.OpenReadOnly(path)
	if err != nil {
		return err
	}
	defer s.Close()
	switch st := s.State(); {
	case t.seizure > len(st.Seizures):
		return fmt.Errorf("there is no seizure %d: the case has %d", t.seizure, len(st.Seizures))
	case t.recording > len(st.Recordings):
		return fmt.Errorf("there is no recording %d: the case has %d", t.recording, len(st.Recordings))
	case t.seizure > 0:
		s.ShowSeizure(st.Seizures[t.seizure-1].ID)
	case t.recording > 0:
		s.ShowRecording(st.Recordings[t.recording-1].ID)
	}
	if t.detect {
		progress := c.progress("detecting")
		err := s.DetectUnsaved(engine.WithProgress(ctx, progress))
		if progress(1); err != nil {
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
		switch need, needy := errors.AsType[review.Need](err); {
		case err == nil:
			return result.Write(c.out)
		case errors.Is(err, review.NeedSpikes):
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
