package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/formats/bids"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// OpenSubject opens the case of a subject that bids.Find found under dir, and starts
// it where there is none. It is kept among the dataset's derivatives.
func OpenSubject(ctx context.Context, dir string, subject bids.Subject) (*Session, error) {
	root, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	for above := root; above != filepath.Dir(above); above = filepath.Dir(above) {
		if _, err := os.Stat(filepath.Join(above, "dataset_description.json")); err == nil {
			root = above
			break
		}
	}
	label := "sub-" + strings.TrimPrefix(subject.Label, "sub-")
	path, exists, err := casefile.ForSubject(root, label)
	if err != nil {
		return nil, err
	}
	if exists {
		return openCase(path, nil)
	}
	c := casefile.New(label)
	notes := slices.Clone(subject.Warnings)
	var failure error
	earlier := map[string]eeg.Type{}
	for i, run := range subject.Runs {
		engine.Progress(ctx)(float64(i) / float64(len(subject.Runs)))
		run.Label = distinctLabel(run, subject.Runs)
		own, err := enterRun(ctx, &c, run, earlier)
		notes = append(notes, own...)
		if err != nil {
			failure, notes = err, append(notes, fmt.Sprintf("A run was left out: %v.", err))
		}
	}
	if len(c.Recordings) == 0 {
		return nil, errors.Join(errors.New("none of this subject's runs can be opened"), failure)
	}
	for _, anatomy := range subject.Anatomy {
		if absolute, err := filepath.Abs(anatomy); err == nil {
			c.Anatomy = append(c.Anatomy, absolute)
		}
	}
	if err := casefile.Save(path, c); err != nil {
		return nil, err
	}
	s, err := openCase(path, nil)
	if err == nil {
		s.ShowRecording(c.Recordings[0].ID)
		s.Notes, s.Started = notes, true
		if len(subject.Electrodes) > 0 {
			s.Contacts = subject.Electrodes[0]
		}
	}
	return s, err
}

// distinctLabel leaves out of a run's label what all runs share, so that a narrow list
// tells them apart.
func distinctLabel(run bids.Run, all []bids.Run) string {
	own := slices.DeleteFunc(strings.Fields(run.Label), func(word string) bool {
		return !slices.ContainsFunc(all, func(other bids.Run) bool { return !slices.Contains(strings.Fields(other.Label), word) })
	})
	return cmp.Or(strings.Join(own, " "), run.Label)
}

func enterRun(ctx context.Context, c *casefile.Case, run bids.Run, earlier map[string]eeg.Type) ([]string, error) {
	f, err := signals.OpenFile(run.Path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return enterAfter(ctx, c, f, run, earlier)
}
