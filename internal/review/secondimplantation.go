package review

import (
	"errors"
	"fmt"
	"math"

	"ictus/analysis/anatomy"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/study/imaging"
)

// SecondImplant returns the electrodes of the second implantation.
func (st *State) SecondImplant() engine.Result[imaging.Implant] {
	if len(st.SecondImplantation.Contacts) == 0 {
		return engine.Result[imaging.Implant]{Err: imaging.NeedSecondImplantation}
	}
	return engine.Then(st.Anatomy(), func(a *imaging.Anatomy) engine.Result[imaging.Implant] {
		return st.session.imaging.SecondImplant(a, st.secondImplantation)
	})
}

// ReadSecondImplantation takes the contacts of another case of the same patient, with the index
// of its selected seizure where that has one. The other case is not changed.
func ReadSecondImplantation(path string) (casefile.SecondImplantation, error) {
	other, err := OpenReadOnly(path)
	if err != nil {
		return casefile.SecondImplantation{}, err
	}
	defer other.Close()
	st := other.State()
	if len(st.Implantation.Contacts) == 0 {
		return casefile.SecondImplantation{}, errors.New("that case has no contact positions: load them there first")
	}
	second := casefile.SecondImplantation{Implantation: st.Implantation}
	second.Source, second.Alignment = st.Label, anatomy.Affine{} // which led to that case's anatomy
	// With no index, or no anatomy, the contacts are still worth showing.
	x, _ := Await(other, (*State).EI)
	implant, _ := Await(other, (*State).Implant)
	if x == nil || implant == nil {
		return second, nil
	}
	// Its scores name contacts as its channels do.
	second.Implantation = casefile.NewImplantation(
		fmt.Sprintf("%s, %s", st.Label, st.Seizure().Name),
		implant.Anatomy.OwnFrame(),
		implant.Contacts(""),
	)
	for i, d := range x.Traces {
		if !math.IsNaN(x.Indices[i]) {
			second.EI = append(second.EI, casefile.Score{Trace: d.Name, Contacts: d.Contacts, Value: x.Indices[i]})
		}
	}
	return second, nil
}

// SetSecondImplantation sets the second implantation and shows it. The zero value removes it.
func (s *Session) SetSecondImplantation(second casefile.SecondImplantation) error {
	return s.edit("change second implantation", func(st *State) error {
		st.SecondImplantation, st.View.Brain.ShowSecondImplantation = second, len(second.Contacts) > 0
		return nil
	})
}
