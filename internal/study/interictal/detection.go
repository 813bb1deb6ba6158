package interictal

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"ictus/analysis/dsp"
	"ictus/analysis/eeg"
	"ictus/analysis/spikes"
	"ictus/analysis/spikes/detect"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/parallel"
	"ictus/internal/signals"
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
	// Trace indexes the dominant one, and Fired all that took part, the largest first.
	Trace     int     `json:"trace"`
	Fired     []int   `json:"fired"`
	Amplitude float32 `json:"amplitude"`
	// Scores has the screened detector's score on each of Fired.
	Scores []float32 `json:"scores,omitempty"`
	// Type is a SpikeType's ID, and 0 for an oscillation or a spike like no others.
	Type int `json:"type,omitempty"`
	// Poly is set for a polyspike, which stays out of averages.
	Poly bool `json:"poly,omitempty"`
}

// Detection is the events of a stretch, in time order, with their types.
type Detection struct {
	Traces []string `json:"traces"`
	// Channels names all of the recording's as they were then, so that a rename is followed.
	Channels []string `json:"channels,omitempty"`
	// Searched holds the good parts of the stretch.
	Searched []eeg.Span `json:"searched"`
	// Lost holds, by the index of a trace, where it had no signal to search.
	Lost map[int][]eeg.Span `json:"lost,omitempty"`
	// Artefacts holds, by the index of a trace, what Examine found, the gravest first.
	Artefacts map[int][]Artefact `json:"artefacts,omitempty"`
	Events    []Detected         `json:"events"`
	Types     []SpikeType        `json:"types"`
}

// SpikeTraces returns those that spikes are sought on: the good intracranial ones, or
// with none the scalp's.
func SpikeTraces(s *signals.Montaged) ([]eeg.Derivation, error) {
	traces, err := s.Analysed()
	if inside := slices.DeleteFunc(slices.Clone(traces), func(d eeg.Derivation) bool { return !d.Type.Intracranial() }); len(inside) > 0 {
		traces = inside
	}
	return signals.OneRate(traces), err
}

// Detect streams a stretch through a detector and sorts the spikes into types. An
// earlier detection, which may be nil, passes on the types that the user curated.
// The seizures among the marks are searched too, so that they can be counted or moved later.
func Detect(
	ctx context.Context,
	montaged *signals.Montaged,
	recipe casefile.SpikeRecipe,
	marks []casefile.Mark,
	bad []eeg.Span,
	earlier *Detection,
) (*Detection, error) {
	traces, err := SpikeTraces(montaged)
	if err != nil {
		return nil, err
	}
	d := &Detection{Traces: signals.Names(traces), Channels: signals.ChannelNames(montaged.Channels), Searched: montaged.GoodParts(recipe.Span, bad)}
	if signals.TotalDuration(d.Searched) < 2 {
		return nil, fmt.Errorf(
			"under 2 s of good signal lie between %g and %g s: the recording lasts %g s",
			recipe.Span.From,
			recipe.Span.To,
			montaged.Header().Duration(),
		)
	}
	s := search{reader: montaged.Reader(traces), rate: traces[0].Rate, lost: make([][]eeg.Span, len(traces))}
	s.reader.FindHeld = true
	s.scored, s.seizures = recipe.Detector == casefile.Screened, aroundSeizures(recipe, marks)
	s.detector, err = newDetector(recipe, s.rate, montaged.Mains)
	if err != nil {
		return nil, err
	}
	s.filter, err = dsp.NewFilter(spikeFilter(montaged.Mains), s.rate)
	if err != nil {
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
			engine.Progress(ctx)(0.95 * done / signals.TotalDuration(d.Searched))
		}
	}
	d.Events, d.Lost, s.rows = s.events, map[int][]eeg.Span{}, nil
	for trace, spans := range s.lost {
		if spans != nil {
			d.Lost[trace] = spans
		}
	}
	if err := d.sort(ctx, s.plain, s.poly, s.hidden, earlier); err != nil {
		return nil, err
	}
	return d, nil
}

