package review

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sort"

	"golang.org/x/sync/errgroup"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/review/casefile"
	"ictus/internal/review/engine"
	"ictus/internal/review/signals"
)

const (
	// sameEvent is how near, in s, two times are taken for one event.
	sameEvent = 0.06
	// mostEvents bounds a detection, whose events each need some hundreds of bytes.
	mostEvents = 1_000_000
)

// spikeFilter is what epochs are read through.
func spikeFilter(mains float64) dsp.FilterSpec { return dsp.FilterSpec{HighPass: 1, Notch: mains} }

// Detected is one event of a detection.
type Detected struct {
	Time float64     `json:"time"`
	Kind detect.Kind `json:"kind"`
	// Trace indexes the dominant one, and Fired all that took part.
	Trace     int     `json:"trace"`
	Fired     []int   `json:"fired"`
	Amplitude float32 `json:"amplitude"`
	// Type is a SpikeType's ID, and 0 for an oscillation or a spike like no others.
	Type int `json:"type,omitempty"`
}

// SpikeType is a family of spikes that are alike in field and shape.
type SpikeType struct {
	ID   int    `json:"id"`
	Name string `json:"name,omitempty"`
	// Curated is set once the user has named, merged or split it.
	Curated   bool             `json:"curated,omitempty"`
	Signature spikes.Signature `json:"signature"`
}

// Title is what the type is called.
func (t SpikeType) Title() string { return cmp.Or(t.Name, fmt.Sprint("Type ", t.ID)) }

// Detection is the events of a stretch, in time order, with their types.
type Detection struct {
	Traces []string `json:"traces"`
	// Searched holds the good parts of the stretch.
	Searched []eeg.Span  `json:"searched"`
	Events   []Detected  `json:"events"`
	Types    []SpikeType `json:"types"`
}

// SpikeTraces returns those that spikes are sought on: the good intracranial ones, or
// with none the scalp's.
func (s *Source) SpikeTraces() ([]eeg.Derivation, error) {
	traces, err := s.Analysed()
	if inside := slices.DeleteFunc(slices.Clone(traces), func(d eeg.Derivation) bool { return !d.Type.Intracranial() }); len(inside) > 0 {
		traces = inside
	}
	return OneRate(traces), err
}

// Detect streams a stretch through a detector and sorts the spikes into types. An
// earlier detection, which may be nil, passes on the types that the user curated.
func Detect(ctx context.Context, source *Source, recipe casefile.SpikeRecipe, bad []eeg.Span, earlier *Detection) (*Detection, error) {
	traces, err := source.SpikeTraces()
	if err != nil {
		return nil, err
	}
	d := &Detection{Traces: Names(traces), Searched: source.usable(recipe.Span, bad)}
	if totalDuration(d.Searched) < 2 {
		return nil, fmt.Errorf("under 2 s of good signal lie between %g and %g s: the recording lasts %g s", recipe.Span.From, recipe.Span.To, source.Header().Duration())
	}
	s := search{reader: source.Reader(traces), rate: traces[0].Rate}
	newDetector := detect.NewEnvelope
	if recipe.Detector == casefile.TimeFrequency {
		newDetector = detect.NewTimeFrequency
	}
	if s.detector, err = newDetector(s.rate, source.Mains, recipe.Threshold); err != nil {
		return nil, err
	}
	if s.filter, err = dsp.NewFilter(spikeFilter(source.Mains), s.rate); err != nil {
		return nil, err
	}
	const chunkSamples = 16 << 20
	chunk, done := min(120, max(20, chunkSamples/(s.rate*float64(len(traces))))), 0.0
	for _, part := range d.Searched {
		for from := part.From; from < part.To; from += chunk {
			span := part.Intersect(eeg.Span{From: from, To: from + chunk})
			if err := s.chunk(ctx, span, part); err != nil {
				return nil, err
			}
			done += span.Duration()
			engine.Progress(ctx)(0.95 * done / totalDuration(d.Searched))
		}
	}
	d.Events = s.events
	return d, d.sort(ctx, s.signatures, earlier)
}

// search is a detection under way.
type search struct {
	reader   signals.Reader
	rate     float64
	detector detect.Detector
	filter   *dsp.Filter
	rows     [][]float32

	events     []Detected
	signatures []spikes.Signature // of the spikes among them
}

