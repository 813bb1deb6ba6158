package review

import (
	"ictus/internal/engine"
	"ictus/internal/study/imaging"
	"ictus/internal/study/onset"
)

// Image returns the map on the surfaces, or in the volume.
func (st *State) Image(inVolume bool) engine.Result[onset.Image] {
	slot := &st.session.slots.surface
	if inVolume {
		slot = &st.session.slots.volume
	}
	return engine.Then(st.Implant(), func(implant *imaging.Implant) engine.Result[onset.Image] {
		if !implant.Intracranial() {
			return engine.Result[onset.Image]{Err: imaging.NeedContacts}
		}
		result := engine.Then(st.Map(), func(m *onset.Map) engine.Result[onset.Image] {
			return slot.Get(st.session.engine, onset.ImageJob(m, implant, inVolume))
		})
		if result.Value != nil && result.Value.Implant.Anatomy != implant.Anatomy {
			return result.Fresh()
		}
		return result
	})
}

// RegionMap returns the image that the table of regions is taken from.
func (st *State) RegionMap() engine.Result[onset.Image] {
	return engine.Then(st.Anatomy(), func(a *imaging.Anatomy) engine.Result[onset.Image] {
		return st.Image(st.View.Results.InVolume || !a.HasCortex())
	})
}
