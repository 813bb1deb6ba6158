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

// Create makes a case of some recordings at a path that is free, and opens it. With an empty
// label the case gets one that says nothing of the patient. Its Notes say what was taken from
// side files.
func Create(ctx context.Context, path, label string, recordings ...string) (*Session, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if _, err := os.Lstat(path); err == nil {
		return nil, fmt.Errorf("%s already exists, and a case is never written over: choose another name", filepath.Base(path))
	}
	if len(recordings) == 0 {
		return nil, errors.New("a case needs at least one recording")
	}
	c, earlier := casefile.New(""), map[string]eeg.Type{}
	var notes []string
	for i, recording := range recordings {
		own, err := enterFile(ctx, &c, recording, earlier)
		if err != nil {
			return nil, err
		}
		notes = append(notes, own...)
		engine.Progress(ctx)(float64(i+1) / float64(len(recordings)))
	}
	c.Label = cmp.Or(strings.TrimSpace(label), neutralLabel(c.Recordings[0]))
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the case's folder: %w", err)
	}
	if err := casefile.Save(path, c); err != nil {
		return nil, err
	}
	s, err := openCase(path, nil)
	if err != nil {
		return nil, err
	}
	s.ShowRecording(c.Recordings[0].ID)
	s.Notes, s.Started = notes, true
	return s, nil
}

// enterFile adds a recording with its side files to a case that is being made.
func enterFile(ctx context.Context, c *casefile.Case, path string, earlier map[string]eeg.Type) ([]string, error) {
	f, err := signals.OpenFile(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if slices.ContainsFunc(c.Recordings, func(r casefile.Recording) bool { return signals.SameFile(r.Path, f.Path) }) {
		return nil, fmt.Errorf("%s is given twice", filepath.Base(path))
	}
	return enterAfter(ctx, c, f, bids.SideFiles(f.Path), earlier)
}
