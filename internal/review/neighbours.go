package review

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/signals"
)

// ExistingCase is a case that has a recording among its own.
type ExistingCase struct {
	Path, Label string
	// Recording is the recording's ID there.
	Recording int
}

// CasesHolding lists the cases in a recording's folder that hold it already, unless it has a
// case of its own, which Open would take. It is empty for any other file.
func CasesHolding(path string) (holders []ExistingCase) {
	if hasExtension(path, casefile.Extension) {
		return nil
	}
	f, err := signals.OpenFile(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	if _, exists, _ := casefile.For(f.Path, f.Fingerprint(), f.IsPartOf); exists {
		return nil
	}
	cases := casefile.In(filepath.Dir(f.Path))
	for _, path := range slices.Sorted(maps.Keys(cases)) {
		c := cases[path]
		if i := slices.IndexFunc(c.Recordings, f.IsPartOf); i >= 0 {
			holders = append(holders, ExistingCase{path, c.Label, c.Recordings[i].ID})
		}
	}
	return holders
}

// replacedNotes names the cases in a recording's folder that were marked on another
// recording of the same name.
func replacedNotes(f *signals.File) (notes []string) {
	for path, c := range casefile.In(filepath.Dir(f.Path)) {
		if slices.ContainsFunc(c.Recordings, func(r casefile.Recording) bool { return slices.Contains(r.Paths(), f.Path) && !f.IsPartOf(r) }) {
			notes = append(
				notes,
				fmt.Sprintf(
					"The case %s was marked on another recording that had this file's name. It is left as it is, and none of its marks are used here.",
					filepath.Base(path),
				),
			)
		}
	}
	slices.Sort(notes)
	return notes
}
