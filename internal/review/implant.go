package review

import (
	"context"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
)

// Implant returns the electrodes of the recording on screen. With no contacts in
// the case, it still has those of the scalp.
func (st *State) Implant() engine.Result[imaging.Implant] {
	montaged, err := st.Montaged()
	if err != nil {
		return engine.Result[imaging.Implant]{Err: err}
	}
	return st.implantOf(&st.session.slots.implant, montaged, st.Implantation, st.implantation)
}

// implantOf is given the implantation's key, which is slow to work out each time.
func (st *State) implantOf(slot *engine.Slot[imaging.Implant], montaged *signals.Montaged, saved casefile.Implantation, key engine.Key) engine.Result[imaging.Implant] {
	return engine.Then(st.Anatomy(), func(a *imaging.Anatomy) engine.Result[imaging.Implant] {
		result := slot.Get(st.session.engine, engine.Job[imaging.Implant]{
			Key: engine.KeyOf(a.Key, montaged.Key, key),
			Run: func(context.Context) (*imaging.Implant, error) { return imaging.NewImplant(a, montaged, saved) },
		})
		if result.Value != nil && result.Value.Anatomy != a {
			return result.Fresh()
		}
		return result
	})
}
