package review

import (
	"context"
	"sync"
	"sync/atomic"

	"ictus/internal/engine"
)

// slots holds the session's results.
type slots struct {
	maps                       engine.Slot[Map]
	ratios                     engine.Slot[Ratios]
	timeFreq                   engine.Slot[TimeFreq]
	activity                   engine.Slot[[]float64]
	anatomy                    engine.Slot[Anatomy]
	scan                       engine.Slot[Scan]
	surface, volume            engine.Slot[Image]
	robustness                 engine.Slot[Robustness]
	second                     engine.Slot[Implant]
	cards                      engine.Slot[Cards]
	graph                      engine.Slot[Graph]
	head                       engine.Slot[Head]
	localizer, secondLocalizer engine.Slot[Localizer]
	forkLocalizers             engine.Slot[Localizer] // made in sessions set aside
	witnesses                  engine.Memo[witnessesKey, []witness]
	sources                    engine.Slot[Sources]
	blind, secondBlind         engine.Slot[BlindSpots]
	displayed                  engine.Memo[engine.Key, Montaged]
	detection                  engine.Memo[string, Detection]
	spikes                     engine.Memo[eventsKey, spikesOrError]
	queue                      engine.Memo[queueKey, Queue]
	like                       engine.Slot[map[float64]bool]
	familiesJob                engine.Memo[*Spikes, engine.Job[AveragedTypes]]
	averages                   engine.Slot[AveragedTypes]
	lastFamilies               atomic.Pointer[AveragedTypes]
	spikeLocalizer             engine.Slot[Localizer]
	spikeSources               engine.Slot[Sources]
	zone                       engine.Slot[HighEIContacts]
	depth                      depthSlots
	simulation                 simulationSlots
	summary                    engine.Slot[Summary]
	testimonies                sync.Map // of a witness's name, to its last *testimony
	revision                   engine.Memo[*derived, engine.Key]
	resection                  engine.Slot[Resection]
	implant                    engine.Slot[Implant]
	ei                         engine.Memo[engine.Key, EIResult]
	events                     engine.Memo[eventsKey, []Event]
}

// Then gives the result that follows from another. It is stale while that one is.
func Then[A, B any](first engine.Result[A], next func(*A) engine.Result[B]) engine.Result[B] {
	if first.Value == nil {
		return engine.Result[B]{Pending: first.Pending, Err: first.Err}
	}
	result := next(first.Value)
	result.Pending = result.Pending || (first.Pending && result.Err == nil)
	return result
}

// activityBins is the resolution of the overview.
const activityBins = 400

// Activity returns the line length of equal bins of the recording on screen.
func (st *State) Activity() engine.Result[[]float64] {
	montaged, err := st.Montaged()
	if err != nil {
		return engine.Result[[]float64]{Err: err}
	}
	return st.session.slots.activity.Get(st.session.engine, engine.Job[[]float64]{
		Key: montaged.Key,
		Run: func(ctx context.Context) (*[]float64, error) {
			activity, err := montaged.Reader(montaged.Traces).Activity(ctx, activityBins)
			return &activity, err
		},
	})
}
