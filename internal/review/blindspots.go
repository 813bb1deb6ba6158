package review

import (
	"context"

	"ictus/internal/engine"
)

// BlindSpots is the error, in mm, to expect of a dipole at each source.
type BlindSpots struct {
	Localizer *Localizer
	ErrorMM   []float32
}

// BlindSpots returns where the case's implantation could localize a source, or
// where the second one could.
func (st *State) BlindSpots(second bool) engine.Result[BlindSpots] {
	slots := &st.session.slots
	slot, localizer := &slots.blind, st.Localizer
	if second {
		slot, localizer = &slots.secondBlind, func() engine.Result[Localizer] {
			return Then(st.SecondImplant(), func(im *Implant) engine.Result[Localizer] {
				return st.localizer(&slots.secondLocalizer, im, false, nil)
			})
		}
	}
	return Then(localizer(), func(l *Localizer) engine.Result[BlindSpots] {
		return slot.Get(st.session.engine, engine.Job[BlindSpots]{Key: l.key, Run: func(ctx context.Context) (*BlindSpots, error) {
			errorMM, err := l.Resolution(ctx)
			return &BlindSpots{l, errorMM}, err
		}}).Fresh()
	})
}
