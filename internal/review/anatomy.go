package review

import (
	"context"
	"path/filepath"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/imaging"
)

// Anatomy returns the brain that the case is shown on. It is never a stale one.
func (st *State) Anatomy() engine.Result[imaging.Anatomy] {
	paths := st.Content.Anatomy
	chosen := st.orientationsOf(paths...)
	return st.session.slots.anatomy.Get(st.session.engine, engine.Job[imaging.Anatomy]{
		Key: engine.KeyOf(paths, chosen),
		Run: func(ctx context.Context) (*imaging.Anatomy, error) {
			a, err := imaging.OpenOrientedAnatomy(ctx, chosen, paths...)
			if err != nil {
				return nil, &imaging.AnatomyError{err}
			}
			return a, nil
		},
	}).Fresh()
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
	chosen := s.State().orientationsOf(absolute...)
	a, err := imaging.OpenOrientedAnatomy(ctx, chosen, absolute...)
	if err != nil {
		return nil, err
	}
	s.slots.anatomy.Put(s.engine, engine.KeyOf(absolute, chosen), a)
	return a, s.edit("change anatomy", func(st *State) error {
		if !slices.Equal(st.Content.Anatomy, absolute) {
			st.Content.Anatomy, st.Content.Scan, st.Content.Head = absolute, casefile.Scan{}, ""
			st.Implantation, st.SecondImplantation.Implantation = imaging.CarryContacts(st.Implantation, former, a), imaging.CarryContacts(st.SecondImplantation.Implantation, former, a)
			st.changeViews(func(v *casefile.View) { v.HasPosition = false })
		}
		return nil
	})
}
