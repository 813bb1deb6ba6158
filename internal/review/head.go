package review

import (
	"context"
	"path/filepath"
	"slices"

	"ictus/internal/engine"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

// Head returns the boundaries that the case's head models are made of.
func (st *State) Head() engine.Result[sources.Head] {
	dir, paths := st.Content.Head, slices.Clone(st.Content.Anatomy)
	return engine.Then(st.Anatomy(), func(a *imaging.Anatomy) engine.Result[sources.Head] {
		return st.session.slots.head.Get(st.session.engine, engine.Job[sources.Head]{
			Key: engine.KeyOf(a.Key, dir),
			Run: func(context.Context) (*sources.Head, error) { return sources.HeadOf(a, dir, paths) },
		}).Fresh()
	})
}

// SetHead takes the head's surfaces from a folder, or with "" from the anatomy.
func (s *Session) SetHead(dir string) error {
	if dir != "" {
		a, err := s.State().Anatomy().Current()
		if err != nil {
			return err
		}
		if dir, err = filepath.Abs(dir); err != nil {
			return err
		}
		if _, err := sources.ReadHead(dir, a.Brain); err != nil {
			return err
		}
	}
	return s.edit("change head model", func(st *State) error {
		st.Content.Head = dir
		return nil
	})
}
