package figure

import (
	"ictus/internal/casefile"
	"ictus/internal/measure"
	"ictus/internal/review"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
)

// addRates adds the rates of one kind of event, and says what is missing.
func (s *BrainContent) addRates(st *review.State, m *measure.Measure) Shown {
	found, err := st.Spikes()
	if err != nil {
		return Shown{Err: err}
	}
	rates, err := found.Rate(m)
	s.Rates = RefTo(rates)
	return Shown{Err: err}
}

// addSpikes adds a type's source or its scalp map, and says what is stale
// or missing.
func (s *BrainContent) addSpikes(st *review.State) Shown {
	found, err := st.Spikes()
	switch {
	case err != nil:
		return Shown{Err: err}
	case s.Layer == casefile.ScalpMap:
		averages := st.AveragedTypes()
		if averages.Value == nil {
			return awaiting(averages)
		}
		featured := averages.Value.Featured(st.View.Spikes.Type)
		if err := scalpOf(featured); err != nil {
			return Shown{Err: err}
		}
		head := st.Head()
		if head.Value != nil && head.Value.Scalp != nil {
			s.Field = skinField{RefTo(head.Value), s.Implant, RefTo(averages.Value), featured.ID}
		} else if head.Value != nil {
			head.Err = imaging.NeedSkin
		}
		return Shown{Stale: averages.Pending || head.Pending, Err: head.Err}
	}
	sources := st.SpikeSources()
	shown := awaiting(sources)
	if sources.Value != nil {
		shown.include(s.feature(st, sources.Value, sources.Value.Featured(st.View.Spikes.Type, nil), spikeSourceCaption(found, st.SpikeModality())))
	}
	return shown
}

func spikeSourceCaption(found *interictal.Spikes, modality casefile.Modality) string {
	return sentences("From the averaged spike on "+modality.Title()+" channels: sLORETA at its peak, and the dipole by MUSIC between the minima around it.", found.Caption())
}

// ShowSpikeSources returns the list of the types' sources.
func ShowSpikeSources(st *review.State) Shown {
	result, resection := st.SpikeSources(), st.Resection()
	shown := Shown{Stale: result.Pending || resection.Pending, Err: result.Err}
	if s := result.Value; s != nil {
		found, _ := st.Spikes() // there are some, since they have sources
		shown.Figure = Sources{
			Result: RefTo(s), Origin: spikeSourceCaption(found, st.SpikeModality()), Resection: RefTo(resection.Value),
			Featured: s.Featured(st.View.Spikes.Type, nil).Component, First: st.View.Spikes.First,
		}
	}
	return shown
}
