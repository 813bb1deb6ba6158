package review

import (
	"errors"
	"path/filepath"

	"ictus/internal/review/casefile"
)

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
	s.start(c)
	return s, nil
}
