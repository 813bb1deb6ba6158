package review

import (
	"ictus/internal/casefile"
	"ictus/internal/study/summary"
)

// ShowEvidence leads from a cell of the summary back to its signal or its source.
func (s *Session) ShowEvidence(e summary.Evidence) {
	if v := s.State().View; e.Seizure != 0 {
		s.ShowSeizure(e.Seizure)
	} else if v.Recording != e.Recording {
		s.ShowRecording(e.Recording)
	}
	switch e.Measure {
	case summary.ComponentSources:
		s.UpdateView(func(v *casefile.View) { v.Components.Decomposition = e.Decomposition })
		s.SelectComponent(e.Item, casefile.SourceMap)
	case summary.SpikeSources:
		s.SelectType(e.Item, casefile.SpikeSource)
	default:
		if montaged, err := s.State().Montaged(); err == nil {
			s.SelectTrace(montaged.Counterpart(e.Trace))
		}
		layer := [summary.Measures]casefile.Layer{casefile.ContactT, casefile.ContactIndex, casefile.ContactDelay, casefile.SpikeRate}[e.Measure]
		s.UpdateView(func(v *casefile.View) {
			v.Brain.Layer, v.Group, v.Spikes.Rates = layer, false, e.Measure == summary.SpikeRate
		})
	}
}
