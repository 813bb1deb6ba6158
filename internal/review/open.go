package review

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gofrs/flock"

	"ictus/formats/bids"
	"ictus/internal/casefile"
	"ictus/internal/signals"
)

// Open opens a case file, or the case of a recording, which it starts where
// there is none.
func Open(ctx context.Context, path string) (*Session, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if strings.EqualFold(filepath.Ext(path), casefile.Extension) {
		return openCase(path, nil)
	}
	f, err := signals.OpenFile(path)
	if err != nil {
		return nil, err
	}
	s, err := openCaseOf(ctx, f)
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return s, nil
}

func openCaseOf(ctx context.Context, f *signals.File) (*Session, error) {
	path, exists, err := casefile.For(f.Path, f.Fingerprint(), f.IsPartOf)
	if err != nil {
		return nil, err
	}
	var notes []string
	if !exists {
		c := casefile.New("")
		notes, err = Enter(ctx, &c, f, bids.SideFiles(f.Path))
		if err != nil {
			return nil, err
		}
		c.Label, notes = neutralLabel(c.Recordings[0]), append(replacedNotes(f), notes...)
		if err := casefile.Save(path, c); err != nil {
			return nil, err
		}
	}
	s, err := openCase(path, f)
	if err != nil {
		return nil, err
	}
	s.Notes, s.Started = notes, !exists
	for _, r := range s.State().Recordings {
		if slices.Contains(r.Paths(), f.Path) && (r.ID != s.State().View.Recording || !exists) {
			s.ShowRecording(r.ID)
		}
	}
	return s, nil
}

// openCase takes over f, a recording of the case that is already open, or nil.
func openCase(path string, f *signals.File) (*Session, error) {
	// Nothing is made beside a file that turns out not to be a case of ours.
	file := &casefile.File{Path: path}
	if _, err := file.Load(); err != nil {
		return nil, err
	}
	s := &Session{Path: path, files: map[string]opening{}}
	s.ReadOnly = s.acquire()
	c, err := file.Load() // again, now that no one else can save it
	if err != nil {
		return nil, errors.Join(err, s.release())
	}
	if s.ReadOnly == nil {
		casefile.Tidy(path)
	}
	if f != nil {
		s.files[f.Path] = opening{file: f}
	}
	s.start(file, c)
	return s, nil
}

// Restore puts a damaged case's previous version in its place, and keeps the damaged
// file in the data folder.
func Restore(path string) error {
	s := &Session{Path: path}
	if err := s.acquire(); err != nil {
		return err
	}
	return errors.Join(casefile.Restore(path), s.release())
}

func (s *Session) acquire() error {
	if !casefile.Writable(filepath.Dir(s.Path)) {
		return errors.New("this case is read-only because its folder is: copy the folder elsewhere to edit it")
	}
	if err := os.MkdirAll(casefile.DataDir(s.Path), 0o777); err != nil {
		return fmt.Errorf("this case is read-only: %w", err)
	}
	lock := flock.New(filepath.Join(casefile.DataDir(s.Path), "lock"))
	switch locked, err := lock.TryLock(); {
	case err != nil:
		return fmt.Errorf("this case is read-only because it cannot be locked: %w", err)
	case !locked:
		return errors.New("this case is read-only because another Ictus window has it open: close that one, then open it again")
	}
	s.lock = lock
	return nil
}

func (s *Session) release() error {
	if s.lock == nil {
		return nil
	}
	return s.lock.Unlock()
}

// OpenReadOnly opens a case file to be looked at. It takes no lock and writes
// nothing, so it does not disturb a window that has the case open.
func OpenReadOnly(path string) (*Session, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	c, err := casefile.Load(path)
	if err != nil {
		return nil, err
	}
	s := &Session{Path: path, ReadOnly: errors.New("this case was opened read-only"), files: map[string]opening{}}
	s.start(nil, c)
	return s, nil
}
