package review

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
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
	key := engine.KeyOf(saved)
	if implant.Value != nil {
		key = engine.KeyOf(saved, implant.Value.Key, st.orientationsOf(saved.Mask))
	}
	return st.session.slots.resection.Get(st.session.engine, engine.Job[imaging.Resection]{Key: key, Run: func(context.Context) (*imaging.Resection, error) {
		return imaging.NewResection(saved, implant.Value, st.orientationsOf(saved.Mask))
	}}).Fresh()
}

// resected adds a column to a table, where the case has a resection. It goes by the
// table's x, y and z, or else by its channel.
func (st *State) resected(t table.Table) (table.Table, error) {
	r, err := st.Resection().Current()
	x, channel := slices.Index(t.Header, "x"), max(slices.Index(t.Header, "dominant"), slices.Index(t.Header, "channel"))
	if slices.Contains(t.Header, "electrode") { // a contact beside a ticked one is not ticked
		x, channel = -1, slices.Index(t.Header, "name")
	}
	if r == nil || max(x, channel) < 0 || slices.Contains(t.Header, "recording") {
		return t, err
	}
	montaged, err := st.Montaged()
	if err != nil {
		return t, err
	}
	t.Header = append(t.Header, "resected")
	for i, row := range t.Rows {
		var inside, known bool
		if x >= 0 {
			var p [3]float64
			for axis := range p {
				if p[axis], err = strconv.ParseFloat(row[x+axis], 64); err != nil {
					p[axis] = math.NaN()
				}
			}
			mm := r.Distance(casefile.Point(p).Vec())
			inside, known = mm == 0, !math.IsNaN(mm)
		} else if d, ok := montaged.Trace(row[channel]); ok {
			inside, known = r.Includes(d)
		} else {
			inside, known = r.Includes(eeg.Derivation{Contacts: signals.ContactsIn(row[channel])})
		}
		if t.Rows[i] = append(row, "n/a"); known {
			t.Rows[i][len(row)] = table.YesNo(inside)
		}
	}
	return t, nil
}

// SetMask takes a mask for the resection, or with "" drops it.
func (s *Session) SetMask(path string) (err error) {
	if path != "" {
		if path, err = filepath.Abs(path); err != nil {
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
