// Package interictal answers where the brain spikes between seizures: it holds the detection,
// its review, the rates, the types with their averages, and their sources.
package interictal

import (
	"errors"
	"slices"
	"sync/atomic"

	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/sources"
)

// Study holds the results on spikes, and keeps them current with the inputs that it is given.
type Study struct {
	engine    *engine.Engine
	detection engine.Memo[string, Detection]
	queue     engine.Memo[queueKey, Queue]
	like      engine.Slot[map[float64]bool]

	averagesJob  engine.Memo[*Spikes, engine.Job[AveragedTypes]]
	averages     engine.Slot[AveragedTypes]
	lastAverages atomic.Pointer[AveragedTypes]

	localizer engine.Slot[sources.Localizer]
	sources   engine.Slot[sources.Sources]
}

// NewStudy returns a study whose jobs run on an engine.
func NewStudy(e *engine.Engine) *Study { return &Study{engine: e} }

// storedPrefix starts the name of a detection's file.
const storedPrefix = "spikes"

// Store keeps a detection with a case, and returns the name of its file.
func (d *Detection) Store(stored *casefile.Results) (file string, err error) {
	return casefile.Store(stored, storedPrefix, d)
}

// Detection returns a stored one, or nil where its file is missing or damaged.
func (s *Study) Detection(stored *casefile.Results, file string) *Detection {
	return s.detection.Get(file, func() *Detection { return casefile.Retrieve[Detection](stored, storedPrefix, file) })
}

// KeepUnsaved makes Detection return one that has no file, under a name.
func (s *Study) KeepUnsaved(name string, d *Detection) {
	s.detection.Get(name, func() *Detection { return d })
}

type queueKey struct {
	spikes *Spikes
	id     int
	like   *map[float64]bool
}

// Queue returns the events of the view's type, or those like its chosen one.
func (s *Study) Queue(found *Spikes, view casefile.SpikeView) engine.Result[Queue] {
	key := queueKey{spikes: found, id: view.Type}
	if view.Like > 0 {
		like := s.like.Get(s.engine, found.likeJob(view.Like))
		if !like.Ready() {
			return engine.Result[Queue]{Pending: like.Pending, Err: like.Err}
		}
		key.like = like.Value
	}
	return engine.Result[Queue]{Value: s.queue.Get(key, func() *Queue {
		return &Queue{found, slices.DeleteFunc(slices.Clone(found.Events), key.leavesOut)}
	})}
}

func (key queueKey) leavesOut(e Spike) bool {
	switch {
	case key.like != nil:
		return e.Kind != detect.Spike || !(*key.like)[e.Time]
	case key.id > 0:
		return e.Type != key.id
	}
	return (e.Kind == detect.Spike) == (key.id == casefile.Oscillations)
}

// AveragedTypes returns the averages of some spikes. With an error in their place, it stops the
// work on any others and returns that.
func (s *Study) AveragedTypes(found *Spikes, err error) engine.Result[AveragedTypes] {
	if err != nil {
		return s.averages.Get(s.engine, engine.Blocked[AveragedTypes](err))
	}
	job := s.averagesJob.Get(found, func() *engine.Job[AveragedTypes] { return new(found.averagesJob(s.lastAverages.Load)) })
	result := s.averages.Get(s.engine, *job)
	if result.Ready() {
		s.lastAverages.Store(result.Value)
	}
	return result
}

// Sources returns each type's source: sLORETA at the average's peak, and MUSIC between the
// minima around it. A finding's Component is its type's ID.
func (s *Study) Sources(
	averages *AveragedTypes,
	setup sources.Setup,
	montaged *signals.Montaged,
	modality casefile.Modality,
) engine.Result[sources.Sources] {
	if modality == "" {
		return engine.Result[sources.Sources]{Err: errors.New("localizing takes several good channels of one kind")}
	}
	localizer := setup.Localizer(&s.localizer, modality, montaged.Referential(modality))
	return engine.Then(localizer, func(l *sources.Localizer) engine.Result[sources.Sources] {
		return s.sources.Get(s.engine, averages.sourcesJob(l, setup.Implant.Anatomy)).Fresh()
	})
}
