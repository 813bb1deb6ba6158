package review

import (
	"context"

	"ictus/internal/engine"
	"ictus/internal/study/components"
	"ictus/internal/study/depth"
	"ictus/internal/study/imaging"
	"ictus/internal/study/interictal"
	"ictus/internal/study/onset"
	"ictus/internal/study/scalp"
	"ictus/internal/study/sources"
	"ictus/internal/study/spectrogram"
	"ictus/internal/study/summary"
)

// studies holds the session's results. Each study keeps its own current.
type studies struct {
	onset       *onset.Study
	scalp       *scalp.Study
	spectrogram *spectrogram.Study
	imaging     *imaging.Study
	components  *components.Study
	sources     *sources.Study
	interictal  *interictal.Study
	depth       *depth.Study
	summary     *summary.Study
}

// newStudies returns those of a session. A fork is given its parent's, and any other session the zero value.
func newStudies(e *engine.Engine, parent studies) studies {
	return studies{
		onset: onset.NewStudy(e), spectrogram: spectrogram.NewStudy(e), imaging: imaging.NewStudy(e),
		components: components.NewStudy(e), sources: sources.NewStudy(e, parent.sources), interictal: interictal.NewStudy(e),
		depth: depth.NewStudy(e), summary: summary.NewStudy(e, parent.summary), scalp: scalp.NewStudy(e),
	}
}

// memos remembers what follows from the session's own state, and belongs to no study.
type memos struct {
	activity      engine.Slot[[]float64]
	events        engine.Memo[eventsKey, []Event]
	spikes        engine.Memo[eventsKey, spikesOrError]
	summaryInputs engine.Memo[summaryKey, []summary.Input]
	revision      engine.Memo[*derived, engine.Key]
}

// activityBins is the resolution of the overview.
const activityBins = 400

// Activity returns the line length of equal bins of the recording on screen.
func (st *State) Activity() engine.Result[[]float64] {
	montaged, err := st.Montaged()
	if err != nil {
		return engine.Result[[]float64]{Err: err}
	}
	return st.session.memos.activity.Get(st.session.engine, engine.Job[[]float64]{
		Key: montaged.Key,
		Run: func(ctx context.Context) (*[]float64, error) {
			activity, err := montaged.Reader(montaged.Traces).Activity(ctx, activityBins)
			return &activity, err
		},
	})
}
