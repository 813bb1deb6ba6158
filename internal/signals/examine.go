package signals

import (
	"context"
	"maps"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/engine"
	"ictus/internal/phrase"
	"ictus/internal/signals/artefact"
)

const (
	// longestAtOnce is the most signal, in s, that is judged as one piece. The rest is judged a
	// minute at a time, and its line noise is not removed.
	longestAtOnce = 120
	// longestRest is the most baseline, in s, that shows the traces at rest.
	longestRest = 60
	// mostSamplesPerSecond, over all channels, keeps the pieces within about 1.5 GB.
	mostSamplesPerSecond = 2 << 20
)

// Examination says where to look for artefacts.
type Examination struct {
	Traces []eeg.Derivation
	// Baseline may be empty, and Onset NaN.
	Baseline, Stretch eeg.Span
	Onset             float64
}

// Artefacts is what an examination found. It is immutable.
type Artefacts struct {
	// Warnings say what could not be examined.
	Warnings []string

	verdicts []verdict
	// cleaned holds the samples of the traces whose line noise was removed, by name.
	cleaned map[string][]Piece
}

// verdict is that on the traces of one rate, in some of the signal.
type verdict struct {
	artefact.Verdict
	places map[string]int
	// origin is the time that its own times count from, so that its evidence speaks of the onset.
	origin float64
	// isCleaned is set where Artefacts.cleaned covers that signal.
	isCleaned bool
}

// Examine finds the artefacts on some traces. Callers that ask the same share the work.
func (s *Montaged) Examine(ctx context.Context, e Examination) (*Artefacts, error) {
	key := engine.KeyOf(s.Key, Names(e.Traces), e.Baseline, e.Stretch, e.Onset)
	return s.examined.Do(ctx, engine.Job[Artefacts]{Key: key, Run: func(ctx context.Context) (*Artefacts, error) {
		found := &Artefacts{cleaned: map[string][]Piece{}}
		var rates []float64
		for _, d := range e.Traces {
			if !slices.Contains(rates, d.Rate) {
				rates = append(rates, d.Rate)
			}
		}
		for _, rate := range rates {
			atRate := e
			atRate.Traces = slices.DeleteFunc(slices.Clone(e.Traces), func(d eeg.Derivation) bool { return d.Rate != rate })
			if rate*float64(len(atRate.Traces)) > mostSamplesPerSecond {
				found.Warnings = []string{"There are too many samples to check for artefacts: check the leading channels on the traces."}
			} else if err := s.examineAtRate(ctx, atRate, rate, found); err != nil {
				return nil, err
			}
		}
		return found, nil
	}})
}

// pieces divides the signal into the continuous piece around the onset, the piece of the
// baseline that shows the traces at rest, and all the others.
func (s *Montaged) pieces(e Examination) (main, rest eeg.Span, others []eeg.Span) {
	stretch, baseline := s.GoodParts(e.Stretch, nil), s.GoodParts(e.Baseline, nil)
	for i, part := range stretch {
		if i == 0 || part.Contains(e.Onset) {
			main = part
		}
	}
	if main.Duration() > longestAtOnce {
		if main.Contains(e.Onset) {
			main.From = max(main.From, e.Onset-longestAtOnce/4)
		}
		main.To = min(main.To, main.From+longestAtOnce)
	}
	for _, part := range baseline {
		if part.Duration() > rest.Duration() {
			rest = part
		}
	}
	rest.From = max(rest.From, rest.To-longestRest)
	for _, part := range slices.Concat(stretch, baseline) {
		others = append(others, part.Without([]eeg.Span{main, rest})...)
	}
	return main, rest, others
}

func (s *Montaged) examineAtRate(ctx context.Context, e Examination, rate float64, found *Artefacts) error {
	main, rest, others := s.pieces(e)
	origin := e.Onset
	if math.IsNaN(origin) {
		origin = 0
	}
	read := func(span eeg.Span) (artefact.Stretch, error) {
		stretch, err := s.RecordedStretch(ctx, e.Traces, rate, shifted(origin, span)[0])
		stretch.Start -= origin
		return stretch, err
	}
	in := artefact.Input{Rate: rate, Channels: s.Channels, Traces: e.Traces, Onset: e.Onset - origin}
	var err error
	in.Baseline, err = read(shifted(-origin, rest)[0])
	if err != nil {
		return err
	}
	in.Stretch, err = read(shifted(-origin, main)[0])
	if err != nil {
		return err
	}
	places := map[string]int{}
	for i, d := range e.Traces {
		places[d.Name] = i
	}
	judged, err := artefact.Judge(ctx, in)
	if err != nil {
		return err
	}
	found.verdicts = append(found.verdicts, verdict{judged, places, origin, true})
	if err := s.removeLineNoise(ctx, humming(judged, e.Traces), []eeg.Span{rest, main}, found); err != nil || others == nil {
		return err
	}
	judged, err = artefact.JudgeLong(ctx, in, shifted(-origin, others...), read)
	found.verdicts = append(found.verdicts, verdict{judged, places, origin, false})
	return err
}

func shifted(seconds float64, spans ...eeg.Span) []eeg.Span {
	moved := make([]eeg.Span, len(spans))
	for i, span := range spans {
		moved[i] = eeg.Span{From: span.From + seconds, To: span.To + seconds}
	}
	return moved
}

