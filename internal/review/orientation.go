package review

import (
	"fmt"
	"path/filepath"
	"slices"

	"ictus/formats"
	"ictus/formats/nifti"
	"ictus/internal/casefile"
)

// Orient records which of an image's two orientations to follow, in answer to a
// *nifti.ConflictError.
func (s *Session) Orient(path string, form nifti.Form) error {
	return s.edit("choose orientation", func(st *State) error {
		others := slices.DeleteFunc(slices.Clone(st.Orientations), func(o casefile.Orientation) bool { return o.Path == path })
		st.Orientations = append(others, casefile.Orientation{Path: path, Form: string(form)})
		return nil
	})
}

// orientationsOf returns the user's choices for the images at some paths, or in those folders.
func (st *State) orientationsOf(paths ...string) formats.Orientations {
	chosen := formats.Orientations{}
	for _, o := range st.Orientations {
		if slices.ContainsFunc(paths, func(path string) bool { return isBelow(path, o.Path) }) {
			chosen[o.Path] = nifti.Form(o.Form)
		}
	}
	return chosen
}

// isBelow reports whether a path is the parent itself or lies below it.
func isBelow(parent, path string) bool {
	relative, err := filepath.Rel(parent, path)
	return err == nil && filepath.IsLocal(relative)
}

// orientationCaution says that the sides rest on the user's choice. It is "" where none was made.
func orientationCaution(chosen formats.Orientations) string {
	for _, form := range []nifti.Form{nifti.Sform, nifti.Qform} {
		for _, own := range chosen {
			if own == form {
				return fmt.Sprintf("The MRI's header contradicts itself on left and right, and its %s was chosen.", form)
			}
		}
	}
	return ""
}
