package measure

import (
	"fmt"
	"reflect"
	"sync"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/signals"
)

// Seizure is a marked seizure as a measure takes it. Times are in s from the recording's start.
type Seizure struct {
	// Err says why nothing can be computed, as when the onset is not marked.
	Err      error
	Name     string
	Montaged *signals.Montaged
	// End is 0, and Baseline empty, where it is not marked.
	Onset, End float64
	Baseline   eeg.Span
	// Bad holds the artefacts that are marked on every channel.
	Bad []eeg.Span
	// Others are the recording's other seizures that bear on the baseline.
	Others []eeg.Span
	// EIDetections and Recruitments are the times that the clinician has placed or removed.
	EIDetections, Recruitments []casefile.EditedTime
	// Kept are the suspects that the clinician keeps, and Excluded names what Montaged lacks
	// in this seizure alone.
	Kept     []casefile.KeptSuspect
	Excluded []string
}

// Inputs is all that a measure of a seizure may depend on.
type Inputs struct {
	Seizure Seizure
	// Grouped asks for the values of the Group, from the measures that can join seizures.
	Grouped  bool
	Group    []Seizure
	Settings casefile.Settings
	// Latency is the one that is shown, in s from the onset.
	Latency float64
	// Slow asks for the measures that take some seconds too.
	Slow bool
}

// Computation gives a measure's values, and the key of all that they depend on.
type Computation struct {
	key    func(Inputs) engine.Key
	scores func(*Cache, *Measure, Inputs) engine.Result[Scores]
}

// FromJob returns a computation in two steps. The job is the slow one, and runs in the
// background; measures whose jobs have one type of result share it. The score is quick, and is
// worked out on the spot. It sees only the job's result and the options, so the key, which is
// made of those two, cannot leave out a setting.
func FromJob[R, O any](job func(Inputs) engine.Job[R], options func(Inputs) O, score func(*R, O) *Scores) Computation {
	key := func(in Inputs) engine.Key {
		j := job(in)
		return engine.KeyOf(j.Key, fmt.Sprint(j.Err), options(in))
	}
	scores := func(c *Cache, m *Measure, in Inputs) engine.Result[Scores] {
		result := Run(c, job(in))
		scored := engine.Result[Scores]{Pending: result.Pending, Err: result.Err}
		if result.Value != nil {
			chosen := options(in)
			scored.Value = c.memo(m).Get(scoresKey{result.Value, engine.KeyOf(chosen)}, func() *Scores {
				s := score(result.Value, chosen)
				s.Measure = m
				s.WithholdSuspects()
				return s
			})
		}
		return scored
	}
	return Computation{key, scores}
}

// Key identifies all that the values of a measure of a seizure depend on.
func (m *Measure) Key(in Inputs) engine.Key { return m.Computation.key(in) }

// Scores returns the values of a measure of a seizure, and starts their job if need be.
func (m *Measure) Scores(c *Cache, in Inputs) engine.Result[Scores] {
	return m.Computation.scores(c, m, in)
}

// Cache holds the results of the measures' jobs, so that a new measure needs no slot of its own.
type Cache struct {
	engine *engine.Engine

	mu sync.Mutex
	// slots has an *engine.Slot[R] for each type of result R, which no one Go type can express.
	slots  map[reflect.Type]any
	scores map[*Measure]*engine.Memo[scoresKey, Scores]
}

type scoresKey struct {
	result  any // a pointer to the job's result, of whatever type
	options engine.Key
}

// NewCache returns an empty cache whose jobs run on an engine.
func NewCache(e *engine.Engine) *Cache {
	return &Cache{engine: e, slots: map[reflect.Type]any{}, scores: map[*Measure]*engine.Memo[scoresKey, Scores]{}}
}

// Run returns a job's result from the slot for its type, and starts the job if need be.
func Run[R any](c *Cache, job engine.Job[R]) engine.Result[R] {
	c.mu.Lock()
	slot, known := c.slots[reflect.TypeFor[R]()].(*engine.Slot[R])
	if !known {
		slot = new(engine.Slot[R])
		c.slots[reflect.TypeFor[R]()] = slot
	}
	c.mu.Unlock()
	return slot.Get(c.engine, job)
}

func (c *Cache) memo(m *Measure) *engine.Memo[scoresKey, Scores] {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.scores[m] == nil {
		c.scores[m] = new(engine.Memo[scoresKey, Scores])
	}
	return c.scores[m]
}
