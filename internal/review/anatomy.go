package review

import (
	"context"
	"path/filepath"
	"slices"

	"ictus/formats"
	"ictus/formats/nifti"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/imaging"
)

// Anatomy returns the brain that the case is shown on. It is never a stale one.
func (st *State) Anatomy() engine.Result[imaging.Anatomy] {
	return st.session.imaging.Anatomy(st.Content.Anatomy, st.orientationsOf(st.Content.Anatomy...))
}

// Implant returns the electrodes of the recording on screen. With no contacts in
// the case, it still has those of the scalp.
func (st *State) Implant() engine.Result[imaging.Implant] {
	montaged, err := st.Montaged()
	if err != nil {
		return engine.Result[imaging.Implant]{Err: err}
	}
	return engine.Then(st.Anatomy(), func(a *imaging.Anatomy) engine.Result[imaging.Implant] {
		return st.session.imaging.Implant(a, montaged, st.implantation)
	})
}

// SetAnatomy shows the case on the anatomy at some paths, or with none on the
// template. Where they cannot be read, nothing changes. The scan and the BEM
// surfaces are dropped, since they went with the old anatomy.
func (s *Session) SetAnatomy(ctx context.Context, paths ...string) (*imaging.Anatomy, error) {
	if s.ReadOnly != nil {
		return nil, s.ReadOnly
	}
	var absolute []string
	for _, path := range paths {
		path, err := filepath.Abs(path)
		if err != nil {
			return nil, err
		}
		absolute = append(absolute, path)
	}
	former := s.State().Anatomy().Value // one that is not open carries no contact over
	a, err := s.imaging.LoadAnatomy(ctx, absolute, s.State().orientationsOf(absolute...))
	if err != nil {
		return nil, err
	}
	return a, s.edit("change anatomy", func(st *State) error {
		if !slices.Equal(st.Content.Anatomy, absolute) {
			st.Content.Anatomy, st.Content.Scan, st.Content.Head = absolute, casefile.Scan{}, ""
			st.Implantation = imaging.CarryContacts(st.Implantation, former, a)
			st.SecondImplantation.Implantation = imaging.CarryContacts(st.SecondImplantation.Implantation, former, a)
			st.changeViews(func(v *casefile.View) { v.HasPosition = false })
		}
		return nil
	})
}

// Orient records which of an image's two orientations to follow, in answer to a
// *nifti.ConflictError.
func (s *Session) Orient(path string, form nifti.Form) error {
	return s.edit("choose orientation", func(st *State) error {
		st.Orientations = slices.DeleteFunc(slices.Clone(st.Orientations), func(o casefile.Orientation) bool { return o.Path == path })
		st.Orientations = append(st.Orientations, casefile.Orientation{Path: path, Form: string(form)})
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
