package casefile

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"ictus/internal/fileio/atomicfile"
)

const damagedPrefix = "damaged-"

// DamagedError says that a file cannot be read as a case.
type DamagedError struct {
	Path  string
	Cause error
	// Previous is when the case's previous version was put by. It is zero where
	// there is no sound one.
	Previous time.Time
}

func damaged(path string, cause error) *DamagedError {
	e := &DamagedError{Path: path, Cause: cause}
	if _, err := soundPrevious(path); err == nil {
		if info, err := os.Stat(Previous(path)); err == nil {
			e.Previous = info.ModTime()
		}
	}
	return e
}

func (e *DamagedError) Error() string {
	cure := ""
	if !e.Previous.IsZero() {
		cure = ". To go back one save, open it in the window, or copy " + Previous(e.Path) + " over it"
	}
	return fmt.Sprintf("%s is damaged or is not an Ictus case: %v%s", filepath.Base(e.Path), e.Cause, cure)
}

func (e *DamagedError) Unwrap() error { return e.Cause }

func soundPrevious(path string) ([]byte, error) {
	data, err := os.ReadFile(Previous(path))
	if err == nil {
		_, err = decode(data)
	}
	return data, err
}

// Restore puts the previous version in the place of a damaged case, which is kept
// aside. The caller holds the case's lock.
func Restore(path string) error {
	if _, err := Load(path); !errors.As(err, new(*DamagedError)) {
		return errors.Join(fmt.Errorf("%s is left as it is, since it is not damaged", filepath.Base(path)), err)
	}
	previous, err := soundPrevious(path)
	if err != nil {
		return fmt.Errorf("the previous version cannot be read either: %w", err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := atomicfile.WriteBytes(asidePath(path, data), data); err != nil {
		return err
	}
	return atomicfile.Replace(path, DataDir(path), previous)
}

// asidePath is where the contents of a damaged case file are kept, for good.
func asidePath(path string, data []byte) string {
	return filepath.Join(DataDir(path), fmt.Sprintf("%s%.4x.json", damagedPrefix, sha256.Sum256(data)))
}
