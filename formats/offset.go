package formats

import (
	"fmt"
	"path/filepath"
	"slices"

	"ictus/analysis/eeg"
)

// Offset returns the time in seconds at which a file, given by its absolute path,
// starts in a recording that Join made of it.
func Offset(whole eeg.Recording, path string) (float64, error) {
	if j, ok := whole.(*joined); ok {
		for segment, pieces := range j.pieces {
			for _, p := range pieces {
				if slices.Contains(p.part.Header().Files, path) {
					return j.header.Segments[segment].From + p.from, nil
				}
			}
		}
	}
	return 0, fmt.Errorf("%s is not a part of the joined recording", filepath.Base(path))
}