// RecordedStretch reads the recorded channels that some traces are made of, over a continuous span.
func (s *Montaged) RecordedStretch(ctx context.Context, traces []eeg.Derivation, rate float64, span eeg.Span) (artefact.Stretch, error) {
	if span.Duration() <= 0 {
		return artefact.Stretch{}, nil
	}
	used := make([]bool, len(s.Channels))
	for _, d := range traces {
		for _, term := range d.Terms {
			used[term.Channel] = true
		}
		for _, channel := range d.Reference {
			used[channel] = true
		}
	}
	var recorded []eeg.Derivation
	for i, c := range s.Channels {
		if used[i] {
			recorded = append(recorded, eeg.Derivation{Name: c.Name, Type: c.Type, Rate: rate, Terms: []eeg.Term{{Channel: i, Weight: 1}}})
		}
	}
	stretch := artefact.Stretch{Start: span.From, Samples: make([][]float32, len(s.Channels))}
	err := s.Reader(recorded).Read(ctx, span, func(trace int, p Piece) error {
		if trace == 0 {
			stretch.Start = p.Start
		}
		stretch.Samples[recorded[trace].Terms[0].Channel] = slices.Clone(p.Samples)
		return nil
	})
	return stretch, err
}

// humming returns the traces whose line noise lies over a working contact's EEG.
func humming(judged artefact.Verdict, traces []eeg.Derivation) (found []eeg.Derivation) {
	has := func(trace int, reasons ...artefact.Reason) bool {
		return slices.ContainsFunc(judged.Suspects, func(s artefact.Suspect) bool { return s.Trace == trace && slices.Contains(reasons, s.Reason) })
	}
	for i, d := range traces {
		if has(i, artefact.Line) && !has(i, artefact.Disconnected, artefact.Stimulation) {
			found = append(found, d)
		}
	}
	return found
}

// removeLineNoise keeps the cleaned samples of the traces on which none is left in any of the spans.
func (s *Montaged) removeLineNoise(ctx context.Context, traces []eeg.Derivation, spans []eeg.Span, found *Artefacts) error {
	cleaned, failed := make([][]Piece, len(traces)), make([]bool, len(traces))
	for _, span := range spans {
		err := s.Reader(traces).Read(ctx, span, func(trace int, p Piece) error {
			if removal := artefact.RemoveLine(p.Samples, p.Rate); removal.Rescued {
				cleaned[trace] = append(cleaned[trace], Piece{Start: p.Start, Rate: p.Rate, Samples: removal.Samples})
			} else if removal.Hz != 0 {
				failed[trace] = true
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	for i, d := range traces {
		if cleaned[i] != nil && !failed[i] {
			found.cleaned[d.Name] = cleaned[i]
		}
	}
	return nil
}

// Clean replaces a piece of a trace with the same signal less its line noise, where that was removed.
func (a *Artefacts) Clean(trace string, p Piece) {
	for _, clean := range a.cleaned[trace] {
		if shift := int(math.Round((clean.Start - p.Start) * p.Rate)); shift >= 0 {
			copy(p.Samples[min(shift, len(p.Samples)):], clean.Samples)
		} else {
			copy(p.Samples, clean.Samples[min(-shift, len(clean.Samples)):])
		}
	}
}

// CleanedKey identifies what Clean changes within a span.
func (a *Artefacts) CleanedKey(span eeg.Span) (key engine.Key) {
	for _, name := range slices.Sorted(maps.Keys(a.cleaned)) {
		for _, p := range a.cleaned[name] {
			if len(p.Cut(span).Samples) > 0 {
				key = engine.KeyOf(key, name, p.Start, len(p.Samples))
			}
		}
	}
	return key
}

// During returns a trace's artefacts that touch any of the spans, the gravest first.
func (a *Artefacts) During(trace string, spans ...eeg.Span) (found []Suspicion) {
	for _, v := range a.verdicts {
		place, judged := v.places[trace]
		if !judged {
			continue
		}
		for _, s := range v.During(place, shifted(-v.origin, spans...)...) {
			suspicion := Suspicion{Reason: s.Reason, Contact: s.Contact, Evidence: s.Evidence, Span: extentIn(shifted(v.origin, s.Spans...), spans)}
			suspicion.Removed = s.Reason == artefact.Line && v.isCleaned && a.cleaned[trace] != nil
			found = append(found, suspicion)
		}
	}
	return found
}

// extentIn returns the extent of an artefact's spans that touch the first possible one of those used.
func extentIn(spans, used []eeg.Span) eeg.Span {
	for _, u := range used {
		if touching := Overlapping(spans, u); len(touching) > 0 {
			return eeg.Span{From: touching[0].From, To: touching[len(touching)-1].To}
		}
	}
	return spans[0]
}

// TrimmedWarnings names the traces on which clipping trims the tips of a discharge in a span.
func (a *Artefacts) TrimmedWarnings(traces []eeg.Derivation, span eeg.Span) []string {
	var names []string
	for _, d := range traces {
		for _, v := range a.verdicts {
			place, judged := v.places[d.Name]
			if judged && slices.ContainsFunc(v.Harmless, func(s artefact.Suspect) bool { return s.Trace == place && s.Touches(shifted(-v.origin, span)[0]) }) {
				names = append(names, d.Name)
				break
			}
		}
	}
	if names == nil {
		return nil
	}
	return []string{"The amplifier clips the tips of the discharge on " + phrase.Few(names) + ", which may change their order."}
}
