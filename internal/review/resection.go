package review

import (
	"errors"
	"path/filepath"
	"slices"

	"ictus/internal/engine"
	"ictus/internal/fileio/table"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
)

// Resection returns the case's. Its Value is nil, with no error, where it has none.
func (st *State) Resection() engine.Result[imaging.Resection] {
	saved := st.Content.Resection
	if saved.Mask == "" && len(saved.Contacts) == 0 {
		return engine.Result[imaging.Resection]{}
	}
	implant := st.Implant()
	if implant.Pending {
		return engine.Result[imaging.Resection]{Pending: true}
	}
	return st.session.imaging.Resection(saved, implant.Value, st.orientationsOf(saved.Mask))
}

// resected adds a column to a table, where the case has a resection.
func (st *State) resected(t table.Table) (table.Table, error) {
	r, err := st.Resection().Current()
	if r == nil {
		return t, err
	}
	montaged, err := st.Analysed()
	if err != nil { // only the tables that span recordings can then be made, and they get no column
		return t, nil
	}
	return r.AddColumn(t, montaged), nil
}

// SetMask takes a mask for the resection, or with "" drops it.
func (s *Session) SetMask(path string) (err error) {
	if path != "" {
		path, err = filepath.Abs(path)
		if err != nil {
			return err
		}
		if _, err := imaging.ReadMask(path, s.State().orientationsOf(path)); err != nil {
			return err
		}
	}
	return s.edit("change resection", func(st *State) error {
		st.Content.Resection.Mask = path
		return nil
	})
}

// SetResected replaces the contacts that are ticked as resected.
func (s *Session) SetResected(contacts []string) error {
	return s.edit("change resection", func(st *State) error {
		montaged, err := st.Montaged()
		if err != nil {
			return err
		}
		known, _ := signals.ContactNames(montaged.Channels)
		for _, name := range contacts {
			if !slices.Contains(known, name) && !slices.Contains(st.Content.Resection.Contacts, name) {
				return errors.New("this recording has no contact " + name)
			}
		}
		st.Content.Resection.Contacts = slices.Compact(slices.Sorted(slices.Values(contacts)))
		return nil
	})
}
