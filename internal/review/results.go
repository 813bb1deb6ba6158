package review

import (
	"context"
	"sync"
	"sync/atomic"

	"ictus/internal/review/casefile"
	"ictus/internal/review/engine"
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
	trust                      engine.Slot[Trust]
	second                     engine.Slot[Implant]
	cards                      engine.Slot[Cards]
	graph                      engine.Slot[Graph]
	head                       engine.Slot[Head]
	localizer, secondLocalizer engine.Slot[Localizer]
	sources                    engine.Slot[Sources]
	blind, secondBlind         engine.Slot[BlindSpots]
	displayed                  engine.Memo[engine.Key, Source]
	detection                  engine.Memo[string, Detection]
	spikes                     engine.Memo[eventsKey, spikesOrError]
	queue                      engine.Memo[queueKey, Queue]
	like                       engine.Slot[map[float64]bool]
	familiesJob                engine.Memo[*Spikes, engine.Job[Families]]
	families                   engine.Slot[Families]
	lastFamilies               atomic.Pointer[Families]
	spikeLocalizer             engine.Slot[Localizer]
	spikeSources               engine.Slot[Sources]
	zone                       engine.Slot[Zone]
	depth                      depthSlots
	probe                      probeSlots
	summary                    engine.Slot[Summary]
	testimonies                sync.Map // of a witness's name, to its last *testimony
	revision                   engine.Memo[*index, engine.Key]
	resection                  engine.Slot[Resection]
	implant                    engine.Slot[Implant]
	index                      engine.Memo[engine.Key, Index]
	events                     engine.Memo[eventsKey, []Event]
}

// Need is the error of a result that waits for something from the user. Its text
// says what to do.
type Need string

// What a result can wait for.
const (
	NeedOnset      Need = "Mark the seizure's onset: click on it and press O"
	NeedBaseline   Need = "Mark a baseline: press B and drag"
	NeedTrace      Need = "Click a trace to see its time-frequency map"
	NeedContacts   Need = "Load the contacts' positions to see them in the brain"
	NeedGroup      Need = "A group needs two seizures or more, each with its onset and baseline"
	NeedMRI        Need = "This anatomy has no MRI to slice: open one with it"
	NeedCortex     Need = "This anatomy has no cortex: open a FreeSurfer folder, surfaces, or a T1 without the skull"
	NeedCheck      Need = "Check the scan's alignment in all three planes: its skull should wrap the brain"
	NeedVideo      Need = "Load the patient's video to see it in step with the traces"
	NeedComponents Need = "Separate the recording into independent components, to choose the ictal ones and find their sources"
	NeedRecompute  Need = "The channels or the bad stretches have changed since these components were computed. Compute them again, and the ticks will follow"
	NeedStored     Need = "The components' file is missing from the case's data folder, or is damaged: compute them again"
	NeedTicks      Need = "Tick the ictal components on their cards"
	NeedTwoTicks   Need = "Tick two components or more to see which one leads"
	NeedChannels   Need = "Select two good channels or more on the traces, with Ctrl or Shift and a click, then choose them for the graph"
	NeedSecond     Need = "Load a second implantation to show it beside this one"
	NeedSpikes     Need = "Detect the spikes of this recording, to count, type and localize them"
	NeedRedetect   Need = "The channels have changed since the spikes were detected, or their file is missing from the case's data folder: detect them again"
	NeedTypes      Need = "No type has three spikes to average: detect over a longer stretch, or add some with S"
	NeedEvents     Need = "This list has no event"
	NeedEvent      Need = "No event of this list is at the cursor: J goes to the next, K to the previous"
	NeedScalp      Need = "No scalp EEG was recorded beside the intracranial channels"
	NeedSkin       Need = "The head's surfaces have no outer_skin.surf to draw on"
)

func (n Need) Error() string { return string(n) }

// Mark is the kind of mark that meets the need, or "".
func (n Need) Mark() casefile.Kind {
	return map[Need]casefile.Kind{NeedOnset: casefile.Onset, NeedBaseline: casefile.Baseline}[n]
}

