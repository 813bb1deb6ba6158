package onset

import (
	"context"
	"math"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/measure"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// usualStretch, in s from the onset, covers what every measure uses by default. Each has at
// least this examined, so that they share one examination.
var usualStretch = eeg.Span{From: -10, To: 30}

// around returns a span that is given from the seizure's onset in the recording's time.
func around(z measure.Seizure, span eeg.Span) eeg.Span {
	return eeg.Span{From: z.Onset + span.From, To: z.Onset + span.To}
}

// signalKey identifies a seizure's signal, its marks, and the verdicts on its suspects.
func signalKey(z measure.Seizure) engine.Key {
	return engine.KeyOf(z.Montaged.Key, z.Onset, z.Baseline, z.Bad, z.Kept)
}

// examined is a seizure with the artefacts that were found in it.
type examined struct {
	*signals.Artefacts
	seizure measure.Seizure
}

// examine looks for artefacts in the seizure's baseline and in a span that a measure uses.
func examine(ctx context.Context, z measure.Seizure, used eeg.Span) (examined, error) {
	traces, err := z.Montaged.Analysed()
	if err != nil {
		return examined{}, err
	}
	if inside := intracranial(traces); len(inside) > 0 {
		traces = inside
	}
	if !math.IsNaN(z.Onset) {
		usual := around(z, usualStretch)
		used = eeg.Span{From: min(used.From, usual.From), To: max(used.To, usual.To)}
	}
	found, err := z.Montaged.Examine(ctx, signals.Examination{Traces: traces, Baseline: z.Baseline, Stretch: used, Onset: z.Onset})
	return examined{found, z}, err
}

// suspicion returns the gravest open artefact of a trace in some spans, or else one that is
// settled. What the clinician has marked as an artefact was not used, and does not count.
func (e examined) suspicion(d eeg.Derivation, used ...eeg.Span) signals.Suspicion {
	marked := e.seizure.Montaged.ArtefactsOn(e.seizure.Bad, d)
	var spans []eeg.Span
	for _, span := range used {
		spans = append(spans, span.Without(marked)...)
	}
	var settled signals.Suspicion
	for _, s := range slices.Backward(e.During(d.Name, spans...)) {
		s.Kept = !s.Removed && slices.ContainsFunc(e.seizure.Kept, func(k casefile.KeptSuspect) bool {
			return k.Trace == d.Name && (k.Reason == "" || k.Reason == string(s.Reason))
		})
		if s.IsOpen() || !settled.IsOpen() {
			settled = s
		}
	}
	return settled
}

// prepare removes a piece's line noise, and puts NaN in its dropouts and its marked artefacts.
// It reports whether the trace is one that is ranked.
func (e examined) prepare(d eeg.Derivation, p signals.Piece) bool {
	e.Clean(d.Name, p)
	p.Held.Spans = slices.Concat(p.Held.Spans, e.seizure.Montaged.ArtefactsOn(e.seizure.Bad, d))
	p.Blank()
	return d.Type.Intracranial()
}

func intracranial(traces []eeg.Derivation) []eeg.Derivation {
	return slices.DeleteFunc(slices.Clone(traces), func(d eeg.Derivation) bool { return !d.Type.Intracranial() })
}

// CanRank returns why a seizure cannot be ranked at all, or nil.
func CanRank(z measure.Seizure) error {
	if z.Err != nil {
		return z.Err
	}
	if traces, err := z.Montaged.Analysed(); err == nil && len(intracranial(traces)) == 0 {
		return NeedIntracranial
	}
	return nil
}

// ScalpNote says that the scalp channels among some traces have no value, or is "".
func ScalpNote(traces []eeg.Derivation) string {
	n := len(traces) - len(intracranial(traces))
	if n == 0 {
		return ""
	}
	return "Not ranked: " + phrase.Count(n, "scalp channel") + ", where fast activity is mostly muscle."
}
