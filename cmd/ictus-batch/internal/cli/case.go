package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"ictus/internal/casefile"
	"ictus/internal/review"
)

func isCase(path string) bool { return strings.EqualFold(filepath.Ext(path), casefile.Extension) }

// openCase opens a case for reading.
func openCase(path string) (*review.Session, error) {
	if !isCase(path) {
		return nil, fmt.Errorf("%s is not a case: mark the recording in Ictus, then give its %s file", filepath.Base(path), casefile.Extension)
	}
	return review.OpenReadOnly(path)
}

// openForExport opens a case, unless the file to be written would replace a source.
func openForExport(path, out string) (*review.Session, error) {
	s, err := openCase(path)
	if err != nil {
		return nil, err
	}
	if s.UsesFile(out) {
		err = fmt.Errorf("%s is part of the case: choose another name for --out", out)
	} else if err = protect(out); err == nil {
		return s, nil
	}
	return nil, errors.Join(err, s.Close())
}

func defineLabel(cmd *cobra.Command, label *string) {
	cmd.Flags().StringVar(label, "label", "", "the `TEXT` that names the case (default its label)")
}

// focus holds the flags that turn a case to a seizure or a recording. They count
// from 1, and 0 keeps the view as it was left.
type focus struct{ seizure, recording int }

const mostInCase = 1e6

func (f *focus) define(cmd *cobra.Command) {
	define(cmd, "seizure", "N", "", "take the case's Nth seizure, at its onset (default the view as it was left)", whole(&f.seizure, 1, mostInCase))
	define(cmd, "recording", "N", "", "take the case's Nth recording instead", whole(&f.recording, 1, mostInCase))
	cmd.MarkFlagsMutuallyExclusive("seizure", "recording")
}

func (f focus) show(s *review.Session) error {
	switch st := s.State(); {
	case f.seizure > len(st.Seizures):
		return fmt.Errorf("there is no seizure %d: the case has %d", f.seizure, len(st.Seizures))
	case f.recording > len(st.Recordings):
		return fmt.Errorf("there is no recording %d: the case has %d", f.recording, len(st.Recordings))
	case f.seizure > 0:
		s.ShowSeizure(st.Seizures[f.seizure-1].ID)
	case f.recording > 0:
		s.ShowRecording(st.Recordings[f.recording-1].ID)
	}
	return nil
}
