package review

import (
	"slices"

	"ictus/formats"
	"ictus/formats/nifti"
	"ictus/internal/casefile"
	"ictus/internal/study/imaging"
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
		if slices.ContainsFunc(paths, func(path string) bool { return imaging.IsBelow(path, o.Path) }) {
			chosen[o.Path] = nifti.Form(o.Form)
		}
	}
	return chosen
}