// then gives the result that follows from another. It is stale while that one is.
func then[A, B any](first engine.Result[A], next func(*A) engine.Result[B]) engine.Result[B] {
	if first.Value == nil {
		return engine.Result[B]{Pending: first.Pending, Err: first.Err}
	}
	result := next(first.Value)
	result.Pending = result.Pending || (first.Pending && result.Err == nil)
	return result
}

// Map returns the epileptogenicity map of the selected seizure, or of the group.
func (st *State) Map() engine.Result[Map] {
	in, err := st.mapInputs()
	if err != nil {
		return st.session.slots.maps.Get(st.session.engine, engine.Blocked[Map](err))
	}
	return st.session.slots.maps.Get(st.session.engine, in.Job())
}

// Grouped returns the seizures of the group map: those chosen and fully marked.
func (st *State) Grouped() []Seizure {
	var group []Seizure
	for _, entry := range st.Seizures {
		if z := st.SeizureOf(entry.ID); !z.Ungrouped && z.Onset != nil && z.Baseline != nil {
			group = append(group, z)
		}
	}
	return group
}

func (st *State) mapInputs() (MapInputs, error) {
	in := MapInputs{Band: st.Settings.Band, Latencies: st.Latencies()}
	seizures := []Seizure{st.Seizure()}
	if st.View.Group {
		if seizures = st.Grouped(); len(seizures) < 2 {
			return in, NeedGroup
		}
	}
	for _, z := range seizures {
		seizure, err := st.mapSeizure(z)
		if err != nil {
			return in, err
		}
		in.Seizures = append(in.Seizures, seizure)
	}
	return in, nil
}

func (st *State) mapSeizure(z Seizure) (MapSeizure, error) {
	source, err := st.onsetSource(z)
	if err != nil {
		return MapSeizure{}, err
	}
	if z.Baseline == nil {
		return MapSeizure{}, NeedBaseline
	}
	m := MapSeizure{Name: z.Name, Source: source, Onset: z.Onset.From, Baseline: z.Baseline.Span, Bad: st.bad[z.Recording]}
	if z.End != nil {
		m.End = z.End.From
	}
	return m, nil
}

// onsetSource returns the recording of a seizure whose onset is marked.
func (st *State) onsetSource(z Seizure) (*Source, error) {
	if z.Onset == nil {
		if _, err := st.Source(); err != nil {
			return nil, err
		}
		return nil, NeedOnset
	}
	return st.SourceOf(z.Recording)
}

// Index returns the epileptogenicity index of the selected seizure. Detections
// are quick, so a slider or a dragged detection never makes it stale.
func (st *State) Index() engine.Result[Index] {
	z := st.Seizure()
	ratios := st.session.slots.ratios.Get(st.session.engine, st.ratioJob(z))
	result := engine.Result[Index]{Pending: ratios.Pending, Err: ratios.Err}
	if r := ratios.Value; r != nil {
		result.Value = st.session.slots.index.Get(engine.KeyOf(r.key, st.Settings.Detector, z.Detections), func() *Index {
			return r.Index(st.Settings.Detector, z.Detections)
		})
	}
	return result
}

func (st *State) ratioJob(z Seizure) engine.Job[Ratios] {
	source, err := st.onsetSource(z)
	if err != nil {
		return engine.Blocked[Ratios](err)
	}
	return aroundOnset(source, z.Onset.From, st.Settings.IndexStretch, st.bad[z.Recording])
}

// activityBins is the resolution of the overview.
const activityBins = 400

// Activity returns the line length of equal bins of the recording on screen.
func (st *State) Activity() engine.Result[[]float64] {
	source, err := st.Source()
	if err != nil {
		return engine.Result[[]float64]{Err: err}
	}
	return st.session.slots.activity.Get(st.session.engine, engine.Job[[]float64]{
		Key: source.Key,
		Run: func(ctx context.Context) (*[]float64, error) {
			activity, err := source.Reader(source.Traces).Activity(ctx, activityBins)
			return &activity, err
		},
	})
}