// chunk adds the events of a span, which lies within a good part of the recording.
func (s *search) chunk(ctx context.Context, span, part eeg.Span) error {
	pad := s.detector.Padding()
	if s.rows == nil {
		s.rows = make([][]float32, len(s.reader.Traces))
	}
	hits := make([][]detect.Hit, len(s.rows))
	var start float64
	err := s.reader.Read(ctx, part.Intersect(eeg.Span{From: span.From - pad, To: span.To + pad}), func(trace int, p signals.Piece) error {
		if s.rows[trace], hits[trace] = append(s.rows[trace][:0], p.Samples...), s.detector.Find(nil, p.Samples); trace == 0 {
			start = p.Start
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	first := len(s.events)
	for _, e := range detect.Merge(hits) {
		if t := math.Round((start+e.Time)*1e4) / 1e4; span.Contains(t) {
			s.events = append(s.events, Detected{Time: t, Kind: e.Kind, Trace: e.Channel, Fired: e.Channels, Amplitude: float32(e.Amplitude)})
		}
	}
	if len(s.events) > mostEvents {
		return fmt.Errorf("there are over %d events: choose a shorter stretch or a higher threshold", mostEvents)
	}
	found := slices.DeleteFunc(slices.Clone(s.events[first:]), func(e Detected) bool { return e.Kind != detect.Spike })
	if len(found) == 0 {
		return nil
	}
	const lanes = 16
	inParallel((len(s.rows)+lanes-1)/lanes, func(i int) { s.filter.Apply(s.rows[lanes*i : min(len(s.rows), lanes*(i+1))]) })
	signatures := make([]spikes.Signature, len(found))
	inParallel(len(found), func(i int) {
		center := int(math.Round((found[i].Time - start) * s.rate))
		if half := min(int(spikes.EpochSeconds*s.rate), center, len(s.rows[0])-1-center); float64(half) >= spikes.SignSeconds*s.rate {
			epoch := make(spikes.Epoch, len(s.rows))
			for c, row := range s.rows {
				epoch[c] = row[center-half : center+half+1]
			}
			signatures[i] = spikes.Sign(epoch, s.rate)
		}
	})
	s.signatures = append(s.signatures, signatures...)
	return nil
}

// inParallel calls work for each index. A panic comes back on the caller's goroutine.
func inParallel(n int, work func(i int)) {
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		workers.Go(func() error {
			_, err := engine.Job[struct{}]{Run: func(context.Context) (*struct{}, error) {
				work(i)
				return nil, nil
			}}.Do(context.Background())
			return err
		})
	}
	if err := workers.Wait(); err != nil {
		panic(err)
	}
}

// at returns the index of the event of a kind at a time, or -1.
func (d *Detection) at(t float64, kind detect.Kind) int {
	best, nearest := -1, sameEvent
	for i := sort.Search(len(d.Events), func(i int) bool { return d.Events[i].Time >= t-sameEvent }); i < len(d.Events) && d.Events[i].Time <= t+sameEvent; i++ {
		if distance := math.Abs(d.Events[i].Time - t); d.Events[i].Kind == kind && distance <= nearest {
			best, nearest = i, distance
		}
	}
	return best
}

// sort gives the spikes their types. A spike that was in a curated type stays in it,
// a new one that is like such a type joins it, and the rest are clustered afresh.
func (d *Detection) sort(ctx context.Context, signatures []spikes.Signature, earlier *Detection) error {
	var found []*Detected
	for i := range d.Events {
		if d.Events[i].Kind == detect.Spike {
			found = append(found, &d.Events[i])
		}
	}
	if earlier != nil {
		d.inherit(found, signatures, earlier)
	}
	var rest []*Detected
	var theirs []spikes.Signature
	for i, e := range found {
		if e.Type == 0 {
			if e.Type = d.likest(signatures[i]); e.Type == 0 {
				rest, theirs = append(rest, e), append(theirs, signatures[i])
			}
		}
	}
	clusters, err := spikes.Cluster(ctx, theirs)
	if err != nil || len(clusters) == 0 {
		return err
	}
	members := make([][]spikes.Signature, slices.Max(clusters)+1)
	for i, cluster := range clusters {
		members[cluster] = append(members[cluster], theirs[i])
	}
	ids := make([]int, len(members))
	for cluster, m := range members {
		if len(m) >= spikes.FewestInType {
			ids[cluster] = d.addType(SpikeType{Signature: spikes.Mean(m)})
		}
	}
	for i, e := range rest {
		e.Type = ids[clusters[i]]
	}
	return nil
}

func (d *Detection) inherit(found []*Detected, signatures []spikes.Signature, earlier *Detection) {
	for _, t := range earlier.Types {
		if !t.Curated {
			continue
		}
		var members []spikes.Signature
		for i, e := range found {
			if k := earlier.at(e.Time, detect.Spike); k >= 0 && earlier.Events[k].Type == t.ID {
				e.Type, members = t.ID, append(members, signatures[i])
			}
		}
		if members != nil {
			t.Signature = spikes.Mean(members)
		} else if !slices.Equal(d.Traces, earlier.Traces) {
			t.Signature = spikes.Signature{} // it counts other channels
		}
		d.Types = append(d.Types, t)
	}
}

// likest returns the type that a spike is most like, or 0 where it is like none.
func (d *Detection) likest(signature spikes.Signature) int {
	id, best := 0, spikes.Alike
	for _, t := range d.Types {
		if similarity := spikes.Similarity(signature, t.Signature); similarity >= best {
			id, best = t.ID, similarity
		}
	}
	return id
}

// addType gives a type the lowest free ID.
func (d *Detection) addType(t SpikeType) int {
	for t.ID = 1; d.typeIndex(t.ID) >= 0; {
		t.ID++
	}
	d.Types = append(slices.Clip(d.Types), t)
	return t.ID
}

func (d *Detection) typeIndex(id int) int {
	return slices.IndexFunc(d.Types, func(t SpikeType) bool { return t.ID == id })
}
