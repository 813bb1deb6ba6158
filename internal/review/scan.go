package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/analysis/implant"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/imaging"
)

// Scan returns the case's scan. Its Value is nil, with no error, where it has none.
func (st *State) Scan() engine.Result[imaging.Scan] {
	return st.session.imaging.Scan(st.Content.Scan, st.orientationsOf(st.Content.Scan.Path))
}

// LoadScan reads a post-implantation scan, aligns it to the anatomy's T1 unless it
// already is, and shows the two together for the user to check.
func (s *Session) LoadScan(ctx context.Context, a *imaging.Anatomy, path string, aligned bool) error {
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	saved, scan, err := s.imaging.LoadScan(ctx, a, path, s.State().orientationsOf(path), aligned)
	if err != nil {
		return err
	}
	return s.edit("load scan", func(st *State) error {
		if st.Anatomy().Value != a {
			return errors.New("the anatomy changed during the alignment: load the scan again")
		}
		st.Content.Scan, st.View.Slices.Blend = saved, casefile.Chequers
		if scan.CT {
			st.View.Slices.Blend = casefile.Fused
		}
		return nil
	})
}

// JudgeScan records that the alignment is right, or else removes the scan.
func (s *Session) JudgeScan(right bool) error {
	return s.edit("check scan", func(st *State) error {
		st.Content.Scan.Checked = true
		if !right {
			st.Content.Scan = casefile.Scan{}
		}
		return nil
	})
}

// Placement is a depth electrode as the user points it out.
type Placement struct {
	Electrode  string
	Model      implant.Model
	Tip, Entry r3.Vec
	// Snap moves the contacts onto the metal, where the scan is a CT.
	Snap bool
}

// PlaceElectrode sets an electrode's contacts, and returns how many of them were
// snapped to metal. The Implant's Doubts then say whether it looks misplaced.
func (s *Session) PlaceElectrode(p Placement) (onMetal int, err error) {
	points, err := p.Model.Place(p.Tip, p.Entry)
	if err != nil {
		return 0, err
	}
	st := s.State()
	scan, err := st.Scan().Current()
	switch {
	case err != nil:
		return 0, err
	case scan != nil && !st.Content.Scan.Checked:
		return 0, imaging.NeedCheck
	case scan != nil && scan.CT && p.Snap:
		points, onMetal = implant.Snap(scan.Volume, points)
	}
	return onMetal, s.replaceElectrode("place electrode", p.Electrode, points)
}

// RemoveElectrode forgets the positions of an electrode's contacts.
func (s *Session) RemoveElectrode(name string) error {
	return s.replaceElectrode("remove electrode", name, nil)
}

// replaceElectrode leaves all contacts in the anatomy's own frame.
func (s *Session) replaceElectrode(action, name string, points []r3.Vec) error {
	st := s.State()
	a, err := st.Anatomy().Current()
	if err != nil {
		return err
	}
	montaged, err := st.Montaged()
	if err != nil {
		return err
	}
	now, err := imaging.NewImplant(a, montaged, st.Implantation)
	if err != nil {
		return err
	}
	placed := now.Contacts(name)
	for i, p := range points {
		contact := anatomy.Contact{Name: fmt.Sprint(name, i+1), Position: p}
		if k := slices.IndexFunc(
			montaged.Channels,
			func(c eeg.Channel) bool { return c.Electrode == name && c.Number == i+1 && c.Pair[0] == "" },
		); k >= 0 {
			contact.Name = montaged.Channels[k].Name
		}
		placed = append(placed, contact)
	}
	return s.edit(action, func(st *State) error {
		former := st.Implantation
		st.Implantation = casefile.NewImplantation("placed in Ictus", a.OwnFrame(), placed)
		st.Implantation.Path = former.Path // which stays protected from exports
		st.Implantation.SidesConfirmed = slices.DeleteFunc(slices.Clone(former.SidesConfirmed), func(own string) bool { return own == name })
		if now.Roughness != "" { // placing one electrode makes the others no more exact
			st.Implantation.Space = cmp.Or(former.Space, string(former.Frame))
		}
		return nil
	})
}
