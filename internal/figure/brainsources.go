package figure

import (
	"cmp"
	"slices"

	"ictus/internal/casefile"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/internal/study/sources"
)

// addComponents adds a topography, a source map or the blind spots, and says what
// is stale or missing.
func (s *BrainContent) addComponents(st *review.State) Shown {
	if s.Layer == casefile.BlindSpots {
		return s.addBlindSpots(st, false)
	}
	c, err := st.Components()
	if err != nil {
		return Shown{Err: err}
	}
	selected := st.View.Components.Selected
	if s.Layer == casefile.Topography {
		s.Weights = componentWeights{RefTo(c), cmp.Or(selected, cmp.Or(st.CardOrder()...), 1)}
		strongest := c.Recorded[slices.Index(c.Channels, c.Strongest(s.Weights.Component))]
		if p, ok := s.Implant.Get().Position(strongest); ok && s.follows() {
			s.Position = p
		}
		return Shown{Stale: selected == 0 && st.Cards().Pending}
	}
	sources := st.Sources()
	leaders, pending := st.Leaders()
	shown := Shown{Stale: sources.Pending || (pending && !slices.Contains(st.Ticked(), selected)), Err: sources.Err}
	if sources.Value == nil {
		return shown
	}
	shown.include(s.feature(st, sources.Value, sources.Value.Featured(selected, leaders), ICACaption(c)))
	return shown
}

// feature adds the dipoles with one finding's map, and the index if it is asked for.
func (s *BrainContent) feature(st *review.State, sources *sources.Sources, featured *sources.Finding, origin string) Shown {
	s.Dipoles, s.Featured = RefTo(sources), RefTo(featured)
	s.Field = sourceField{RefTo(sources.Localizer), RefTo(s.anatomy()), origin, s.Featured, s.Layer == casefile.SpikeMusic}
	if s.follows() {
		s.Position = featured.Dipole.Position
	}
	if !st.View.Brain.EISpheres {
		return Shown{}
	}
	ranking, _ := st.Ranking()
	s.Results = results(ranking)
	return Shown{Stale: ranking.Stale, Err: st.EI().Err}
}

// follows reports whether the crosshair is free to follow the component.
func (s BrainContent) follows() bool {
	return !s.Pointed && (s.Selected == "" || components.ComponentOf(s.Selected) > 0)
}

// beside returns the second implantation, under the same source map or with blind
// spots of its own.
func (s BrainContent) beside(st *review.State) (BrainContent, Shown) {
	implant := st.SecondImplant()
	shown := awaiting(implant)
	if implant.Value == nil {
		return BrainContent{}, shown
	}
	other := BrainContent{Implant: RefTo(implant.Value), Montaged: RefTo(signals.NoRecording), Layer: casefile.Electrodes, Scores: st.SecondImplantation.EI, Title: "Second implantation"}
	switch s.Layer {
	case casefile.SourceMap, casefile.SpikeSource, casefile.SpikeMusic:
		other.Field, other.Dipoles, other.Featured = s.Field, s.Dipoles, s.Featured
	case casefile.BlindSpots:
		shown = other.addBlindSpots(st, true)
	}
	return other, shown
}
