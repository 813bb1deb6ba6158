package measure_test

import (
	"context"
	"math"
	"sync/atomic"
	"testing"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/measure"
)

// doubled is a measure whose job is counted, and whose values are scaled by an option.
func doubled(id string, runs *atomic.Int32) *measure.Measure {
	job := func(in measure.Inputs) engine.Job[float64] {
		return engine.Job[float64]{Key: engine.KeyOf(in.Seizure.Onset), Run: func(context.Context) (*float64, error) {
			runs.Add(1)
			return new(2 * in.Seizure.Onset), nil
		}}
	}
	options := func(in measure.Inputs) float64 { return in.Settings.Alpha }
	score := func(value *float64, scale float64) *measure.Scores {
		return &measure.Scores{Traces: []eeg.Derivation{{Name: "A1"}}, Scores: []measure.Score{{Value: *value * scale}}}
	}
	return &measure.Measure{ID: id, Computation: measure.FromJob(job, options, score)}
}

func TestAJobIsSharedAndOutlastsTheOptions(t *testing.T) {
	var runs atomic.Int32
	e := engine.New(func() {})
	defer e.Close()
	cache, first, second := measure.NewCache(e), doubled("a", &runs), doubled("b", &runs)
	in := measure.Inputs{Seizure: measure.Seizure{Onset: 3}, Settings: casefile.Settings{Alpha: 10}}
	first.Scores(cache, in)
	e.Wait()
	scores := second.Scores(cache, in)
	if !scores.Ready() || scores.Value.Measure != second || scores.Value != second.Scores(cache, in).Value {
		t.Fatalf("the second measure has %+v", scores)
	}
	in.Settings.Alpha = 100
	changed := first.Scores(cache, in)
	if !changed.Ready() || changed.Value.Of("A1").Value != 600 || !math.IsNaN(changed.Value.Of("B1").Value) || runs.Load() != 1 {
		t.Errorf("after %d runs the scores are %+v", runs.Load(), changed)
	}
}

func TestTheKeyHoldsWhatTheMeasureReadsAndNoMore(t *testing.T) {
	m := doubled("a", new(atomic.Int32))
	for name, c := range map[string]struct {
		in      measure.Inputs
		matters bool
	}{
		"the job's input": {measure.Inputs{Seizure: measure.Seizure{Onset: 1}}, true},
		"an option":       {measure.Inputs{Settings: casefile.Settings{Alpha: 1}}, true},
		"another setting": {measure.Inputs{Settings: casefile.Settings{Cycles: 1}}, false},
	} {
		if changed := m.Key(c.in) != m.Key(measure.Inputs{}); changed != c.matters {
			t.Errorf("%s changes the key: %v", name, changed)
		}
	}
}
