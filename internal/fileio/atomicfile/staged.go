package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// Replace is WriteBytes for an existing file, with its temporary files in a folder that
// the caller has to itself. What a crash leaves there can safely be removed.
func Replace(path, folder string, data []byte) error {
	old, err := os.Lstat(path)
	if err != nil || !old.Mode().IsRegular() {
		return WriteBytes(path, data)
	}
	staged := filepath.Join(folder, ".ictus-staged.tmp")
	if err := WriteBytes(staged, data); err != nil {
		return describe(path, errors.Unwrap(err))
	}
	_ = os.Chmod(staged, old.Mode().Perm()) // some network drives have no permissions
	if os.Rename(staged, path) != nil {     // the folder may be on another drive
		_ = os.Remove(staged)
		return WriteBytes(path, data)
	}
	syncFolder(filepath.Dir(path))
	return nil
}

// Temporary reports whether a name is that of a file which is being written, or was
// when its process died.
func Temporary(name string) bool {
	return strings.HasPrefix(name, ".ictus-") && strings.HasSuffix(name, ".tmp")
}
