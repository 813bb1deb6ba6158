// Package onset answers where a marked seizure starts: by the epileptogenicity map, on channels
// and on the anatomy, by the epileptogenicity indices, and by the order of recruitment. Each result
// says which of its channels are suspect of an artefact.
package onset

import (
	"cmp"
	"strings"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/study/imaging"
)

// Measures lists the measures of a seizure, in the order of the ranking's columns.
var Measures = []*measure.Measure{T, Delay, EI, Recruited, CEI}

// Study holds the results on seizures, and keeps them current with the inputs that it is given.
type Study struct {
	engine          *engine.Engine
	cache           *measure.Cache
	ei              engine.Memo[engine.Key, EIResult]
	recruitments    engine.Memo[engine.Key, Recruitments]
	surface, volume engine.Slot[Image]
	robustness      engine.Slot[Robustness]
	highEI          engine.Slot[HighEIContacts]
}

// NewStudy returns a study whose jobs run on an engine.
func NewStudy(e *engine.Engine) *Study { return &Study{engine: e, cache: measure.NewCache(e)} }

// Scores returns the values of one of the Measures.
func (s *Study) Scores(m *measure.Measure, in measure.Inputs) engine.Result[measure.Scores] {
	return m.Scores(s.cache, in)
}

// Map returns the epileptogenicity map of the seizure, or of the group.
func (s *Study) Map(in measure.Inputs) engine.Result[Map] { return measure.Run(s.cache, mapJob(in)) }

// EI returns the epileptogenicity index of the seizure. Detections are quick, so a slider or a
// dragged detection never makes it stale.
func (s *Study) EI(in measure.Inputs) engine.Result[EIResult] {
	ratios := measure.Run(s.cache, ratioJob(in))
	result := engine.Result[EIResult]{Pending: ratios.Pending, Err: ratios.Err}
	if r := ratios.Value; r != nil {
		detector, edits := in.Settings.Detector, in.Seizure.EIDetections
		result.Value = s.ei.Get(engine.KeyOf(r.key, detector, edits), func() *EIResult { return r.EI(detector, edits) })
	}
	return result
}

// Recruitments returns the order of recruitment of the seizure. A dragged time never makes it stale.
func (s *Study) Recruitments(in measure.Inputs) engine.Result[Recruitments] {
	result := measure.Run(s.cache, recruitmentJob(in))
	if r, edits := result.Value, in.Seizure.Recruitments; r != nil {
		result.Value = s.recruitments.Get(engine.KeyOf(r.key, edits), func() *Recruitments { return r.WithEdits(edits) })
	}
	return result
}

// Ranking returns all the measures side by side. The error says what is missing; with it there
// may still be part of a ranking.
func (s *Study) Ranking(in measure.Inputs) (Ranking, error) {
	m, x, recruited := s.Map(in), s.EI(in), s.Recruitments(in)
	r := Ranking{
		Map: m.Value, EI: x.Value, Recruitments: recruited.Value, Alpha: in.Settings.Alpha, Seizure: in.Seizure.Name, Onset: in.Seizure.Onset,
		Stale: m.Pending || x.Pending || recruited.Pending,
	}
	if r.Map != nil {
		r.Latency = Nearest(r.Map.Inputs.Latencies, in.Latency)
	}
	var err error
	for _, each := range Measures {
		if each.Slow && !in.Slow {
			continue
		}
		scores := s.Scores(each, in)
		r.Stale, err = r.Stale || scores.Pending, cmp.Or(err, scores.Err)
		if scores.Value != nil {
			r.Scores = append(r.Scores, scores.Value)
		}
	}
	if montaged := in.Seizure.Montaged; montaged != nil && !r.Empty() {
		r.Cautions = montaged.Cautions(r.traces())
		if excluded := in.Seizure.Excluded; len(excluded) > 0 {
			r.Cautions = strings.TrimSpace("Excluded from this seizure: " + phrase.List(excluded) + ". " + r.Cautions)
		}
	}
	return r, err
}

// Image returns the map on the surfaces of an implantation's anatomy, or in its volume.
func (s *Study) Image(in measure.Inputs, implant *imaging.Implant, inVolume bool) engine.Result[Image] {
	if !implant.Intracranial() {
		return engine.Result[Image]{Err: imaging.NeedContacts}
	}
	slot := &s.surface
	if inVolume {
		slot = &s.volume
	}
	result := engine.Then(s.Map(in), func(m *Map) engine.Result[Image] {
		return slot.Get(s.engine, ImageJob(m, implant, inVolume))
	})
	if result.Value != nil && result.Value.Implant.Anatomy != implant.Anatomy {
		return result.Fresh()
	}
	return result
}

// Robustness returns the ranking at the latency that is shown, under other choices.
func (s *Study) Robustness(in measure.Inputs) engine.Result[Robustness] {
	mapped, err := mapInputs(in)
	if err != nil {
		return s.robustness.Get(s.engine, engine.Blocked[Robustness](err))
	}
	mapped.Latencies = []float64{mapped.Latencies[Nearest(mapped.Latencies, in.Latency)]}
	return s.robustness.Get(s.engine, engine.Job[Robustness]{Key: mapped.Job().Key, Run: mapped.robustness})
}

// HighEIContacts returns those of some seizures, or NeedOnset where none has an onset.
func (s *Study) HighEIContacts(seizures []measure.Seizure, settings casefile.Settings) engine.Result[HighEIContacts] {
	return s.highEI.Get(s.engine, highEIJob(seizures, settings))
}
