package review

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"ictus/internal/casefile"
	"ictus/internal/fileio/atomicfile"
)

// SaveCopy saves the case as it now is at another path, with its stored results. The recordings
// and images stay where they are. It returns notes on any result that could not be read.
func (s *Session) SaveCopy(path string) (notes []string, err error) {
	path, err = filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if _, err := os.Lstat(path); err == nil {
		return nil, fmt.Errorf("%s already exists, and a case is never written over: choose another name", filepath.Base(path))
	}
	copied := &Session{Path: path}
	if err := copied.acquire(); err != nil {
		return nil, fmt.Errorf("cannot save there: %w", err)
	}
	defer func() { err = errors.Join(err, copied.release()) }()
	st := s.State()
	titles := map[string]string{}
	for _, d := range st.Decompositions {
		titles[d.File] = "The components of " + st.DecompositionTitle(d)
	}
	for _, r := range st.Recordings {
		titles[r.Spikes.File] = "The spikes of " + r.Name()
	}
	delete(titles, "")
	for name, title := range titles {
		data, err := s.stored.Read(name)
		if err != nil {
			notes = append(notes, title+" could not be read from the old place, and must be computed again.")
		} else if err := atomicfile.WriteBytes(filepath.Join(casefile.DataDir(path), filepath.Base(name)), data); err != nil {
			return nil, fmt.Errorf("cannot save there: %w", err)
		}
	}
	return notes, casefile.Save(path, st.Case)
}
