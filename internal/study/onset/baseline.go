package onset

import (
	"fmt"
	"slices"

	"ictus/analysis/eeg"
	"ictus/internal/measure"
	"ictus/internal/signals"
)

// In seconds.
const (
	// FarBaseline is how far from the onset a baseline may show another state, such as sleep.
	FarBaseline = 10 * 60
	// postIctal is how long after a seizure the background is taken to be altered.
	postIctal = 5 * 60
	// assumedSeizure is how long a seizure with no end mark is taken to last at least.
	assumedSeizure = 20
)

// SeizureSpan gives a seizure whose end is 0, for not marked, its assumed length.
func SeizureSpan(onset, end float64) eeg.Span {
	if end == 0 {
		end = onset + assumedSeizure
	}
	return eeg.Span{From: onset, To: end}
}

// WithAftermath extends a seizure by its postictal period.
func WithAftermath(seizure eeg.Span) eeg.Span {
	return eeg.Span{From: seizure.From, To: seizure.To + postIctal}
}

// BaselineWarnings says what makes a baseline unfit for a seizure, given the other seizures near it.
func BaselineWarnings(baseline, seizure eeg.Span, others []eeg.Span) (warnings []string) {
	switch {
	case baseline.Overlaps(seizure):
		warnings = append(warnings, "The baseline overlaps the seizure, which lowers t.")
	case baseline.From-seizure.From > FarBaseline:
		warnings = append(
			warnings,
			fmt.Sprintf("The baseline lies %.0f min after the onset: check that it is this seizure's.", (baseline.From-seizure.From)/60),
		)
	case baseline.From >= seizure.To:
		warnings = append(warnings, "The baseline follows the seizure and may be post-ictal, which distorts t.")
	case seizure.From-baseline.To > FarBaseline:
		warnings = append(
			warnings,
			fmt.Sprintf("The baseline lies %.0f min before the onset, and may show another state, such as sleep.", (seizure.From-baseline.To)/60),
		)
	}
	switch {
	case slices.ContainsFunc(others, baseline.Overlaps):
		warnings = append(warnings, "The baseline lies in another seizure, which lowers t.")
	case slices.ContainsFunc(others, func(other eeg.Span) bool { return baseline.Overlaps(WithAftermath(other)) }):
		warnings = append(
			warnings,
			fmt.Sprintf("The baseline lies within %d min after another seizure and may be post-ictal, which distorts t.", postIctal/60),
		)
	}
	return warnings
}

// checkBaseline refuses an onset or a baseline that gives no result, and warns of one that weakens it.
func checkBaseline(z measure.Seizure) (warnings []string, err error) {
	if _, ok := z.Montaged.SegmentAt(z.Onset); !ok {
		return nil, fmt.Errorf("the onset at %g s lies in a gap or outside the recording, which lasts %g s", z.Onset, z.Montaged.Header().Duration())
	}
	switch length := signals.TotalDuration(z.Montaged.GoodParts(z.Baseline, z.Bad)); {
	case length < signals.ShortestBaseline:
		return nil, fmt.Errorf(
			"the baseline holds %.1f s of good signal, and at least %d s are needed: lengthen it, ideally to 20 s",
			length,
			signals.ShortestBaseline,
		)
	case length < ShortBaseline:
		warnings = append(warnings, fmt.Sprintf("The baseline holds only %.1f s of good signal; about 20 s is advised.", length))
	}
	return append(warnings, BaselineWarnings(z.Baseline, SeizureSpan(z.Onset, z.End), z.Others)...), nil
}
