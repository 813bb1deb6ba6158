package interictal

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/engine"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/signals/artefact"
)

// Artefact is one kind of artefact on one trace of a detection.
type Artefact struct {
	Reason artefact.Reason `json:"reason"`
	// Spans are in time order and apart.
	Spans []eeg.Span `json:"spans"`
}

// Examine finds the artefacts in the signal that was searched. It takes about as long as the search.
func (d *Detection) Examine(ctx context.Context, montaged *signals.Montaged) error {
	// Beyond this, a minute of all channels would not fit in memory.
	const mostSamplesPerSecond = 2 << 20
	traces, err := SpikeTraces(montaged)
	if err != nil || traces[0].Rate*float64(len(traces)) > mostSamplesPerSecond {
		return err
	}
	in, done := artefact.Input{Rate: traces[0].Rate, Channels: montaged.Channels, Traces: traces}, 0.0
	parts := slices.DeleteFunc(slices.Clone(d.Searched), func(part eeg.Span) bool { return part.Duration() < 2 })
	verdict, err := artefact.JudgeLong(ctx, in, parts, func(span eeg.Span) (artefact.Stretch, error) {
		engine.Progress(ctx)(min(1, done/signals.TotalDuration(parts)))
		done += span.Duration()
		return montaged.RecordedStretch(ctx, traces, in.Rate, span)
	})
	d.Artefacts = map[int][]Artefact{}
	for _, s := range verdict.Suspects {
		d.Artefacts[s.Trace] = append(d.Artefacts[s.Trace], Artefact{s.Reason, s.Spans})
	}
	return err
}

// near reports whether the artefact holds within a quarter of a second of a time.
func (a Artefact) near(t float64) bool {
	const seconds = 0.25
	i := sort.Search(len(a.Spans), func(i int) bool { return a.Spans[i].To >= t-seconds })
	return i < len(a.Spans) && a.Spans[i].From <= t+seconds
}

// judge sets what each trace's rate may owe to an artefact. A long stretch nearly always holds some,
// so one is named only if it is frequent or lasting, or if it coincides with half of the trace's
// events. Only the latter makes the rate no finding, until those events are reviewed.
func (s *Spikes) judge() {
	s.Artefacts, s.suspects = make([]signals.Suspicion, len(s.Traces)), make([]signals.Suspicion, len(s.Traces))
	if len(s.Stored.Artefacts) == 0 {
		return
	}
	totals, unreviewed := make([]int, len(s.Traces)), make([][]float64, len(s.Traces))
	for _, e := range s.Events {
		for _, trace := range e.Fired {
			if s.counts(e) {
				totals[trace]++
			}
			if s.counts(e) && e.Status == Unreviewed {
				unreviewed[trace] = append(unreviewed[trace], e.Time)
			}
		}
	}
	for trace, d := range s.Traces {
		if d.Bad {
			continue
		}
		// The gravest comes first, and so has the last word.
		for _, a := range slices.Backward(s.Stored.Artefacts[trace]) {
			coinciding := slices.DeleteFunc(slices.Clone(unreviewed[trace]), func(t float64) bool { return !a.near(t) })
			// The detectors remove line noise, which therefore makes no events.
			if a.Reason != artefact.Line && len(coinciding) > 0 && 2*len(coinciding) >= totals[trace] {
				suspicion := signals.Suspicion{Reason: a.Reason, Span: eeg.Span{From: coinciding[0], To: coinciding[0]}}
				suspicion.Evidence = fmt.Sprintf("%d of its %d events coincide with %s.", len(coinciding), totals[trace], suspicion.Noun())
				s.Artefacts[trace], s.suspects[trace] = suspicion, suspicion
			} else if s.suspects[trace].Reason == "" && s.pervades(a, d) {
				s.Artefacts[trace] = signals.Suspicion{Reason: a.Reason}
			}
		}
	}
}

// pervades reports whether an artefact comes about once a minute, or fills a twentieth of the time that counts.
func (s *Spikes) pervades(a Artefact, d eeg.Derivation) bool {
	var count, seconds float64
	marked := s.Montaged.ArtefactsOn(nil, d)
	for _, part := range s.Parts {
		for _, good := range part.Without(marked) {
			for _, span := range signals.Overlapping(a.Spans, good) {
				count, seconds = count+1, seconds+span.Intersect(good).Duration()
			}
		}
	}
	return count >= max(1, math.Floor(s.Minutes())) || seconds >= 60*s.Minutes()/20
}

// ArtefactNote names the traces that hold an artefact. It is empty where none does.
func (s *Spikes) ArtefactNote() string {
	sentences := signals.SuspicionWarnings(s.Traces, s.suspects)
	var others []string
	for i, a := range s.Artefacts {
		if a.Reason != "" && s.suspects[i].Reason == "" {
			others = append(others, fmt.Sprintf("%s (%s)", s.Traces[i].Name, a.Noun()))
		}
	}
	if others != nil {
		sentences = append(sentences, "Artefacts may hide spikes on "+phrase.ListUpTo(5, others)+".")
	}
	return strings.Join(sentences, " ")
}
