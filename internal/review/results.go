package review

import (
	"context"
	"sync"
	"sync/atomic"

	"ictus/internal/engine"
	"ictus/internal/signals"
	"ictus/internal/study/components"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/internal/study/sources"
	"ictus/internal/study/spectrogram"
	"ictus/internal/study/summary"
)

// slots holds the session's results.
type slots struct {
	maps                       engine.Slot[onset.Map]
	ratios                     engine.Slot[onset.Ratios]
	timeFreq                   engine.Slot[spectrogram.TimeFreq]
	activity                   engine.Slot[[]float64]
	anatomy                    engine.Slot[imaging.Anatomy]
	scan                       engine.Slot[imaging.Scan]
	surface, volume            engine.Slot[onset.Image]
	robustness                 engine.Slot[onset.Robustness]
	second                     engine.Slot[imaging.Implant]
	cards                      engine.Slot[components.Cards]
	graph                      engine.Slot[components.Graph]
	head                       engine.Slot[sources.Head]
	localizer, secondLocalizer engine.Slot[sources.Localizer]
	forkLocalizers             engine.Slot[sources.Localizer] // made in sessions set aside
	witnesses                  engine.Memo[witnessesKey, []witness]
	sources                    engine.Slot[sources.Sources]
	blind, secondBlind         engine.Slot[sources.BlindSpots]
	displayed                  engine.Memo[engine.Key, signals.Montaged]
	detection                  engine.Memo[string, interictal.Detection]
	spikes                     engine.Memo[eventsKey, spikesOrError]
	queue                      engine.Memo[queueKey, interictal.Queue]
	like                       engine.Slot[map[float64]bool]
	familiesJob                engine.Memo[*interictal.Spikes, engine.Job[interictal.AveragedTypes]]
	averages                   engine.Slot[interictal.AveragedTypes]
	lastFamilies               atomic.Pointer[interictal.AveragedTypes]
	spikeLocalizer             engine.Slot[sources.Localizer]
	spikeSources               engine.Slot[sources.Sources]
	zone                       engine.Slot[onset.HighEIContacts]
	depth                      depthSlots
	simulation                 simulationSlots
	summary                    engine.Slot[summary.Summary]
	testimonies                sync.Map // of a witness's name, to its last *testimony
	revision                   engine.Memo[*derived, engine.Key]
	resection                  engine.Slot[imaging.Resection]
	implant                    engine.Slot[imaging.Implant]
	ei                         engine.Memo[engine.Key, onset.EIResult]
	events                     engine.Memo[eventsKey, []Event]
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
