// Package bidspath takes BIDS file names apart, and finds the side files that
// apply to a file by BIDS's inheritance principle.
package bidspath

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"ictus/formats/internal/source"
)

// File is a path, with its name taken apart as in sub-01_run-2_ieeg.edf.
type File struct {
	Path string
	// Entities gives the label of each key, such as "01" for "sub".
	Entities map[string]string
	// Suffix is empty where the name does not follow the pattern.
	Suffix string
	// Extension is in lower case and has no leading dot, as in "nii.gz".
	Extension string
}

// Parse takes a path's name apart.
func Parse(path string) File {
	stem, extension, _ := strings.Cut(filepath.Base(path), ".")
	f := File{Path: path, Entities: map[string]string{}, Extension: strings.ToLower(extension)}
	parts := strings.Split(stem, "_")
	for _, part := range parts[:len(parts)-1] {
		key, label, ok := strings.Cut(part, "-")
		if !ok {
			return f
		}
		f.Entities[key] = label
	}
	f.Suffix = parts[len(parts)-1]
	return f
}

// Is reports whether the name has that suffix and extension.
func (f File) Is(suffix, extension string) bool {
	return f.Suffix == suffix && f.Extension == extension
}

// describes reports whether a side file's entities are all the other file's too.
func (f File) describes(other File) bool {
	for key, label := range f.Entities {
		if other.Entities[key] != label {
			return false
		}
	}
	return true
}

// Folders lists each folder once, however many files ask for it.
type Folders map[string][]File

// List returns a folder's entries, with run-2 before run-10.
func (known Folders) List(dir string) []File {
	files, listed := known[dir]
	if listed {
		return files
	}
	entries, _ := os.ReadDir(dir) // what cannot be listed holds nothing to open
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), ".") {
			files = append(files, Parse(filepath.Join(dir, e.Name())))
		}
	}
	order := collate.New(language.Und, collate.Numeric)
	slices.SortStableFunc(files, func(a, b File) int { return order.CompareString(filepath.Base(a.Path), filepath.Base(b.Path)) })
	known[dir] = files
	return files
}

// The depths of folders in a dataset.
const (
	RootLevel = iota
	SubjectLevel
	sessionLevel
	dataLevel
)

func level(dir string) int {
	switch name := filepath.Base(dir); {
	case strings.HasPrefix(name, "sub-"):
		return SubjectLevel
	case strings.HasPrefix(name, "ses-"):
		return sessionLevel
	case name == "ieeg", name == "eeg", name == "anat":
		return dataLevel
	}
	return RootLevel
}

// Below returns the files of a folder at that depth, and of its subject, session
// and data folders.
func (known Folders) Below(dir string, depth int) (files []File) {
	for _, f := range known.List(dir) {
		if next := level(f.Path); next > depth && source.IsFolder(f.Path) {
			files = append(files, known.Below(f.Path, next)...)
		} else {
			files = append(files, f)
		}
	}
	return files
}

// Lineage returns a folder and those above it, up to the dataset's root. A
// folder that lies in no subject's stands alone.
func Lineage(dir string) []string {
	chain := []string{dir}
	for at := dir; level(at) > SubjectLevel && level(filepath.Dir(at)) < level(at); {
		at = filepath.Dir(at)
		chain = append(chain, at)
	}
	if top := chain[len(chain)-1]; level(top) == SubjectLevel {
		return append(chain, filepath.Dir(top))
	}
	return chain[:1]
}

// Inherited returns the side files with that suffix and extension that apply to
// a file: the nearest first, and in one folder the most specific. Of tables only
// the first counts. Of JSON files, each key comes from the first that has it.
func Inherited(path, suffix, extension string) []string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return Folders{}.Inherited(Parse(path), suffix, extension)
}

// Inherited is as the function of that name, for a file whose path is absolute.
func (known Folders) Inherited(described File, suffix, extension string) (paths []string) {
	chain := Lineage(filepath.Dir(described.Path))
	for _, dir := range chain {
		var found []File
		for _, f := range known.List(dir) {
			// Outside a dataset, a plain events.tsv may be anyone's.
			anyones := len(chain) == 1 && f.Entities["sub"] == ""
			if f.Is(suffix, extension) && f.describes(described) && !anyones {
				found = append(found, f)
			}
		}
		slices.SortStableFunc(found, func(a, b File) int { return len(b.Entities) - len(a.Entities) })
		for _, f := range found {
			paths = append(paths, f.Path)
		}
	}
	return paths
}
