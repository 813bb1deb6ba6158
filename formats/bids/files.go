package bids

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"ictus/formats/internal/source"
)

var errUnfetched = errors.New("only a git-annex or Git LFS link is here, not the data: fetch it with \"datalad get\" or \"git lfs pull\", or download the files themselves")

// unfetched reports whether a path only stands for data that is kept elsewhere.
// Where there are no symbolic links, as on Windows, that is a small text file.
func unfetched(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		target, _ := os.Readlink(path)
		return strings.Contains(filepath.ToSlash(target), "annex/objects/")
	}
	if !info.Mode().IsRegular() || info.Size() > 1024 {
		return false
	}
	head := string(readSmall(path))
	return strings.HasPrefix(head, "version https://git-lfs") || strings.HasPrefix(strings.TrimPrefix(strings.TrimLeft(head, "./"), "git/"), "annex/objects/")
}

// readSmall returns the first megabyte of an ordinary file, or nothing.
func readSmall(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	raw, _ := io.ReadAll(io.LimitReader(f, 1<<20))
	return raw
}

// file is a path, with its name taken apart as in sub-01_run-2_ieeg.edf.
type file struct {
	path     string
	entities map[string]string
	// suffix is empty where the name does not follow the pattern.
	suffix, extension string
}

func parseName(path string) file {
	stem, extension, _ := strings.Cut(filepath.Base(path), ".")
	f := file{path: path, entities: map[string]string{}, extension: strings.ToLower(extension)}
	parts := strings.Split(stem, "_")
	for _, part := range parts[:len(parts)-1] {
		key, label, ok := strings.Cut(part, "-")
		if !ok {
			return f
		}
		f.entities[key] = label
	}
	f.suffix = parts[len(parts)-1]
	return f
}

func (f file) is(suffix, extension string) bool {
	return f.suffix == suffix && f.extension == extension
}

// describes reports whether a side file's entities are all the recording's too.
func (f file) describes(recording file) bool {
	for key, label := range f.entities {
		if recording.entities[key] != label {
			return false
		}
	}
	return true
}

// folders lists each folder once, however many runs ask for it.
type folders map[string][]file

// list returns a folder's entries, with run-2 before run-10.
func (known folders) list(dir string) []file {
	files, listed := known[dir]
	if !listed {
		entries, _ := os.ReadDir(dir) // what cannot be listed holds nothing to open
		for _, e := range entries {
			if !strings.HasPrefix(e.Name(), ".") {
				files = append(files, parseName(filepath.Join(dir, e.Name())))
			}
		}
		order := collate.New(language.Und, collate.Numeric)
		slices.SortStableFunc(files, func(a, b file) int { return order.CompareString(filepath.Base(a.path), filepath.Base(b.path)) })
		known[dir] = files
	}
	return files
}

// The depths of folders in a dataset.
const (
	rootLevel = iota
	subjectLevel
	sessionLevel
	dataLevel
)

func level(dir string) int {
	switch name := filepath.Base(dir); {
	case strings.HasPrefix(name, "sub-"):
		return subjectLevel
	case strings.HasPrefix(name, "ses-"):
		return sessionLevel
	case among(name, "ieeg eeg anat"):
		return dataLevel
	}
	return rootLevel
}

// below returns the files of a folder and of its subject, session and data folders.
func (known folders) below(dir string, depth int) (files []file) {
	for _, f := range known.list(dir) {
		if next := level(f.path); next > depth && source.IsFolder(f.path) {
			files = append(files, known.below(f.path, next)...)
		} else {
			files = append(files, f)
		}
	}
	return files
}

// lineage returns a folder and those above it, up to the dataset's root. A
// folder that lies in no subject's stands alone.
func lineage(dir string) []string {
	chain := []string{dir}
	for at := dir; level(at) > subjectLevel && level(filepath.Dir(at)) < level(at); {
		at = filepath.Dir(at)
		chain = append(chain, at)
	}
	if top := chain[len(chain)-1]; level(top) == subjectLevel {
		return append(chain, filepath.Dir(top))
	}
	return chain[:1]
}
