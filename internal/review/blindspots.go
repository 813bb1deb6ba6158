package review

import (
	"context"

	"ictus/internal/engine"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

// BlindSpots returns where the case's implantation could localize a source, or
// where the second one could.
func (st *State) BlindSpots(second bool) engine.Result[sources.BlindSpots] {
	slots := &st.session.slots
	slot, localizer := &slots.blind, st.Localizer
	if second {
		slot, localizer = &slots.secondBlind, func() engine.Result[sources.Localizer] {
			return engine.Then(st.SecondImplant(), func(im *imaging.Implant) engine.Result[sources.Localizer] {
				return st.localizer(&slots.secondLocalizer, im, false, nil)
			})
		}
	}
	return engine.Then(localizer(), func(l *sources.Localizer) engine.Result[sources.BlindSpots] {
		return slot.Get(st.session.engine, engine.Job[sources.BlindSpots]{Key: l.Key, Run: func(ctx context.Context) (*sources.BlindSpots, error) {
			errorMM, err := l.Resolution(ctx)
			return &sources.BlindSpots{l, errorMM}, err
		}}).Fresh()
	})
}
