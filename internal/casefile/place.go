package casefile

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

// Stem returns a file's name without its folder and extension.
func Stem(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// UserDir returns the user's folder for Ictus's data, without creating it.
func UserDir() (string, error) {
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "ictus"), nil
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		dir, err := os.UserConfigDir()
		return filepath.Join(dir, "Ictus"), err
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share", "ictus"), err
}

// For returns the path of the case that belongs to a recording, given by its
// absolute path, its fingerprint and a test of whether a case's entry is for it. A new
// case goes beside the recording, or into the user's data folder where that is read-only.
func For(recording, fingerprint string, isIt func(Recording) bool) (path string, exists bool, err error) {
	dir := filepath.Dir(recording)
	places := []string{filepath.Join(dir, Stem(recording)+Extension), recording + Extension}
	user, userErr := UserDir()
	if userErr == nil {
		sum := sha256.Sum256([]byte(recording + fingerprint))
		places = append(places, filepath.Join(user, "cases", fmt.Sprintf("%s-%x%s", Stem(recording), sum[:4], Extension)))
	}
	var free []string
	for _, place := range places {
		c, err := Load(place)
		switch {
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
			free = append(free, place)
		case err != nil:
			return "", false, err
		case slices.ContainsFunc(c.Recordings, isIt):
			return place, true, nil
		}
	}
	for _, place := range free {
		if filepath.Dir(place) != dir {
			if err := os.MkdirAll(filepath.Dir(place), 0o700); err != nil {
				return "", false, fmt.Errorf("the recording's folder is read-only, and so is your data folder: %w", err)
			}
		}
		if Writable(filepath.Dir(place)) {
			return place, false, nil
		}
	}
	return "", false, fmt.Errorf("there is nowhere to save a case for %s: copy it to a folder that you can write to", filepath.Base(recording))
}

// In returns the cases of a folder that can be read, by their paths.
func In(dir string) map[string]Case {
	cases := map[string]Case{}
	entries, _ := os.ReadDir(dir) // a folder that cannot be listed offers none
	for _, entry := range entries {
		if path := filepath.Join(dir, entry.Name()); strings.EqualFold(filepath.Ext(path), Extension) && !entry.IsDir() {
			if c, err := Load(path); err == nil {
				cases[path] = c
			}
		}
	}
	return cases
}

// ForSubject returns the path of the case of a BIDS dataset's subject: among the
// dataset's derivatives, or in the user's data folder where that is read-only.
func ForSubject(root, label string) (path string, exists bool, err error) {
	places := []string{filepath.Join(root, "derivatives", "ictus", label+Extension)}
	if user, err := UserDir(); err == nil {
		sum := sha256.Sum256([]byte(root))
		places = append(places, filepath.Join(user, "cases", fmt.Sprintf("%s-%x%s", label, sum[:4], Extension)))
	}
	for _, place := range places {
		if _, err := os.Stat(place); err == nil {
			return place, true, nil
		}
	}
	for i, place := range places {
		if (i > 0 || Writable(root)) && os.MkdirAll(filepath.Dir(place), 0o777) == nil && Writable(filepath.Dir(place)) {
			return place, false, nil
		}
	}
	return "", false, fmt.Errorf("there is nowhere to save a case for %s: the dataset is read-only, and so is your data folder", label)
}

// Writable reports whether files can be made in the folder. One that is marked
// read-only counts as such even for an administrator.
func Writable(dir string) bool {
	info, err := os.Stat(dir)
	// On Windows a folder's read-only attribute means something else.
	if err != nil || (runtime.GOOS != "windows" && info.Mode().Perm()&0o222 == 0) {
		return false
	}
	probe, err := os.CreateTemp(dir, ".ictus-*.tmp")
	if err != nil {
		return false
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name())) == nil
}
