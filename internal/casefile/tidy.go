package casefile

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"ictus/internal/fileio/atomicfile"
)

const (
	// grace is how long a file that nothing refers to is spared: a copy of the case
	// may be put back, and another program may be writing beside it.
	grace = 7 * 24 * time.Hour
	// keptHeads is how many head models are cached.
	keptHeads = 8
)

var (
	storedPattern = regexp.MustCompile(`^[a-z]+-[0-9a-f]{16}\.json$`)
	headName      = regexp.MustCompile(`^head-[0-9a-f]{16}\.bin$`)
)

// Tidy removes what a crash left, stored results that no version of the case names, and
// the oldest head models. The caller holds the case's lock. What cannot be removed stays.
func Tidy(path string) {
	dir := DataDir(path)
	remove := func(folder string, f fs.FileInfo) { _ = os.Remove(filepath.Join(folder, f.Name())) }
	for _, f := range newestFirst(filepath.Dir(path), atomicfile.Temporary) {
		if time.Since(f.ModTime()) > grace {
			remove(filepath.Dir(path), f)
		}
	}
	for _, f := range newestFirst(dir, atomicfile.Temporary) {
		remove(dir, f)
	}
	for i, f := range newestFirst(dir, headName.MatchString) {
		if i >= keptHeads {
			remove(dir, f)
		}
	}
	versions := []string{path}
	for _, f := range newestFirst(dir, func(name string) bool {
		return name == filepath.Base(Previous(path)) || strings.HasPrefix(name, damagedPrefix) || strings.HasPrefix(name, originalPrefix)
	}) {
		versions = append(versions, filepath.Join(dir, f.Name()))
	}
	unnamed := slices.DeleteFunc(newestFirst(dir, storedPattern.MatchString), func(f fs.FileInfo) bool { return time.Since(f.ModTime()) < grace })
	for _, version := range versions {
		text, err := os.ReadFile(version)
		if err != nil {
			return
		}
		unnamed = slices.DeleteFunc(unnamed, func(f fs.FileInfo) bool { return bytes.Contains(text, []byte(f.Name())) })
	}
	for _, f := range unnamed {
		remove(dir, f)
	}
}

// newestFirst lists the plain files of a folder that have a wanted name.
func newestFirst(dir string, wanted func(name string) bool) []fs.FileInfo {
	entries, _ := os.ReadDir(dir) // what cannot be listed is left alone
	var files []fs.FileInfo
	for _, e := range entries {
		if !wanted(e.Name()) || !e.Type().IsRegular() {
			continue
		}
		if info, err := e.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return files
}
