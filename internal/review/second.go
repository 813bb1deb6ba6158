package review

import (
	"errors"
	"fmt"
	"math"

	"ictus/analysis/anatomy"
	"ictus/internal/casefile"
	"ictus/internal/engine"
)

// NoRecording stands for the recording of an implantation that is only shown.
var NoRecording = &Source{Key: engine.KeyOf("no recording")}

// SecondImplant returns the electrodes of the second implantation.
func (st *State) SecondImplant() engine.Result[Implant] {
	if len(st.Second.Contacts) == 0 {
		return engine.Result[Implant]{Err: NeedSecond}
	}
	return st.implantOf(&st.session.slots.second, NoRecording, st.Second.Implantation, st.second).Fresh()
}

// ReadSecond takes the contacts of another case of the same patient, with the index
// of its selected seizure where that has one. The other case is not changed.
func ReadSecond(path string) (casefile.Second, error) {
	other, err := OpenReadOnly(path)
	if err != nil {
		return casefile.Second{}, err
	}
	defer other.Close()
	st := other.State()
	if len(st.Implantation.Contacts) == 0 {
		return casefile.Second{}, errors.New("that case has no contact positions: load them there first")
	}
	second := casefile.Second{Implantation: st.Implantation}
	second.Source, second.Alignment = st.Label, anatomy.Affine{} // which led to that case's anatomy
	// With no index, or no anatomy, the contacts are still worth showing.
	x, _ := Await(other, (*State).Index)
	implant, _ := Await(other, (*State).Implant)
	if x == nil || implant == nil {
		return second, nil
	}
	// Its scores name contacts as its channels do.
	second.Implantation = casefile.NewImplantation(fmt.Sprintf("%s, %s", st.Label, st.Seizure().Name), implant.Anatomy.OwnFrame(), implant.Contacts(""))
	for i, d := range x.Traces {
		if !math.IsNaN(x.EI[i]) {
			second.Index = append(second.Index, casefile.Score{Trace: d.Name, Contacts: d.Contacts, Value: x.EI[i]})
		}
	}
	return second, nil
}

// SetSecond sets the second implantation and shows it. The zero value removes it.
func (s *Session) SetSecond(second casefile.Second) error {
	return s.edit("change second implantation", func(st *State) error {
		st.Second, st.View.Brain.Second = second, len(second.Contacts) > 0
		return nil
	})
}