// search is a detection under way.
type search struct {
	reader   signals.Reader
	rate     float64
	detector *detect.Detector
	filter   *dsp.Filter
	rows     [][]float32
	lost     [][]eeg.Span // by trace
	scored   bool         // the detector is the screened one
	seizures []eeg.Span

	events []Detected
	// The spikes among them. The hidden ones are too faint for the default sensitivity, or lie in a seizure.
	plain, poly, hidden pool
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
		s.rows[trace] = append(s.rows[trace][:0], p.Samples...)
		p.Blank() // the steps of a dropout are no spikes
		if d := s.reader.Traces[trace]; len(p.Held.Dead) == len(d.Terms) && d.Reference == nil {
			p.Held.Spans = []eeg.Span{span}
		}
		for _, held := range signals.Overlapping(p.Held.Spans, span) {
			s.lost[trace] = append(s.lost[trace], held.Intersect(span))
		}
		hits[trace] = s.detector.Find(nil, p.Samples)
		if trace == 0 {
			start = p.Start
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	merge := detect.Merge
	if s.scored {
		merge = mergeScored
	}
	var found []int
	for _, e := range merge(hits) {
		t := math.Round((start+e.Time)*1e4) / 1e4
		if !span.Contains(t) {
			continue
		}
		if e.Kind == detect.Spike {
			found = append(found, len(s.events))
		}
		event := Detected{Time: t, Kind: e.Kind, Trace: e.Channel, Fired: bySize(e, hits), Amplitude: float32(e.Amplitude)}
		if s.scored {
			event.Scores = scoresOf(e, event.Fired, hits)
		}
		s.events = append(s.events, event)
	}
	if len(s.events) > mostEvents {
		return fmt.Errorf("there are over %d events: choose a shorter stretch or a higher threshold", mostEvents)
	}
	if found != nil {
		s.sign(found, start)
	}
	return ctx.Err()
}

// bySize orders an event's channels: the dominant one, then the others by falling size.
func bySize(e detect.Event, hits [][]detect.Hit) []int {
	size := func(channel int) (largest float64) {
		if channel == e.Channel {
			return math.Inf(1)
		}
		for _, hit := range hitsIn(e, hits[channel]) {
			if hit.Kind == e.Kind {
				largest = max(largest, math.Abs(hit.Amplitude))
			}
		}
		return largest
	}
	slices.SortStableFunc(e.Channels, func(a, b int) int { return cmp.Compare(size(b), size(a)) })
	return e.Channels
}

// hitsIn returns those of a channel's hits that lie near enough to an event to be a part of it.
func hitsIn(e detect.Event, row []detect.Hit) []detect.Hit {
	const reach = 2*sameEvent + 1e-9
	from := sort.Search(len(row), func(i int) bool { return row[i].Time >= e.Time-reach })
	to := sort.Search(len(row), func(i int) bool { return row[i].Time > e.Time+reach })
	return row[from:to]
}

// sign takes the signatures of some spikes of the chunk, and recognizes polyspikes.
func (s *search) sign(found []int, start float64) {
	const lanes = 16
	parallel.AllBlocks(len(s.rows), lanes, func(lo, hi int) { s.filter.Apply(s.rows[lo:hi]) })
	signatures := make([]spikes.Signature, len(found))
	parallel.Each(len(found), func(i int) {
		e := &s.events[found[i]]
		center := int(math.Round((e.Time - start) * s.rate))
		if half := min(int(spikes.EpochSeconds*s.rate), center, len(s.rows[0])-1-center); half > 0 {
			epoch := make(spikes.Epoch, len(s.rows))
			for c, row := range s.rows {
				epoch[c] = row[center-half : center+half+1]
			}
			if first, ok := spikes.Polyspike(epoch, e.Trace, s.rate); ok {
				epoch, e.Poly = first, true
			}
			signatures[i] = spikes.Sign(epoch, s.rate)
		}
	})
	for i, event := range found {
		switch e := s.events[event]; {
		case !e.passes(0) || inAny(s.seizures, e.Time):
			s.hidden.add(event, signatures[i])
		case e.Poly:
			s.poly.add(event, signatures[i])
		default:
			s.plain.add(event, signatures[i])
		}
	}
}

// order puts the events in time order.
func (d *Detection) order() {
	slices.SortStableFunc(d.Events, func(a, b Detected) int { return cmp.Compare(a.Time, b.Time) })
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

// seenAt is at for an event that was seen on a trace. Faint events are so many that one on
// other traces is taken for a coincidence.
func (d *Detection) seenAt(t float64, kind detect.Kind, trace int) int {
	i := d.at(t, kind)
	if i >= 0 && !d.Events[i].passes(0) && !slices.Contains(d.Events[i].Fired, trace) {
		return -1
	}
	return i
}

// missed returns an event of an earlier detection on this one's traces, and whether
// this one searched there and did not find it.
func (d *Detection) missed(earlier *Detection, e Detected) (Detected, bool) {
	fired := e.Fired
	e.Fired, e.Scores = nil, nil
	for _, trace := range fired {
		if i := slices.Index(d.Traces, earlier.Traces[trace]); i >= 0 {
			e.Fired = append(e.Fired, i)
		}
	}
	if e.Fired == nil || d.seenAt(e.Time, e.Kind, e.Fired[0]) >= 0 || !signals.InOne(d.Searched, e.Time) {
		return e, false
	}
	e.Trace = e.Fired[0]
	return e, true
}

// Renamed returns the detection, which may be nil, under the names that its channels
// now have in the source.
func (d *Detection) Renamed(montaged *signals.Montaged) *Detection {
	now := signals.ChannelNames(montaged.Channels)
	if d == nil || len(d.Channels) != len(now) || slices.Equal(d.Channels, now) {
		return d
	}
	names := signals.NewNames{}
	for i, before := range d.Channels {
		names[before] = now[i]
	}
	next := *d
	next.Channels, next.Traces = now, make([]string, len(d.Traces))
	for i, trace := range d.Traces {
		next.Traces[i] = names.Trace(trace)
	}
	return &next
}
